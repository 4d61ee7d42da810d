"""An incident's radio channels."""
