"""The commands that report on, release and staff units."""
