"""The coverage problem as data, and which stations' areas have no engine within reach."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from domain.model.geography import Point
from domain.model.plan import Station
from domain.model.resources import Resource


@dataclass(frozen=True)
class Engine:
    """An available unit, and the station where it stands now."""

    resource: Resource
    at: Station
    movable: bool = True
    """False if it has declined, or its agency cannot be asked."""
    home: bool = True
    """False if it is already covering elsewhere."""

    @property
    def with_its_agency(self) -> bool:
        return self.at.agency == self.resource.agency


@dataclass(frozen=True)
class Problem:
    stations: tuple[Station, ...]
    """Those whose areas are watched, which are also where an engine may be sent."""
    engines: tuple[Engine, ...]
    miles: float
    keep_home: Mapping[str, int] = field(default_factory=dict, hash=False)
    """How many of its engines each agency keeps at its own stations."""

    def reach(self, station: Station) -> frozenset[int]:
        """The areas, as indexes of `stations`, that an engine covers from there."""
        return self._reach_table.around(station.position)

    @cached_property
    def _reach_table(self) -> "_ReachTable":
        return _shared_table(tuple(station.position for station in self.stations), self.miles)

    @cached_property
    def _depth(self) -> Counter[int]:
        """How many engines reach each area."""
        return Counter(area for engine in self.engines for area in self.reach(engine.at))

    @cached_property
    def _engines_by_key(self) -> dict[str, Engine]:
        return {engine.resource.key: engine for engine in self.engines}

    @cached_property
    def _uncovered(self) -> tuple[Station, ...]:
        return tuple(station for area, station in enumerate(self.stations) if not self._depth[area])


@dataclass(frozen=True)
class Move:
    resource: Resource
    origin: Station
    to: Station
    miles: float


@dataclass(frozen=True)
class Solution:
    moves: tuple[Move, ...]
    still_uncovered: tuple[Station, ...]
    from_outside: tuple[Station, ...]
    """The fewest stations at which outside engines would close the holes that remain."""
    proven: bool = True
    """False if time ran out: the moves keep every rule, but better ones may exist."""


def uncovered(problem: Problem) -> tuple[Station, ...]:
    return problem._uncovered


def opens(problem: Problem, resource: Resource) -> tuple[Station, ...]:
    """The areas that only this unit covers."""
    engine = problem._engines_by_key.get(resource.key)
    reached = sorted(problem.reach(engine.at)) if engine else ()
    return tuple(problem.stations[area] for area in reached if problem._depth[area] == 1)


def miles_between(one: Station, other: Station) -> float:
    if one.position is None or other.position is None:
        raise ValueError("Both stations need a position.")
    return one.position.miles_to(other.position)


class _ReachTable:
    """Areas in reach of each point. Filled on demand, as an engine may stand at an unwatched station."""

    def __init__(self, areas: tuple[Point | None, ...], miles: float) -> None:
        self._areas = [(index, area) for index, area in enumerate(areas) if area]
        self._miles = miles
        self._known: dict[tuple[float, float], frozenset[int]] = {}

    def around(self, point: Point | None) -> frozenset[int]:
        if point is None:
            return frozenset()
        key = (point.lat, point.lon)
        if key not in self._known:
            self._known[key] = frozenset(i for i, area in self._areas if point.miles_to(area) <= self._miles)
        return self._known[key]


# Engines come and go with every order, but the stations change only with the plan.
_shared_table = lru_cache(maxsize=16)(_ReachTable)
