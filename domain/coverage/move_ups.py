"""Noticing holes, and proposing the moves that close them."""

import hashlib
from collections.abc import Iterator, Mapping
from datetime import timedelta
from functools import partial

from domain.coverage import covers
from domain.coverage.solver import solve
from domain.events.coverage import CoordinatorsTold, DeclineForgotten, HolesChanged, MovesProposed
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County
from domain.model.coverage import Hole, MoveUp, MoveUpBoard, Proposal
from domain.model.plan import Person
from domain.model.values import Refused
from domain.queries import access, coverage
from domain.queries.coverage import Problems, quarters
from domain.queries.coverage_problem import Solution

QUIET_SPELL = timedelta(minutes=2)
"""Holes open one by one as a team accepts. Within this time the same message is edited."""
DECLINE_LIFE = timedelta(hours=2)


def review(ledger: Ledger) -> None:
    board = ledger.county.coverage
    covers.review(ledger)
    if (holes := coverage.holes(coverage.problems(ledger.county))) != board.holes:
        ledger.record(HolesChanged(holes=holes))
    if board.proposal and not coverage.holes(coverage.problems(ledger.county, hoped=True)):
        ledger.record(MovesProposed(proposal=None))


def _basis(problems: Problems) -> str:
    facts = [
        (name, problem.miles, [(e.resource.key, e.at.agency, e.at.name, e.movable) for e in problem.engines])
        for name, problem in problems.items()
    ]
    rules = [(problem.stations, problem.keep_home) for problem in problems.values()]
    return hashlib.blake2s(repr((facts, rules)).encode(), digest_size=8).hexdigest()


def unsolved(county: County) -> Problems | None:
    if not county.coverage.holes:
        return None
    problems, proposal = coverage.problems(county, hoped=True), county.coverage.proposal
    return (
        problems
        if coverage.holes(problems) and not (proposal and proposal.basis == _basis(problems))
        else None
    )


def solve_all(problems: Problems) -> dict[str, Solution]:
    """Reads no state, so it can run on any thread."""
    return {name: solve(problem) for name, problem in problems.items()}


def propose(ledger: Ledger, problems: Problems, solutions: Mapping[str, Solution]) -> None:
    board, current = ledger.county.coverage, unsolved(ledger.county)
    if current is None or _basis(current) != _basis(problems):
        return
    # A unit that two watches count can go to only one place.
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
        basis=_basis(problems),
        moves=tuple(moves.values()),
        from_outside=outside,
        proven=all(solution.proven for solution in solutions.values()),
    )
    after_offers = board.proposal is None
    ledger.record(MovesProposed(proposal=proposal))
    if board.told_at is None or (
        _has_news(board) and (after_offers or ledger.now >= board.told_at + QUIET_SPELL)
    ):
        ledger.record(CoordinatorsTold())


def _has_news(board: MoveUpBoard) -> bool:
    return bool(board.proposal) and not {*board.holes} <= {*board.told_of}


def offer(ledger: Ledger, person: Person, number: int | None) -> None:
    """`number` is that of the proposal that they were shown."""
    access.require_coordinator(person, "offer move-ups")
    proposal = ledger.county.coverage.proposal
    if proposal is None or not proposal.moves:
        raise Refused("There are no move-ups to offer now.", "To see how the county stands, type: coverage")
    if number not in (None, proposal.number) or unsolved(ledger.county):
        raise Refused(
            "Units have moved since that was proposed, so nothing was offered.",
            "For the new proposal, type: coverage",
        )
    ledger.record(CoordinatorsTold(seen=True))
    for move in proposal.moves:
        covers.ask(ledger, person.name, move.resource, move.to, "covered")


def deadlines(county: County) -> Iterator[Deadline]:
    board = county.coverage
    if board.told_at and _has_news(board):
        yield Deadline(board.told_at + QUIET_SPELL, partial(Ledger.record, event=CoordinatorsTold()))
    for key, since in board.declined.items():
        yield Deadline(since + DECLINE_LIFE, partial(Ledger.record, event=DeclineForgotten(key=key)))
