"""Enrolling people, their roles, and the chats that are bound to an agency or the county."""
