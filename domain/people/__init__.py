"""Enrolling people, changing their roles, and binding chats."""
