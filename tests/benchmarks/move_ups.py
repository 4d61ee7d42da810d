"""Move-ups for 100 stations with a third of the engines gone: python -m tests.benchmarks.move_ups"""

import platform
from dataclasses import replace
from importlib.metadata import version
from itertools import product
from math import cos, isqrt, radians, sqrt
from random import Random
from statistics import fmean, median
from time import perf_counter

from domain.coverage.solver import solve
from domain.model.geography import Point
from domain.model.plan import Station
from domain.model.resources import Resource
from domain.queries.coverage_problem import Engine, Move, Problem, miles_between, opens, uncovered

STATIONS = 100
SEEDS = 20
MILES = 5.0
TARGET_MS = 200
SQUARE_MILES_EACH = (5, 10, 20, 60, 150)
SITINGS = ("random", "even")
"""Evenly sited stations give many near ties, which is the harder case."""
FLEETS = {"1 each": ((1,), 0), "1-2, keep 1": ((1, 1, 2), 1)}
"""Engines at a station, drawn from the first, and the minimum that each agency keeps at home."""
LOSSES = ("scattered", "one fire")


def county(seed, square_miles_each, siting, fleet, loss):
    random = Random(seed)
    side = sqrt(STATIONS * square_miles_each) / 69
    sizes, keep = fleet

    def at(north, east):
        return Point(lat=35 + north * side, lon=-81 + east * side / cos(radians(35)))

    def somewhere():
        return at(random.random(), random.random())

    def in_its_square(number):
        rows = isqrt(STATIONS)
        return at(*((n + random.uniform(0.25, 0.75)) / rows for n in divmod(number, rows)))

    seats = [somewhere() for _ in range(STATIONS // 3)]
    stations = []
    for number in range(STATIONS):
        position = somewhere() if siting == "random" else in_its_square(number)
        agency = f"Agency {seats.index(min(seats, key=position.miles_to))}"
        stations.append(Station(agency=agency, name=str(number), position=position))
    engines = [
        Engine(Resource(agency=station.agency, name=f"Engine {station.name}-{n}", kind="engine"), station)
        for station in stations
        for n in range(random.choice(sizes))
    ]
    random.shuffle(engines)
    if loss == "one fire":
        fire = somewhere()
        engines.sort(key=lambda engine: fire.miles_to(engine.at.position))
    left = tuple(engines[len(engines) // 3 :])
    return Problem(tuple(stations), left, MILES, {station.agency: keep for station in stations})


def nearest_spare(problem):
    """What a dispatcher does: each hole in turn gets the nearest engine whose leaving opens no other."""
    moves = []
    for hole in uncovered(problem):
        if hole not in uncovered(problem):
            continue
        spare = [e for e in problem.engines if e.movable and not opens(problem, e.resource)]
        spare.sort(key=lambda engine: miles_between(engine.at, hole))
        if engine := next((e for e in spare if may_go(problem, e, hole)), None):
            moves.append(Move(engine.resource, engine.at, hole, miles_between(engine.at, hole)))
            moved = replace(engine, at=hole, movable=False, home=False)
            problem = replace(problem, engines=tuple(moved if e is engine else e for e in problem.engines))
    return moves, uncovered(problem)


def may_go(problem, engine, to):
    agency = engine.resource.agency
    at_home = sum(e.with_its_agency and e.resource.agency == agency for e in problem.engines)
    return to.agency == agency or not engine.with_its_agency or at_home > problem.keep_home[agency]


def best(problem):
    solution = solve(problem)
    if not solution.proven:
        raise SystemExit("The solver ran out of time.")
    return solution.moves, solution.still_uncovered


def measure(method, problem):
    """Milliseconds, stations covered, moves and miles."""
    fresh = replace(problem)
    start = perf_counter()
    moves, holes = method(fresh)
    ms = (perf_counter() - start) * 1000
    return ms, STATIONS - len(holes), len(moves), sum(move.miles for move in moves)


def main():
    print(f"Python {platform.python_version()}, highspy {version('highspy')}, {platform.machine()}")
    print(f"{STATIONS} stations, a third of the engines gone, reach {MILES:g} miles, {SEEDS} seeds a row")
    first = measure(best, county(SEEDS, 20, "random", FLEETS["1 each"], "one fire"))[0]
    print(f"The first solve, which also imports HiGHS, took {first:.0f} ms and is left out below.")
    print("Pairs are means: solver / nearest spare engine. Ratio is of median times.")
    print("Sq mi is the area for each station. Before is the stations covered with no moves.\n")
    print(
        f"{'sq mi':<6}{'sited':<8}{'engines':<12}{'loss':<10}{'median':>7}{'worst':>7}"
        f"{'ratio':>7}{'before':>7}{'covered':>14}{'moves':>13}{'miles':>15}"
    )
    times = []
    for density, siting, fleet, loss in product(SQUARE_MILES_EACH, SITINGS, FLEETS, LOSSES):
        problems = [county(seed, density, siting, FLEETS[fleet], loss) for seed in range(SEEDS)]
        # Finding the holes comes first in the bot too, so neither method pays for the reach table alone.
        runs = [(len(uncovered(p)), measure(best, p), measure(nearest_spare, p)) for p in problems]
        holes, ours, theirs = zip(*runs, strict=True)
        ms = [run[0] for run in ours]
        times += [each for each, count in zip(ms, holes, strict=True) if count]
        covered, moves, miles = (
            f"{fmean(run[n] for run in ours):.1f}/{fmean(run[n] for run in theirs):.1f}" for n in (1, 2, 3)
        )
        print(
            f"{density:<6}{siting:<8}{fleet:<12}{loss:<10}{median(ms):>5.0f}ms{max(ms):>5.0f}ms"
            f"{median(ms) / median(run[0] for run in theirs):>6.1f}x{STATIONS - fmean(holes):>7.1f}"
            f"{covered:>14}{moves:>13}{miles:>15}"
        )
    slow = sum(ms >= TARGET_MS for ms in times)
    print(f"\nCounties with a hole: median {median(times):.0f} ms, worst {max(times):.0f} ms.", end=" ")
    print(f"{slow} of {len(times)} took {TARGET_MS} ms or more.")


if __name__ == "__main__":
    main()
