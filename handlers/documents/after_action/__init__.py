"""The after-action review, as a PDF."""
