"""Reads alarms and all-calls."""
