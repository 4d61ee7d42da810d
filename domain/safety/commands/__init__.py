"""The commands about life safety."""
