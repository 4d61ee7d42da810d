"""What happened, and how each event changes the state."""
