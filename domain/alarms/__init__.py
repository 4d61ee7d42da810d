"""Alarm assignments and all-calls, both of which only make requests."""
