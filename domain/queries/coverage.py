"""Builds a coverage problem from the county's current state, for each kind of unit that is watched."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace

from domain.model.assignment import Readiness
from domain.model.county import County
from domain.model.coverage import Hole, Quarters
from domain.model.plan import Plan, Station
from domain.model.resources import Need, Resource
from domain.model.rules.coverage import WatchedKind
from domain.queries.availability import status_of
from domain.queries.coverage_problem import Engine, Problem, uncovered

STRUCTURE_ENGINE = WatchedKind(kind="engine", types=(1, 2))
Problems = Mapping[str, Problem]
"""By the name of what is watched."""

_Baseline = tuple[Problem, tuple[Station, ...], dict[str, Engine]]
_AS_USUAL = Readiness()
_last_baselines: list[tuple[Plan, dict[str, _Baseline]]] = []
"""A cache of one entry, for the plan in use."""


def quarters(station: Station) -> Quarters:
    return Quarters(agency=station.agency, station=station.name)


def _baselines(plan: Plan) -> dict[str, _Baseline]:
    """With every unit at home: the problem over the areas reached, those not reached, and its units."""
    if _last_baselines and _last_baselines[0][0] is plan:
        return _last_baselines[0][1]
    rules, placed = plan.coverage, tuple(station for station in plan.stations if station.position)
    special = {agency.casefold(): count for agency, count in rules.keep_home_by_agency.items()}
    keep_home = {agency: special.get(agency.casefold(), rules.keep_home) for agency in plan.fire_agencies}
    found: dict[str, _Baseline] = {}
    for watch in (STRUCTURE_ENGINE, *rules.also):
        need, miles, first = Need(kind=watch.kind, types=watch.types), watch.miles or rules.miles, not found
        units = tuple(
            Engine(unit.resource, home)
            for unit in plan.units
            if plan.suits(unit.resource, need) and (home := plan.home_of(unit.resource)) and home.position
        )
        beyond = uncovered(Problem(placed, units, miles))
        watched = tuple(station for station in placed if station not in beyond)
        label = plan.kinds[watch.kind].label if watch.kind in plan.kinds else watch.kind
        name = label if first or not watch.types else f"Type {'/'.join(map(str, watch.types))} {label}"
        by_key = {engine.resource.key: engine for engine in units}
        found.setdefault(name, (Problem(watched, units, miles, keep_home if first else {}), beyond, by_key))
    _last_baselines[:] = [(plan, found)]
    return found


def never_reached(plan: Plan) -> dict[str, tuple[Station, ...]]:
    return {name: beyond for name, (_, beyond, _) in _baselines(plan).items()}


def _changed(
    baseline: Problem, at_home: Mapping[str, Engine], changed: Mapping[str, Engine | None]
) -> Problem:
    """The baseline with a few engines changed or gone. The cost grows only with those few."""
    if not changed:
        return baseline
    depth, engines = baseline._depth.copy(), {**at_home, **changed}
    for key, engine in changed.items():
        depth.subtract(baseline.reach(at_home[key].at))
        depth.update(baseline.reach(engine.at) if engine else ())
        if engine is None:
            del engines[key]
    problem = replace(baseline, engines=tuple(filter(None, engines.values())))
    # Fills its cached properties, which it would otherwise work out from every engine.
    vars(problem).update(_depth=depth, _reach_table=baseline._reach_table, _engines_by_key=engines)
    return problem


def _unusual(county: County, asked: set[str]) -> set[str]:
    """The keys of all units that may be anything but available, at home and free to move."""
    plan, board = county.plan, county.coverage
    keys = {key for key, state in county.readiness.items() if state != _AS_USUAL}
    keys.update(key for i in county.open_incidents for key, held in i.assignments.items() if held.active)
    keys.update(cover.resource.key for cover in board.covers.values())
    units = [plan.unit_by_key[key] for key in keys if key in plan.unit_by_key]
    mates = (mate.key for unit in units for mate in county.crew_mates(unit.resource))
    return {*keys, *mates, *asked, *board.declined}


def problems(county: County, *, as_if_accepted: bool = False, sent_home: Resource | None = None) -> Problems:
    """With `as_if_accepted`, the move-ups that are being asked for count as made."""
    board, plan = county.coverage, county.plan
    asked = {
        offer.resource.key
        for i, r in county.working_requests()
        if not i.exercise
        for offer in r.pending_offers
    }
    covers = {cover.resource.key: cover for cover in board.covers.values() if cover.resource != sent_home}
    unusual = _unusual(county, asked)

    def current(key: str, engine: Engine) -> Engine | None:
        if status_of(county, engine.resource) not in ("available", "covering"):
            return None
        cover = covers.get(key)
        away = (
            plan.station(cover.to.agency, cover.to.station)
            if cover and (as_if_accepted or cover.standing)
            else None
        )
        held = cover is not None and (cover.awaits_answer or cover.until != "covered")
        movable = not (held or key in asked or key in board.declined)
        return Engine(engine.resource, away or engine.at, movable, home=away is None)

    found: dict[str, Problem] = {}
    for name, (baseline, _, at_home) in _baselines(plan).items():
        changed = {key: current(key, at_home[key]) for key in unusual if key in at_home}
        found[name] = _changed(baseline, at_home, changed)
    return found


def holes(all_watched: Problems) -> tuple[Hole, ...]:
    return tuple(
        Hole(at=quarters(station), lacks=name)
        for name, problem in all_watched.items()
        for station in uncovered(problem)
    )


class Departures:
    """What each further unit's leaving would uncover, given those that are assumed to have left."""

    def __init__(self, county: County, gone: Iterable[Resource] = ()) -> None:
        self._county, self._watched = county, list(problems(county).values())
        self._left: set[str] = set()
        self._depth = [problem._depth.copy() for problem in self._watched]
        for resource in gone:
            self.leave(resource)

    def _with_its_crew(self, resource: Resource) -> set[str]:
        return {unit.key for unit in (resource, *self._county.crew_mates(resource))} - self._left

    def opens(self, resource: Resource) -> tuple[str, ...]:
        keys = self._with_its_crew(resource)
        opened = (
            quarters(problem.stations[area]).label
            for problem, depth in zip(self._watched, self._depth, strict=True)
            for area, lost in sorted(_reached(problem, keys).items())
            if depth[area] == lost
        )
        return tuple(dict.fromkeys(opened))

    def leave(self, resource: Resource) -> None:
        keys = self._with_its_crew(resource)
        for problem, depth in zip(self._watched, self._depth, strict=True):
            depth.subtract(_reached(problem, keys))
        self._left |= keys


def _reached(problem: Problem, keys: Iterable[str]) -> Counter[int]:
    stands = (problem._engines_by_key[key].at for key in keys if key in problem._engines_by_key)
    return Counter(area for station in stands for area in problem.reach(station))
