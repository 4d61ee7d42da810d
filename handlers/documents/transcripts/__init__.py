"""An incident's transcript, as plain text, CSV and HTML."""
