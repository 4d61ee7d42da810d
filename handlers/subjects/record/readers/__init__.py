"""Reads the lines and taps about the record."""
