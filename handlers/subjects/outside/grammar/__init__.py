"""Parses an outside order, and finds which deployment a line means."""
