"""Calls that must be made to another centre or agency, repeated until someone confirms them."""
