"""Puts the platforms, delivery and the engine together as the running bot."""
