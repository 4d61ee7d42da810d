"""Tells people of changes to duty, posts and hand-overs."""
