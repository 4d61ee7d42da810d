"""Reads the lines and taps that organize a scene."""
