"""Requests for resources, and the offers that fill them."""
