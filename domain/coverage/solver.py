"""Finds the best move-ups: most stations covered, then fewest moves, then least travel.

Which engines leave and which stations receive one settles the first two, so they are found with a
small program. Only then are the routes added, to find the least travel among the proposals that tie.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from domain.coverage.integer_program import Program
from domain.model.plan import Station
from domain.queries.coverage_problem import Engine, Move, Problem, Solution, miles_between, uncovered

SECONDS = 10.0
"""For each of a few runs of HiGHS. A county of 100 stations needs a fraction of one in all."""


def solve(problem: Problem, *, seconds: float = SECONDS) -> Solution:
    if not uncovered(problem):
        return Solution((), (), ())
    program = Program(seconds)
    moves = _MoveUps(problem, program).best()
    holes = uncovered(_after(problem, moves))
    cover = Program(seconds)
    from_outside = _from_outside(problem, holes, cover)
    return Solution(moves, holes, from_outside, proven=program.proven and cover.proven)


@dataclass(frozen=True)
class _Source:
    """Movable engines of one agency at one station. Any of them does as well as another."""

    engines: tuple[Engine, ...]
    leaving: int
    """The variable that counts those that go."""

    @property
    def at(self) -> Station:
        return self.engines[0].at

    @property
    def agency(self) -> str:
        return self.engines[0].resource.agency


@dataclass(frozen=True)
class _Destination:
    station: Station
    areas: frozenset[int]
    """What it reaches, of the areas at stake."""
    arriving: int
    """The variable that says an engine comes."""


_Route = tuple[_Source, Station, float]
"""From where, to where, and how many miles."""


class _MoveUps:
    def __init__(self, problem: Problem, program: Program) -> None:
        self.problem = problem
        self.program = program
        self.spare = _spare_at_home(problem)
        staying = [engine for engine in problem.engines if not _can_move(engine)]
        safe = {area for engine in staying for area in problem.reach(engine.at)}
        self.at_stake = frozenset(range(len(problem.stations))) - safe
        self.sources = [_Source(alike, program.variable(len(alike))) for alike in _alike(problem.engines)]
        self.destinations = [
            _Destination(station, areas, program.variable())
            for station in _vacancies(problem)
            if (areas := problem.reach(station) & self.at_stake)
        ]

    def best(self) -> tuple[Move, ...]:
        if not self.sources or not self.destinations:
            return ()
        program = self.program
        holes = self._count_holes()
        arrivals = {to.arriving: 1 for to in self.destinations}
        program.require(arrivals | {source.leaving: -1 for source in self.sources}, least=0, most=0)
        own = self._keep_home()
        # One more area outweighs any number of moves.
        weight = len(arrivals) + 1
        first = program.minimise(arrivals | {hole: weight * areas for hole, areas in holes.items()})
        if first is None or not (count := sum(first[arriving] for arriving in arrivals)):
            return ()
        program.require(arrivals, least=count, most=count)
        program.require(holes, most=sum(first[hole] * areas for hole, areas in holes.items()))
        routes = self._routes(own)
        travel = {route: miles for route, (_, _, miles) in routes.items()}
        values = program.minimise(travel)
        if values is None:
            # Out of time: pairing off the engines and stations found first needs no search.
            program.proven = False
            for variable in (*arrivals, *(source.leaving for source in self.sources)):
                program.require({variable: 1}, least=first[variable], most=first[variable])
            values = program.minimise(travel)
        return _named(way for route, way in routes.items() if values and values[route])

    def _count_holes(self) -> dict[int, int]:
        """Variables that say areas are left uncovered, each with how many areas it stands for."""
        by_station = defaultdict(list)
        for source in self.sources:
            by_station[source.at].append(source)
        covering: dict[int, list[int]] = {area: [] for area in sorted(self.at_stake)}
        for station, sources in by_station.items():
            held = self.program.variable()
            engines = sum(len(source.engines) for source in sources)
            self.program.require({held: 1} | {source.leaving: 1 for source in sources}, most=engines)
            for area in self.problem.reach(station) & self.at_stake:
                covering[area].append(held)
        for to in self.destinations:
            for area in to.areas:
                covering[area].append(to.arriving)
        holes = {}
        for ways, areas in Counter(map(tuple, covering.values())).items():
            hole = self.program.variable()
            self.program.require(dict.fromkeys([hole, *ways], 1), least=1)
            holes[hole] = areas
        return holes

    def _keep_home(self) -> dict[Station, int]:
        """Holds agencies to their minimums. Each variable says a station gets its own agency's engine."""
        own = {}
        for agency, spare in self.spare.items():
            sources = [source for source in self.sources if source.agency == agency]
            staying_in = {}
            for to in self.destinations:
                if to.station.agency == agency:
                    own[to.station] = self.program.variable()
                    self.program.require({own[to.station]: 1, to.arriving: -1}, most=0)
                    staying_in[own[to.station]] = -1
            self.program.require(staying_in | {source.leaving: 1 for source in sources}, least=0)
            from_home = {source.leaving: 1 for source in sources if source.at.agency == agency}
            self.program.require(staying_in | from_home, most=max(spare, 0))
        return own

    def _routes(self, own: Mapping[Station, int]) -> dict[int, _Route]:
        """A variable for each move that could be made, tied to those for leaving and arriving."""
        routes = {}
        into = {to.arriving: {to.arriving: -1} for to in self.destinations}
        own_into = {station: {variable: -1} for station, variable in own.items()}
        for source in self.sources:
            out = {source.leaving: -1}
            # An agency that is short already gives up none, even in exchange for one that comes back.
            confined = source.at.agency == source.agency and self.spare.get(source.agency, 0) < 0
            for to in self.destinations:
                inside = to.station.agency == source.agency
                if to.station == source.at or (confined and not inside):
                    continue
                route = self.program.variable()
                routes[route] = (source, to.station, miles_between(source.at, to.station))
                out[route] = into[to.arriving][route] = 1
                if inside and source.agency in self.spare:
                    own_into[to.station][route] = 1
            self.program.require(out, least=0, most=0)
        for terms in (*into.values(), *own_into.values()):
            self.program.require(terms, least=0, most=0)
        return routes


def _can_move(engine: Engine) -> bool:
    return engine.movable and engine.at.position is not None


def _alike(engines: Iterable[Engine]) -> list[tuple[Engine, ...]]:
    """Sorted, so that the order given decides no tie. A cover unit goes before one in its own quarters."""
    groups = defaultdict(list)
    for engine in sorted(filter(_can_move, engines), key=lambda e: (e.home, e.resource.key)):
        groups[engine.at, engine.resource.agency].append(engine)
    return [tuple(group) for group in groups.values()]


def _spare_at_home(problem: Problem) -> dict[str, int]:
    """What each agency with a minimum has above it: negative if it is short already."""
    at_home = Counter(engine.resource.agency for engine in problem.engines if engine.with_its_agency)
    return {agency: at_home[agency] - least for agency, least in sorted(problem.keep_home.items()) if least}


def _vacancies(problem: Problem) -> list[Station]:
    """The only stations that a best proposal can send an engine to.

    An engine sent to where another stays adds nothing. If that other leaves instead, sending the first
    straight on saves a move. Only a minimum can forbid that, and only if the one that leaves is a guest.
    """
    taken = {engine.at for engine in problem.engines if engine.with_its_agency or not engine.movable}
    return [station for station in problem.stations if station not in taken]


def _named(routes: Iterable[_Route]) -> tuple[Move, ...]:
    sent: Counter[int] = Counter()
    moves = []
    for source, to, miles in routes:
        moves.append(Move(source.engines[sent[source.leaving]].resource, source.at, to, miles))
        sent[source.leaving] += 1
    return tuple(sorted(moves, key=lambda move: move.resource.key))


def _after(problem: Problem, moves: Sequence[Move]) -> Problem:
    to = {move.resource.key: move.to for move in moves}
    return replace(
        problem, engines=tuple(replace(e, at=to.get(e.resource.key, e.at)) for e in problem.engines)
    )


def _from_outside(problem: Problem, holes: Sequence[Station], program: Program) -> tuple[Station, ...]:
    if not holes:
        return ()
    wanted = set(holes)
    areas = frozenset(area for area, station in enumerate(problem.stations) if station in wanted)
    # Of stations that close the same holes, one that is a hole itself is the natural place to stand.
    closing: dict[frozenset[int], Station] = {}
    for station in (*holes, *problem.stations):
        closing.setdefault(problem.reach(station) & areas, station)
    posts = {program.variable(): closes for closes in closing if closes}
    for area in sorted(areas):
        program.require({post: 1 for post, closes in posts.items() if area in closes}, least=1)
    values = program.minimise(dict.fromkeys(posts, 1))
    if values is None:
        return tuple(holes)
    chosen = {closing[closes] for post, closes in posts.items() if values[post]}
    return tuple(station for station in problem.stations if station in chosen)
