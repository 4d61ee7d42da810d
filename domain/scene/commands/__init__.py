"""The commands that organize a scene."""
