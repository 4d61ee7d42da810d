"""Replays the journal into the facts that documents are made from."""
