"""The grammar of `activate` and `set`."""
