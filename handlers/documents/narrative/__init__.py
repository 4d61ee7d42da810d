"""Puts an incident's events into sentences, which several documents share."""
