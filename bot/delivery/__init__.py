"""Carries input from the platforms to the engine, and the outbox to the platforms."""
