"""Radio channels, and the communications unit."""
