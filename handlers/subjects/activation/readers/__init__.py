"""Reads the lines, buttons and forms that activate, change, show and close an incident."""
