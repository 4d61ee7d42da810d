"""Who is told of each life-safety event."""
