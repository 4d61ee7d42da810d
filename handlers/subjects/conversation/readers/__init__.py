"""Reads the lines and taps that belong to no one subject."""
