"""Reads what only the record takes: closed incidents and past times."""
