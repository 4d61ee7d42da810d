"""Alarm assignments and all-calls."""
