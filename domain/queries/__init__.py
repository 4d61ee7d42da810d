"""Questions about the state that several subjects ask. They change nothing."""
