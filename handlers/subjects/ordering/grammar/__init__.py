"""Parses the words of an order, and of an answer to an offer."""
