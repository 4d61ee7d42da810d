"""Starts and ends a cover, which is one unit standing by at another's station."""

from math import inf

from domain.events import coverage
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.coverage import Cover, Quarters, Until
from domain.model.plan import Station
from domain.model.resources import Need, Resource
from domain.model.values import Text
from domain.operations.filling import reachable_for
from domain.queries.availability import status_of
from domain.queries.coverage import Departures, quarters


def ask(
    ledger: Ledger,
    by: str,
    resource: Resource,
    to: Quarters,
    until: Until,
    *,
    by_hand: bool = False,
    like: Need | None = None,
) -> Cover:
    board = ledger.county.coverage
    if earlier := board.cover_by(resource):
        end(ledger, earlier, "moved_on", by=by)
    recipients = reachable_for(ledger, ledger.county.answerers(resource), resource)
    number = board.last_cover + 1
    ledger.record(
        coverage.CoverAsked(
            number=number,
            resource=resource,
            to=to,
            by=by,
            until=until,
            recipients=recipients,
            by_hand=by_hand,
            replace_with=like,
        )
    )
    return board.covers[number]


def ends_when(county: County, kind: str, station: Station) -> Until:
    """For a cover that a person asked for, and that no proposal did."""
    return "sent_home" if has_its_own(county, kind, quarters(station)) else "their_own_is_back"


def has_its_own(county: County, kind: str, at: Quarters) -> bool:
    usual = county.plan.kinds[kind].usual_types if kind in county.plan.kinds else ()
    own = (u.resource for u in county.plan.units if (u.agency, u.station) == (at.agency, at.station))
    like = Need(kind=kind, types=usual)
    return any(county.plan.suits(unit, like) and status_of(county, unit) == "available" for unit in own)


def ask_closest(ledger: Ledger, by: str, need: Need, to: Station) -> bool:
    """A unit whose leaving would uncover an area is asked last. False if none is free."""
    county, board = ledger.county, ledger.county.coverage
    spoken_for = county.being_asked() | {cover.resource for cover in board.covers.values()}
    leaving = Departures(county, [cover.resource for cover in board.covers.values() if not cover.standing])

    def cost(unit: Resource) -> tuple[bool, float]:
        at = county.station_of(unit)
        miles = at.position.miles_to(to.position) if at and at.position and to.position else inf
        return bool(leaving.opens(unit)), miles

    free = [
        unit.resource
        for unit in county.plan.units
        if county.plan.suits(unit.resource, need) and status_of(county, unit.resource) == "available"
        if unit.resource not in spoken_for
        and unit.resource.key not in board.declined
        and county.station_of(unit.resource) != to
    ]
    if free:
        ask(ledger, by, min(free, key=cost), quarters(to), ends_when(county, need.kind, to), like=need)
    return bool(free)


def end(
    ledger: Ledger, cover: Cover, outcome: coverage.Outcome, reason: Text = "", by: str | None = None
) -> None:
    ledger.record(
        coverage.CoverEnded(
            number=cover.number,
            resource=cover.resource,
            to=cover.to,
            was_standing=cover.standing,
            outcome=outcome,
            reason=reason,
            by=by,
        )
    )
    station = ledger.plan.station(cover.to.agency, cover.to.station)
    if cover.replace_with and station and outcome in ("declined", "no_answer", "undelivered"):
        ask_closest(ledger, cover.by, cover.replace_with, station)
