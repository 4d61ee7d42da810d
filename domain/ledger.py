from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from domain.county import County
from domain.events import Event
from domain.plan import Person, Plan


@dataclass
class Ledger:
    """What a decision works with: the county as it stands, the time, and the events so far."""

    county: County
    now: datetime
    reachable: Callable[[Person], bool]
    events: list[Event] = field(default_factory=list)

    @property
    def plan(self) -> Plan:
        return self.county.plan

    def record(self, event: Event) -> None:
        # Applied at once, so that the next step of a decision sees it.
        self.events.append(event)
        event.apply(self.county, self.now)


class Deadline(NamedTuple):
    """Derived from state whenever it is asked for, so a stale one cannot exist."""

    at: datetime
    act: Callable[[Ledger], None]
