"""The county's rules. Nothing here reads a clock, a file or a database."""
