"""Reads the lines and buttons about duty, posts and hand-overs."""
