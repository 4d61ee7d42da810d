"""Runs the real engine with no chat service, on a simulated clock."""
