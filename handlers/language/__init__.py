"""Reads words, names, numbers, places and times. It knows no command."""
