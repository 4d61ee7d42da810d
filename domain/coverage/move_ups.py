"""Proposes the move-ups that would cover the uncovered areas, and tells the coordinators."""

import hashlib
from collections.abc import Mapping
from datetime import timedelta

from domain.coverage.solver import solve
from domain.events.coverage import CoordinatorsTold, MovesProposed
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.coverage import Hole, MoveUp, MoveUpBoard, Proposal
from domain.queries import coverage
from domain.queries.coverage import Problems, quarters
from domain.queries.coverage_problem import Solution

ALERT_INTERVAL = timedelta(minutes=2)
"""Areas are uncovered one by one as a team accepts. Within this time the same message is edited."""


def _fingerprint(problems: Problems) -> str:
    facts = [
        (name, problem.miles, [(e.resource.key, e.at.agency, e.at.name, e.movable) for e in problem.engines])
        for name, problem in problems.items()
    ]
    rules = [(problem.stations, problem.keep_home) for problem in problems.values()]
    return hashlib.blake2s(repr((facts, rules)).encode(), digest_size=8).hexdigest()


def unsolved(county: County) -> Problems | None:
    """What must be solved, unless nothing is uncovered or the proposal is up to date."""
    if not county.coverage.holes:
        return None
    problems, proposal = coverage.problems(county, as_if_accepted=True), county.coverage.proposal
    return (
        problems
        if coverage.holes(problems) and not (proposal and proposal.basis == _fingerprint(problems))
        else None
    )


def solve_all(problems: Problems) -> dict[str, Solution]:
    """Reads no state, so it can run on any thread."""
    return {name: solve(problem) for name, problem in problems.items()}


def propose(ledger: Ledger, problems: Problems, solutions: Mapping[str, Solution]) -> None:
    board, current = ledger.county.coverage, unsolved(ledger.county)
    if current is None or _fingerprint(current) != _fingerprint(problems):
        return
    # A unit may be of two watched kinds, but can go to only one place.
    moves = {
        move.resource: MoveUp(resource=move.resource, to=quarters(move.to), miles=round(move.miles, 1))
        for solution in reversed(list(solutions.values()))
        for move in solution.moves
    }
    outside = tuple(
        Hole(at=quarters(s), lacks=name)
        for name, solution in solutions.items()
        for s in solution.from_outside
    )
    same = board.proposal is not None and board.proposal.moves == tuple(moves.values())
    proposal = Proposal(
        number=board.last_proposal + (not same),
        basis=_fingerprint(problems),
        moves=tuple(moves.values()),
        from_outside=outside,
        proven=all(solution.proven for solution in solutions.values()),
    )
    after_offers = board.proposal is None
    ledger.record(MovesProposed(proposal=proposal))
    if board.told_at is None or (
        has_untold_holes(board) and (after_offers or ledger.now >= board.told_at + ALERT_INTERVAL)
    ):
        ledger.record(CoordinatorsTold())


def has_untold_holes(board: MoveUpBoard) -> bool:
    return bool(board.proposal) and not {*board.holes} <= {*board.told_of}
