"""Rotation lists: showing one, correcting it, and going off it for a while."""
