"""Uncovered stations, and the move-ups that are proposed or made."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from domain.model.resources import Need, Resource
from domain.model.values import Frozen

Until = Literal["covered", "their_own_is_back", "sent_home"]
"""What ends a cover."""


class Quarters(Frozen):
    """A station, by agency and name, which stay valid when the plan is reloaded."""

    agency: str
    station: str

    @property
    def label(self) -> str:
        return f"{self.agency} station {self.station}"


class Hole(Frozen):
    """A station whose area has no unit of a watched kind within reach."""

    at: Quarters
    lacks: str


class MoveUp(Frozen):
    resource: Resource
    to: Quarters
    miles: float


class Proposal(Frozen):
    number: int
    basis: str
    """A digest of the problem that it solves, so that a stale proposal is never offered."""
    moves: tuple[MoveUp, ...]
    from_outside: tuple[Hole, ...]
    proven: bool = True


@dataclass
class Cover:
    """A move-up that is being asked for, or has been made."""

    number: int
    resource: Resource
    to: Quarters
    by: str
    asked_at: datetime
    until: Until
    recipients: tuple[str, ...]
    standing: bool
    """The unit counts as being at that station."""
    replace_with: Need | None = None
    """For a backfill, where any such unit will do."""
    delivered_at: datetime | None = None
    unreached: list[str] = field(default_factory=list)
    awaits_answer: bool = True


@dataclass
class MoveUpBoard:
    holes: tuple[Hole, ...] = ()
    covers: dict[int, Cover] = field(default_factory=dict)
    last_cover: int = 0
    declined: dict[str, datetime] = field(default_factory=dict)
    proposal: Proposal | None = None
    last_proposal: int = 0
    told_at: datetime | None = None
    told_of: tuple[Hole, ...] = ()
    """When coordinators were last sent a proposal, and for which holes."""

    def cover_by(self, resource: Resource) -> Cover | None:
        return next((cover for cover in self.covers.values() if cover.resource.key == resource.key), None)
