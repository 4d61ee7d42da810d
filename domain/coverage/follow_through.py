"""After any change, ends the covers that are over and records which areas are uncovered."""

from domain.coverage import covers
from domain.events.coverage import HolesChanged, MovesProposed, Outcome
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.coverage import Cover
from domain.queries import coverage
from domain.queries.availability import is_free


def review_coverage(ledger: Ledger) -> None:
    board = ledger.county.coverage
    _end_covers(ledger)
    if (holes := coverage.holes(coverage.problems(ledger.county))) != board.holes:
        ledger.record(HolesChanged(holes=holes))
    if board.proposal and not coverage.holes(coverage.problems(ledger.county, as_if_accepted=True)):
        ledger.record(MovesProposed(proposal=None))


def _end_covers(ledger: Ledger) -> None:
    """Ends the covers that cannot go on, or need not. One going home can free the next."""
    county = ledger.county
    while ended := next(
        ((c, why) for c in county.coverage.covers.values() if (why := _why_over(county, c))), None
    ):
        covers.end(ledger, *ended)


def _why_over(county: County, cover: Cover) -> Outcome | None:
    if cover.resource.key not in county.plan.unit_by_key or not is_free(county, cover.resource):
        return "called_away"
    if county.plan.station(cover.to.agency, cover.to.station) is None:
        return "not_needed"
    if not cover.standing and {*cover.recipients} <= {*cover.unreached}:
        return "undelivered"
    if cover.until == "sent_home" or (
        cover.until == "their_own_is_back" and not covers.has_its_own(county, cover.resource.kind, cover.to)
    ):
        return None
    # A unit that has moved up goes home only when other cover is there, and not merely asked for.
    as_if_accepted = not cover.standing
    with_it = coverage.holes(coverage.problems(county, as_if_accepted=as_if_accepted))
    without = coverage.holes(
        coverage.problems(county, as_if_accepted=as_if_accepted, sent_home=cover.resource)
    )
    chained = cover.standing and any(not other.standing for other in county.coverage.covers.values())
    return "not_needed" if {*without} <= {*with_it} and not chained else None
