"""Records a decision's events and applies each to the state."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from domain.events.base import Event, incident_of
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person, Plan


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

    @property
    def changed_incidents(self) -> list[Incident]:
        """The open incidents that this turn or the last one changed. Only these are reviewed."""
        numbers = self.county.unreviewed | self.concerned(self.events)
        return [incident for incident in self.county.open_incidents if incident.number in numbers]

    def concerned(self, events: Sequence[Event]) -> set[int]:
        if any(event.concerns_all for event in events):
            return set(self.county.incidents)
        return set(filter(None, map(incident_of, events)))

    def record(self, event: Event) -> None:
        # Applied at once, so that the next step of a decision sees it.
        self.events.append(event)
        event.apply(self.county, self.now)


class Deadline(NamedTuple):
    """Something that falls due. It is worked out from state each time, so it cannot be stale."""

    at: datetime
    then: Event | Callable[[Ledger], None]
    """The event to record at that time, or the decision to make."""
