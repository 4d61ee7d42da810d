"""The plan and the live state. It imports nothing else of domain."""
