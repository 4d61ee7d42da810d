import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache
from itertools import combinations, product
from math import degrees, inf
from random import Random

import highspy
import pytest

from domain.coverage import integer_program
from domain.coverage.solver import solve
from domain.model.geography import EARTH_RADIUS_MILES, Point
from domain.model.plan import Station
from domain.model.resources import Resource
from domain.queries.coverage_problem import Engine, Problem, Solution, opens, uncovered
from tests.benchmarks.move_ups import FLEETS, county

SEEDS = range(300)


def station(agency, name, east, north=0):
    position = Point(lat=degrees(north / EARTH_RADIUS_MILES), lon=degrees(east / EARTH_RADIUS_MILES))
    return Station(agency=agency, name=name, position=position)


def engine(name, at, agency=None, movable=True):
    agency = agency or at.agency
    return Engine(Resource(agency=agency, name=name, kind="engine"), at, movable, agency == at.agency)


def routes(solution):
    return {(move.resource.name, move.to.name) for move in solution.moves}


def small_county(seed):
    random = Random(seed)
    agencies = ["Alder", "Birch", "Cedar"]
    side = random.choice([14, 20, 28])
    spots = [(random.uniform(0, side), random.uniform(0, side)) for _ in range(random.randint(6, 9))]
    if random.random() < 0.3:
        spots[-1] = random.choice(spots[:-1])
    stations = [station(random.choice(agencies), str(n), *spot) for n, spot in enumerate(spots)]
    # Engines bunch at a few stations, as they do when a fire has emptied one side of a county.
    busy = stations[: random.choice([1, 2, 2, 3, 5])]
    engines = []
    for n in range(0 if seed % 50 == 0 else random.choice([2, 3, 4, 4, 5, 5])):
        owner = random.choice(agencies) if random.random() < 0.3 else None
        engines.append(engine(f"E{n}", random.choice(busy), owner, movable=random.random() > 0.15))
    watched = stations[1:] if random.random() < 0.2 else stations
    keep = {agency: random.choice([0, 1, 1, 2, 3]) for agency in agencies} if seed % 3 else {}
    return Problem(tuple(watched), tuple(engines), 5, keep)


def holes_with(problem, places):
    return tuple(
        s for s in problem.stations if all(p.position.miles_to(s.position) > problem.miles for p in places)
    )


def keeps_minimums(problem, places):
    for agency, least in problem.keep_home.items():
        own = [
            (e.at.agency == agency, place.agency == agency)
            for e, place in zip(problem.engines, places, strict=True)
            if e.resource.agency == agency
        ]
        if sum(before for before, _ in own) < least:
            if (True, False) in own:
                return False
        elif sum(after for _, after in own) < least:
            return False
    return True


def brute_force(problem):
    """Holes, moves and miles of the best of all placings of the engines, with none of the solver's code."""
    if not problem.engines:
        return len(problem.stations), 0, 0

    def choice(e, to):
        reach = {s.name for s in problem.stations if to.position.miles_to(s.position) <= problem.miles}
        return to, reach, to != e.at, e.at.position.miles_to(to.position)

    choices = [
        [choice(e, to) for to in {e.at, *(problem.stations if e.movable else ())}] for e in problem.engines
    ]
    best = (inf,)
    for placing in product(*choices):
        places, reaches, moved, miles = zip(*placing, strict=True)
        score = (len(problem.stations) - len(set().union(*reaches)), sum(moved), sum(miles))
        if score < best and keeps_minimums(problem, places):
            best = score
    return best


def places_after(problem, solution):
    """Where the engines end up, once the moves have been checked against the rules."""
    moves = {move.resource: move for move in solution.moves}
    assert len(moves) == len(solution.moves)
    places = []
    for e in problem.engines:
        if move := moves.pop(e.resource, None):
            assert e.movable
            assert move.origin == e.at != move.to
            assert move.to in problem.stations
            assert move.miles == pytest.approx(e.at.position.miles_to(move.to.position))
        places.append(move.to if move else e.at)
    assert not moves
    assert keeps_minimums(problem, places)
    assert solution.still_uncovered == holes_with(problem, places)
    assert not holes_with(problem, [*places, *solution.from_outside])
    return places


@cache
def solved(seed):
    return solve(small_county(seed))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_proposal_equals_brute_force(seed):
    problem, solution = small_county(seed), solved(seed)
    places = places_after(problem, solution)
    holes, moves, miles = brute_force(problem)
    assert solution.proven
    assert (len(solution.still_uncovered), len(solution.moves)) == (holes, moves)
    assert sum(move.miles for move in solution.moves) == pytest.approx(miles, abs=1e-6)
    if solution.from_outside:
        fewer = combinations(problem.stations, len(solution.from_outside) - 1)
        assert all(holes_with(problem, [*places, *outside]) for outside in fewer)


def test_the_seeded_counties_are_hard_enough_to_show_a_fault():
    seen = Counter()
    for seed in SEEDS:
        problem, solution = small_county(seed), solved(seed)
        freed = tuple(replace(e, movable=True) for e in problem.engines)
        seen["two moves"] += len(solution.moves) >= 2
        seen["three moves"] += len(solution.moves) >= 3
        seen["outside"] += len(solution.from_outside) >= 2
        seen["minimum binds"] += solve(replace(problem, keep_home={})) != solution
        seen["refusal binds"] += solve(replace(problem, engines=freed)) != solution
        seen["co-located"] += len({s.position for s in problem.stations}) < len(problem.stations)
        seen["no engines"] += not problem.engines
    assert seen.pop("two moves") >= 150
    assert seen.pop("no engines") >= 5
    assert min(seen.values()) >= 30, seen


@pytest.mark.parametrize("seed", range(12))
def test_trying_a_shortlist_first_loses_nothing_in_a_large_county(seed, monkeypatch):
    """Small counties never fill the shortlist, so brute force cannot check it."""
    problem = county(seed, 20, "even", FLEETS["1-2, keep 1"], "one fire")
    scores = []
    for shortlist in (10**6, integer_program._SHORTLIST, 20):
        monkeypatch.setattr(integer_program, "_SHORTLIST", shortlist)
        solution = solve(problem)
        places_after(problem, solution)
        assert solution.proven
        scores.append(
            (len(solution.still_uncovered), len(solution.moves), sum(m.miles for m in solution.moves))
        )
    assert scores[1:] == [pytest.approx(scores[0], abs=1e-6)] * 2


def test_holes_and_what_each_unit_would_open_match_a_recount():
    opened = 0
    for problem in map(small_county, SEEDS):
        before = holes_with(problem, [e.at for e in problem.engines])
        assert uncovered(problem) == before
        for leaving in problem.engines:
            after = holes_with(problem, [e.at for e in problem.engines if e is not leaving])
            assert opens(problem, leaving.resource) == tuple(s for s in after if s not in before)
            opened += after != before
    assert opened > 100


def test_reach_is_inclusive():
    here, there = station("Alder", "1", 0), station("Birch", "2", 5)
    miles = here.position.miles_to(there.position)
    assert uncovered(Problem((here, there), (engine("E1", here),), miles)) == ()
    assert uncovered(Problem((here, there), (engine("E1", here),), miles - 1e-9)) == (there,)


def test_a_unit_that_is_not_available_opens_nothing():
    here = station("Alder", "1", 0)
    assert opens(Problem((here,), (engine("E1", here),), 5), engine("E2", here).resource) == ()


def test_a_county_with_no_stations_needs_nothing():
    assert solve(Problem((), (), 5)) == Solution((), (), (), proven=True)


def test_an_agency_at_its_minimum_moves_only_between_its_own_stations():
    one, two, birch = station("Alder", "1", 0), station("Alder", "2", 30), station("Birch", "3", 10)
    problem = Problem((one, two, birch), (engine("E1", one), engine("E2", one)), 5, {"Alder": 2})
    assert routes(solve(problem)) == {("E1", "2")}
    assert routes(solve(replace(problem, keep_home={"Alder": 1}))) == {("E1", "3")}


def test_a_chain_frees_a_guest_when_the_spare_engine_may_not_leave_its_agency():
    one, two, birch = station("Alder", "1", 0), station("Alder", "2", 10), station("Birch", "3", 20)
    engines = (engine("E1", one), engine("E2", one), engine("Guest", two, "Cedar"))
    solution = solve(Problem((one, two, birch), engines, 5, {"Alder": 2}))
    assert routes(solution) == {("E1", "2"), ("Guest", "3")}


def test_an_agency_that_is_short_does_not_trade_one_engine_for_another():
    one, two = station("Alder", "1", 0), station("Alder", "2", 50)
    near, far = station("Birch", "3", 10), station("Birch", "4", 60)
    engines = (
        engine("E1", one),
        engine("E2", one),
        engine("Away", far, "Alder"),
        engine("B", far, None, False),
    )
    problem = Problem((one, two, near, far), engines, 5, {"Alder": 2})
    assert routes(solve(problem)) == {("E1", "3"), ("Away", "2")}
    assert routes(solve(replace(problem, keep_home={"Alder": 3}))) == {("E1", "2"), ("Away", "3")}


def test_a_cover_unit_moves_before_its_twin_that_is_in_quarters():
    one, two = station("Alder", "1", 0), station("Alder", "2", 10)
    engines = (engine("E1", one), replace(engine("E2", one), home=False))
    assert routes(solve(Problem((one, two), engines, 5))) == {("E2", "2")}


def test_the_answer_depends_on_neither_the_order_of_engines_nor_the_thread():
    problems = [replace(p, engines=p.engines[::-1]) for p in map(small_county, range(60))]
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(solve, problems)) == [solved(seed) for seed in range(60)]


def test_the_solver_prints_nothing(capfd):
    assert solve(small_county(1)).moves
    assert capfd.readouterr() == ("", "")


def test_with_no_time_the_answer_is_safe_and_says_it_is_not_proven():
    problem = small_county(1)
    solution = solve(problem, seconds=0)
    assert not solution.proven
    places_after(problem, solution)


def test_running_out_of_time_on_travel_still_gives_the_best_cover(monkeypatch):
    problem, best = small_county(1), solved(1)
    sizes = []

    class Hurried(highspy.Highs):
        def run(self):
            # The program grows when the routes are added.
            sizes.append(self.getNumCol())
            if sizes[-1] > sizes[0] and sizes.count(sizes[-1]) == 1:
                self.setOptionValue("time_limit", 0.0)
            return super().run()

    monkeypatch.setattr(highspy, "Highs", Hurried)
    solution = solve(problem)
    places_after(problem, solution)
    assert not solution.proven
    assert len(solution.moves) == len(best.moves) > 0
    assert len(solution.still_uncovered) == len(best.still_uncovered)


def test_importing_the_solver_does_not_load_highs():
    code = "import sys, domain.coverage.solver; print('highspy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
