"""The commands about duty, posts and hand-overs."""
