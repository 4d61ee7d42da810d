"""A unit has three separate facts: its commitment, its presence and its condition."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from domain.resources import Resource
from domain.values import Text

Presence = Literal["enroute", "staged", "on_scene", "checked_out"]
Condition = Literal["ready", "rehab", "contaminated", "out_of_service"]
Sending = Literal["ordered", "dispatched", "host", "self_dispatched", "kept"]
Ending = Literal["released", "cancelled", "dropped_out", "closed"]


@dataclass(frozen=True)
class Readiness:
    condition: Condition = "ready"
    busy: bool = False
    """Out on a call that Toneout does not track."""
    until: datetime | None = None
    """When it goes back in service by itself."""
    returning: bool = False
    """Released, and not yet back to cover its district."""


@dataclass
class Staffing:
    """What a unit's officers have said from chat. None leaves it to the plan."""

    crew: int | None = None
    cross_staffed: str | None = None


@dataclass
class Assignment:
    """A commitment to one incident, and the unit's presence there."""

    resource: Resource
    sending: Sending
    since: datetime
    request: int | None = None
    booked: bool = False
    """For a planned order that has not begun: until then the unit is free."""
    presence: Presence | None = None
    ready_for_task: bool = False
    crew: int | None = None
    crew_confirmed: bool = False
    eta: datetime | None = None
    ending: Ending | None = None
    names: Text = ""
    """Its crew's names and ranks."""
    late: bool = False
    crew_since: datetime | None = None
    """When its crew was last swapped."""
    relief_called: bool = False

    @property
    def active(self) -> bool:
        return self.ending is None

    @property
    def arrived(self) -> bool:
        return self.presence in ("staged", "on_scene")
