"""The best move-ups: most stations covered, then fewest moves, then least travel.

Which engines leave and which stations receive one settles the first two, so they are found with a
small program. Only then are the routes added, to find the least travel among the proposals that tie.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from math import inf
from typing import TYPE_CHECKING

from domain.coverage.problem import Engine, Move, Problem, Solution, miles_between, uncovered
from domain.plan import Station

if TYPE_CHECKING:
    import highspy

SECONDS = 10.0
"""For each of a few runs of HiGHS. A county of 100 stations needs a fraction of one in all."""

_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "threads": 1,
    "random_seed": 0,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    # These programs are settled at or near the root, where the aids below cost more than they save.
    "mip_detect_symmetry": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
_SHORTLIST = 300
"""How many variables are tried first. It changes the speed, never the cost of the answer."""
_TOLERANCE = 1e-6


def solve(problem: Problem, *, seconds: float = SECONDS) -> Solution:
    if not uncovered(problem):
        return Solution((), (), ())
    program = _Program(seconds)
    moves = _MoveUps(problem, program).best()
    holes = uncovered(_after(problem, moves))
    cover = _Program(seconds)
    from_outside = _from_outside(problem, holes, cover)
    return Solution(moves, holes, from_outside, proven=program.proven and cover.proven)


class _Program:
    """An integer program. Variables are known by their index, and run from zero to a limit."""

    def __init__(self, seconds: float) -> None:
        self.proven = True
        self._seconds = seconds
        self._most: list[int] = []
        self._rows: list[tuple[Mapping[int, int], float, float]] = []

    def variable(self, most: int = 1) -> int:
        self._most.append(most)
        return len(self._most) - 1

    def require(self, terms: Mapping[int, int], *, least: float = -inf, most: float = inf) -> None:
        self._rows.append((terms, least, most))

    def minimise(self, costs: Mapping[int, float]) -> list[int] | None:
        """Each variable's value, or None if time ran out before any answer.

        The program is solved first with fractions allowed, which is quick and often comes out whole. If not,
        that gives a floor, and for each variable the least that using it adds (its reduced cost). An answer
        from the cheapest variables then rules out all those that add more than it is above the floor.
        """
        highs = self._load(costs)
        if not self._run(highs):
            return None
        relaxed = highs.getSolution()
        if all(abs(value - round(value)) < _TOLERANCE for value in relaxed.col_value):
            return [round(value) for value in relaxed.col_value]
        floor, adds = highs.getInfo().objective_function_value, list(relaxed.col_dual)
        tried = max(0.0, sorted(adds)[_SHORTLIST]) if len(adds) > _SHORTLIST else inf
        values = self._search(costs, [add <= tried + _TOLERANCE for add in adds])
        gap = inf if values is None else sum(cost * values[v] for v, cost in costs.items()) - floor
        if not any(tried + _TOLERANCE < add <= gap + _TOLERANCE for add in adds):
            return values
        return self._search(costs, [add <= gap + _TOLERANCE for add in adds]) or values

    def _search(self, costs: Mapping[int, float], allowed: Sequence[bool]) -> list[int] | None:
        highs = self._load(costs, allowed)
        return [round(value) for value in highs.getSolution().col_value] if self._run(highs) else None

    def _load(self, costs: Mapping[int, float], allowed: Sequence[bool] = ()) -> "highspy.Highs":
        """In whole numbers and with only the allowed variables or, if none are named, in fractions."""
        import highspy

        model = highspy.HighsLp()
        rows, model.row_lower_, model.row_upper_ = map(list, zip(*self._rows, strict=True))
        model.num_col_, model.num_row_ = len(self._most), len(rows)
        model.col_cost_ = [costs.get(variable, 0) for variable in range(len(self._most))]
        model.col_lower_ = [0.0] * len(self._most)
        model.col_upper_ = [most if not allowed or allowed[v] else 0.0 for v, most in enumerate(self._most)]
        model.integrality_ = [highspy.HighsVarType.kInteger] * len(allowed)
        model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
        model.a_matrix_.start_ = [0, *accumulate(map(len, rows))]
        model.a_matrix_.index_ = [variable for terms in rows for variable in terms]
        model.a_matrix_.value_ = [factor for terms in rows for factor in terms.values()]

        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        options = _OPTIONS | {"time_limit": float(self._seconds), "presolve": "on" if allowed else "off"}
        for name, value in options.items():
            if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise RuntimeError(f"HiGHS refused the option {name}={value}.")
        highs.passModel(model)
        return highs

    def _run(self, highs: "highspy.Highs") -> bool:
        """Whether there is an answer to read."""
        import highspy

        highs.run()
        status, statuses = highs.getModelStatus(), highspy.HighsModelStatus
        if status == statuses.kTimeLimit:
            self.proven = False
        elif status not in (statuses.kOptimal, statuses.kInfeasible):
            raise RuntimeError(f"HiGHS failed: {highs.modelStatusToString(status)}.")
        return highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible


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
    def __init__(self, problem: Problem, program: _Program) -> None:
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


def _from_outside(problem: Problem, holes: Sequence[Station], program: _Program) -> tuple[Station, ...]:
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
