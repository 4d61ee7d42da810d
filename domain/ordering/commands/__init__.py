"""The commands that place, change, answer and cancel requests."""
