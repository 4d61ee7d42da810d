"""Activating an incident, its particulars and board, acknowledging its page, and closing it."""
