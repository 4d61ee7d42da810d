"""A unit's commitment, presence and condition, which are three separate facts."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from domain.model.resources import Resource
from domain.model.values import Frozen, Text

Presence = Literal["enroute", "staged", "on_scene", "checked_out"]
Condition = Literal["ready", "rehab", "contaminated", "out_of_service"]
Sending = Literal["ordered", "dispatched", "host", "self_dispatched", "kept"]
Ending = Literal["released", "cancelled", "dropped_out", "closed"]

LARGEST_CREW = 30


def condition_words(condition: Condition) -> str:
    return "in rehab" if condition == "rehab" else condition.replace("_", " ")


@dataclass(frozen=True)
class Readiness:
    condition: Condition = "ready"
    busy: bool = False
    """Out on a call that Toneout does not track."""
    until: datetime | None = None
    """When it goes back in service by itself."""
    occupied: bool = False
    """Status 2: doing something, but it can take a call."""
    returning: bool = False
    """Released, and not yet back to cover its district."""


@dataclass
class Staffing:
    """What a unit's officers have said from chat. None leaves it to the plan."""

    crew: int | None = None
    cross_staffed: str | None = None
    reserve: Text = ""
    """The vehicle that carries its call sign for now."""


class Member(Frozen):
    """A name on a passport, which is a unit's list of its crew."""

    name: Text
    team: Literal["A", "B"] | None = None
    own_vehicle: bool = False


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
    checked_in_at: datetime | None = None
    members: tuple[Member, ...] = ()
    spoken_for_by: tuple[str, ...] = ()
    """Its own agency's people who have accepted or reported for it, the latest last."""
    division: str = ""
    quadrant: str = ""
    bottles: int = 0
    late: bool = False
    crew_since: datetime | None = None
    """When its crew was last swapped."""
    relief_called: bool = False

    @property
    def active(self) -> bool:
        return self.ending is None

    @property
    def checked_in(self) -> bool:
        """It has been at the incident, even if it is now en route again, as a tender on a shuttle is."""
        return self.checked_in_at is not None

    @property
    def arrived(self) -> bool:
        return self.checked_in and self.presence != "checked_out"

    @property
    def on_the_way(self) -> bool:
        """Dispatch's first alarm is taken to be there, unless it says otherwise."""
        return not self.checked_in and (self.sending != "dispatched" or self.presence == "enroute")

    @property
    def post(self) -> str:
        return post_in(self.division, self.quadrant)

    @property
    def names(self) -> Text:
        return ", ".join(member.name for member in self.members)


def post_in(division: str, quadrant: str) -> str:
    return f"{division}, quadrant {quadrant}" if quadrant else division
