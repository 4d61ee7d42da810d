"""The cards about requests and offers."""
