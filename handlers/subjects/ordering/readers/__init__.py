"""Turns lines, taps and forms about requests and offers into commands."""
