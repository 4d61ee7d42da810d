"""The ICS forms, with the official blocks in their official places. Measures are in points."""
