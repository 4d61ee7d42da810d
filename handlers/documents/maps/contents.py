"""What a coverage map shows."""

from dataclasses import dataclass
from typing import Literal

from domain.model.geography import Point

State = Literal["engine", "neighbour", "hole", "unwatched"]
"""Has an engine, is covered by a neighbour's, is not covered, or is not watched."""


@dataclass(frozen=True)
class MapStation:
    label: str
    at: Point
    state: State


@dataclass(frozen=True)
class MapIncident:
    label: str
    at: Point


@dataclass(frozen=True)
class MapMove:
    label: str
    """Printed under the map, beside the arrow's number."""
    origin: Point
    to: Point


@dataclass(frozen=True)
class MapContents:
    title: str
    subtitle: str
    stations: tuple[MapStation, ...]
    incidents: tuple[MapIncident, ...]
    moves: tuple[MapMove, ...]
    """Numbered from 1, in this order."""
    miles: float
    """How far an engine covers."""
