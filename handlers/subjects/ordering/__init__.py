"""Ordering resources, and answering the offers that an order makes."""
