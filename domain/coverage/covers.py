"""One unit covering another's station: asked, answered, and sent home."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial
from math import inf
from typing import Literal

from domain.events import coverage
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County
from domain.model.coverage import Cover, Quarters
from domain.model.plan import Person, Station
from domain.model.resources import Need, Resource
from domain.model.values import Refused, Text
from domain.operations.filling import reachable_for
from domain.queries import access
from domain.queries import coverage as watches
from domain.queries.availability import is_free, status_of
from domain.queries.coverage import Departures, quarters

Until = Literal["covered", "their_own_is_back", "sent_home"]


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


def move(ledger: Ledger, person: Person, resource: Resource, to: Station) -> None:
    """It stands from now, as a place filled by hand does."""
    county = ledger.county
    access.require_answer(county, person, resource)
    if not is_free(county, resource):
        raise Refused(
            f"{resource.label} is {status_of(county, resource).replace('_', ' ')}, so it cannot move up.",
            "Name another unit.",
        )
    if to == county.station_of(resource):
        raise Refused(f"{resource.label} is already at {quarters(to).label}.")
    if to == county.plan.home_of(resource):
        send_home(ledger, person, resource)
        return
    cover = ask(ledger, person.name, resource, quarters(to), _until(county, resource.kind, to), by_hand=True)
    if access.speaks_for(county, person, resource):
        ledger.record(coverage.CoverAccepted(number=cover.number, by=person.name))


def _until(county: County, kind: str, station: Station) -> Until:
    return "sent_home" if _has_its_own(county, kind, quarters(station)) else "their_own_is_back"


def _has_its_own(county: County, kind: str, at: Quarters) -> bool:
    usual = county.plan.kinds[kind].usual_types if kind in county.plan.kinds else ()
    own = (u.resource for u in county.plan.units if (u.agency, u.station) == (at.agency, at.station))
    like = Need(kind=kind, types=usual)
    return any(county.plan.suits(unit, like) and status_of(county, unit) == "available" for unit in own)


def backfill(ledger: Ledger, person: Person, need: Need, to: Station) -> None:
    if not ("officer" in person.roles and person.agency == to.agency):
        access.require_coordinator(person, f"ask for cover at {to.agency}")
    if not _ask_next(ledger, person.name, need, to):
        raise Refused(
            f"No such unit is free to cover {quarters(to).label}.",
            "To see how the county stands, type: coverage",
        )


def _ask_next(ledger: Ledger, by: str, need: Need, to: Station) -> bool:
    """The closest that is not itself the only cover of somewhere."""
    county, board = ledger.county, ledger.county.coverage
    spoken_for = [
        offer.resource for _, request in county.working_requests() for offer in request.pending_offers
    ]
    spoken_for += [cover.resource for cover in board.covers.values()]
    leaving = Departures(county, [cover.resource for cover in board.covers.values() if not cover.standing])

    def cost(unit: Resource) -> tuple[bool, float]:
        at = county.station_of(unit)
        return bool(leaving.opens(unit)), at.position.miles_to(
            to.position
        ) if at and at.position and to.position else inf

    free = [
        unit.resource
        for unit in county.plan.units
        if county.plan.suits(unit.resource, need) and status_of(county, unit.resource) == "available"
        if unit.resource not in spoken_for
        and unit.resource.key not in board.declined
        and county.station_of(unit.resource) != to
    ]
    if free:
        ask(ledger, by, min(free, key=cost), quarters(to), _until(county, need.kind, to), like=need)
    return bool(free)


def find(county: County, number: int) -> Cover:
    if (cover := county.coverage.covers.get(number)) is None:
        raise Refused("That move-up is over. Do not respond.", "To see how the county stands, type: coverage")
    return cover


def accept(ledger: Ledger, person: Person, cover: Cover) -> None:
    access.require_answer(ledger.county, person, cover.resource)
    if cover.standing and not cover.awaits_answer:
        raise Refused(f"{cover.resource.label} is already covering {cover.to.label}.")
    ledger.record(coverage.CoverAccepted(number=cover.number, by=person.name))


def decline(ledger: Ledger, person: Person, cover: Cover, reason: Text) -> None:
    access.require_answer(ledger.county, person, cover.resource)
    end(ledger, cover, "declined", reason, person.name)


def send_home(ledger: Ledger, person: Person, resource: Resource) -> None:
    access.require_answer(ledger.county, person, resource)
    if (cover := ledger.county.coverage.cover_by(resource)) is None:
        raise Refused(f"{resource.label} is not covering anywhere.")
    end(ledger, cover, "not_needed", by=person.name)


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
        _ask_next(ledger, cover.by, cover.replace_with, station)


def delivered(ledger: Ledger, number: int, recipient: str, *, reached: bool) -> None:
    cover = ledger.county.coverage.covers.get(number)
    if cover and cover.awaits_answer and cover.delivered_at is None:
        ledger.record(coverage.CoverDelivered(number=number, recipient=recipient, reached=reached))


def review(ledger: Ledger) -> None:
    """Ends the covers that cannot go on, or need not. One going home can free the next."""
    county = ledger.county
    while ended := next(
        ((c, why) for c in county.coverage.covers.values() if (why := _over(county, c))), None
    ):
        end(ledger, *ended)


def _over(county: County, cover: Cover) -> coverage.Outcome | None:
    if cover.resource.key not in county.plan.unit_by_key or not is_free(county, cover.resource):
        return "called_away"
    if county.plan.station(cover.to.agency, cover.to.station) is None:
        return "not_needed"
    if not cover.standing and {*cover.recipients} <= {*cover.unreached}:
        return "undelivered"
    if cover.until == "sent_home" or (
        cover.until == "their_own_is_back" and not _has_its_own(county, cover.resource.kind, cover.to)
    ):
        return None
    # One that stands goes home only when the cover is really there, and not merely asked for.
    hoped = not cover.standing
    with_it = watches.holes(watches.problems(county, hoped=hoped))
    without = watches.holes(watches.problems(county, hoped=hoped, sent_home=cover.resource))
    chained = cover.standing and any(not other.standing for other in county.coverage.covers.values())
    return "not_needed" if {*without} <= {*with_it} and not chained else None


def deadlines(county: County) -> Iterator[Deadline]:
    timing = county.plan.timing
    for cover in county.coverage.covers.values():
        if cover.awaits_answer:
            minutes = timing.answer_minutes if cover.delivered_at else timing.delivery_minutes
            yield Deadline(
                (cover.delivered_at or cover.asked_at) + timedelta(minutes=minutes),
                partial(_lapse, cover=cover),
            )


def _lapse(ledger: Ledger, cover: Cover) -> None:
    if cover.standing:
        ledger.record(coverage.CoverUnconfirmed(number=cover.number))
    else:
        end(ledger, cover, "no_answer" if cover.delivered_at else "undelivered")
