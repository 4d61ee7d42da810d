"""Reads the lines and taps about outside orders and deployments."""
