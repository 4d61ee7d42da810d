"""Parses alarms and all-calls, and puts them back into plain words."""
