"""Calls that must be made to another centre or agency."""
