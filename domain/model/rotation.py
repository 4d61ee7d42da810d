"""The state of a rotation list."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

Season = Literal["on", "off", "by_date"]
MOVES_KEPT = 100


@dataclass
class Move:
    """A change of place, or a place kept when it might have been lost."""

    at: datetime
    member: str
    to: str
    why: str
    incident: int | None = None
    forfeited_from: int | None = None
    """For a place lost by not going: the turn to go back to, should the order prove unpaid."""
    kept: bool = False


@dataclass
class Rotation:
    turns: dict[str, int] = field(default_factory=dict)
    """The higher the number, the more lately they went to the bottom."""
    moves: list[Move] = field(default_factory=list)
    off_until: dict[str, datetime | None] = field(default_factory=dict)
    away_since: dict[str, datetime | None] = field(default_factory=dict)
    """None once the absence has cost them their place."""
    on_deck: list[str] = field(default_factory=list)
    season: Season = "by_date"
    season_turns_at: datetime | None = None

    def note(self, move: Move) -> None:
        self.moves = [*self.moves[1 - MOVES_KEPT :], move]
