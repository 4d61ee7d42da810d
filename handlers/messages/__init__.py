"""Platform-neutral types for input, cards and notices, and the wording that subjects share."""
