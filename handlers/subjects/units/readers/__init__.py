"""Reads what is typed or tapped about units."""
