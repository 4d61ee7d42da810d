"""One adapter for each chat service, and the drill, which stands in for one."""
