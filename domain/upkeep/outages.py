"""Times when a platform, or the bot itself, could not carry messages."""

from dataclasses import dataclass


@dataclass
class Outages:
    pass
