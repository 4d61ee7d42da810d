"""Times when a platform, or the bot itself, could not carry messages."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime

from domain.model.plan import Person

ITSELF = "toneout"
"""Stands where a platform's name would, for the bot's own outage."""


@dataclass
class Outages:
    down: dict[str, datetime] = field(default_factory=dict)
    """Since when, by platform."""
    ended: dict[str, datetime] = field(default_factory=dict)
    """When the latest outage of each ended."""
    served: tuple[str, ...] = ()
    """The platforms in use. An account on any other reaches nobody."""

    def cut_off(self, people: Iterable[Person]) -> bool:
        """Whether they are on chat, but only on platforms that are down."""
        platforms = {platform for person in people for platform in person.accounts if platform in self.served}
        return bool(platforms) and platforms <= self.down.keys()

    def since(self, moment: datetime, people: Iterable[Person]) -> str | None:
        """What has been down since then that could have swallowed an answer of theirs."""
        theirs = sorted({platform for person in people for platform in person.accounts})
        for name in (ITSELF, *theirs):
            if name in self.down or self.ended.get(name, moment) > moment:
                return name
        return None
