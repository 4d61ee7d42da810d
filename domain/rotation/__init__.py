"""The lists that say whose turn it is to go on an outside order."""
