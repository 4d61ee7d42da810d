"""Reads the lines and buttons about people and chats."""
