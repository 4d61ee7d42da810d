"""Who is asked for a place, in what order, and why."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import groupby
from math import inf
from typing import Any

from domain.activation.state import Incident
from domain.county import County
from domain.coverage.watches import Departures
from domain.geography import Point, across
from domain.ordering import precedence
from domain.ordering.state import Order, PassedOver, Request
from domain.plan import Plan, Station
from domain.resources import OVERHEAD, Need, Resource
from domain.units.availability import unavailable

OPPOSITES = {"east": "west", "west": "east", "north": "south", "south": "north"}


@dataclass(frozen=True)
class Candidate:
    resource: Resource
    why: str
    barred: str | None
    """Why it is not asked, or None."""
    uncovers: tuple[str, ...] = ()
    kept_back: tuple[PassedOver, ...] = ()
    """Closer units that come after it, because their going would open a hole."""


def begins_later(plan: Plan, order: Order, now: datetime) -> bool:
    lead = timedelta(minutes=plan.timing.planned_lead_minutes)
    return order.report_at is not None and order.report_at - lead > now


def qualified(county: County, resource: Resource, need: Need) -> bool:
    if need.kind != OVERHEAD:
        return county.plan.suits(resource, need)
    person = county.people.get(resource.name)
    return resource.is_person and person is not None and need.position in person.qualifications


def suitable(county: County, need: Need) -> list[Resource]:
    """Everything in the county that could fill the place, in the plan's order."""
    plan = county.plan
    if need.kind == OVERHEAD:
        return [p.resource for p in county.people.values() if need.position in p.qualifications]
    units = [unit.resource for unit in plan.units if unit.kind == need.kind]
    kind = plan.kinds.get(need.kind)
    if kind and kind.from_any_agency and not units:
        name = kind.label.capitalize()
        units = [Resource(agency=agency, name=name, kind=need.kind) for agency in plan.fire_agencies]
    return [*(unit for unit in units if plan.suits(unit, need)), *_from_sources(county, need)]


def _from_sources(county: County, need: Need) -> Iterator[Resource]:
    """A source's units are not known, so it is taken to have one more than is ever on order."""
    for name, source in county.plan.suppliers.items():
        supplies = not source.kinds or need.kind in source.kinds
        if supplies and (need.agency == name or source.automatic) and need.kind in county.plan.kinds:
            on_order = sum(p.need.kind == need.kind for _, r in county.open_requests() for p in r.places)
            label = "Unit" if len(source.kinds) == 1 else county.plan.kinds[need.kind].label.capitalize()
            for number in range(1, on_order + 2):
                yield Resource(
                    agency=name, name=f"{label} {number}", kind=need.kind, type=min(need.types, default=None)
                )


def rank(
    county: County,
    incident: Incident,
    request: Request,
    need: Need,
    now: datetime,
    asked: precedence.Asked = (),
) -> Iterator[Candidate]:
    plan = county.plan
    origin = origin_of(plan, incident)
    own_side = _side(plan, incident, origin)
    usual_types = plan.kinds[need.kind].usual_types if need.kind in plan.kinds and not need.types else ()
    usual_types = need.prefers or usual_types
    asked_elsewhere = {
        offer.resource.key
        for elsewhere, other in county.open_requests()
        if other is not request and not other.everyone and incident.sees(elsewhere)
        for offer in other.pending_offers
    }
    silent = {offer.resource.agency for offer in request.offers if offer.lapsed and not offer.ask_again}

    resources = suitable(county, need)
    listed = precedence.standings(county, incident, request, need, resources, asked)

    outages = county.outages
    cut_off = {r for r in resources if outages.cut_off(county.answerers(r))} if outages.down else set()

    ranked = []
    for resource in resources:
        home, standing = plan.home_of(resource), listed.get(resource)
        stands = county.station_of(resource)
        miles = origin.miles_to(stands.position) if origin and stands and stands.position else inf
        side, side_why = _side_rank(plan, request, stands, origin, own_side)
        named = named_by(need, resource, home)
        in_region = home is not None and home.region == need.region
        order = (
            not named,
            resource in cut_off,
            not in_region,
            resource.key in asked_elsewhere,
            resource.agency in silent and not resource.is_person and standing is None,
            bool(usual_types) and resource.type is not None and resource.type not in usual_types,
            side,
            standing.order if standing else (),
            miles,
        )
        reasons = (
            "named in the order" if named else f"in region {need.region}" if in_region else side_why,
            standing.why
            if standing
            else "next in the plan's list"
            if miles == inf
            else f"{miles:.1f} mi away",
            f"covering {stands.agency} station {stands.name}" if stands and stands != home else "",
            "also being asked for another request" if resource.key in asked_elsewhere else "",
        )
        ranked.append((order, resource, ", ".join(filter(None, reasons)), named))

    later = begins_later(plan, request.order, now)
    candidates = []
    for order, resource, why, named in sorted(ranked, key=lambda entry: entry[0]):
        barred = unavailable(county, resource, incident, later=later) or _already_asked(
            request, need, resource
        )
        if not (barred or named or plan.ordering.ask_host_agency) and resource.agency == incident.agency:
            barred = "the host agency is not asked"
        if not (barred or named) and resource in listed:
            barred = listed[resource].barred
        candidates.append((order[:-1], Candidate(resource, why, barred)))

    going = [
        offer.resource
        for i, r in county.open_requests()
        if incident.sees(i) and not r.everyone
        for offer in r.pending_offers
    ]
    leaving = (
        None if later or need.position else Departures(county, [*going, *(resource for _, resource in asked)])
    )
    ahead_of = _skipped_for_outage(ranked, cut_off, {c.resource for _, c in candidates if c.barred})
    overridden = request.order.closest or request.order.mode == "initial_attack" or request.everyone
    for (unnamed, *_), equals in groupby(candidates, key=lambda entry: entry[0]):
        spare_first = bool(unnamed) and not overridden
        for candidate in _minding_cover([each for _, each in equals], leaving, spare_first=spare_first):
            ahead = ahead_of.get(candidate.resource, ())
            yield replace(candidate, kept_back=(*ahead, *candidate.kept_back)) if ahead else candidate


def _skipped_for_outage(
    ranked: Sequence[tuple[tuple[Any, ...], Resource, str, bool]],
    cut_off: set[Resource],
    barred: set[Resource],
) -> dict[Resource, tuple[PassedOver, ...]]:
    """For each that can be reached, those that would have come before it but for the outage."""
    skipped: list[PassedOver] = []
    ahead_of = {}
    for _, resource, _, named in sorted(ranked, key=lambda entry: entry[0][2:]) if cut_off else ():
        if named or resource in barred:
            continue
        if resource in cut_off:
            skipped.append(PassedOver(resource=resource, reason="its chat service is down"))
        else:
            ahead_of[resource] = tuple(skipped)
    return ahead_of


def _minding_cover(
    waiting: list[Candidate], leaving: Departures | None, *, spare_first: bool
) -> Iterator[Candidate]:
    """Among units that only distance sets apart. Each that is not barred is taken to go before the next."""
    while waiting:
        chosen, kept_back = waiting[0], []
        if leaving is None or chosen.barred:
            yield waiting.pop(0)
            continue
        for candidate in (each for each in waiting if spare_first and not each.barred):
            if not (opened := leaving.opens(candidate.resource)):
                chosen = candidate
                break
            reason = f"kept back, as its going would open a hole in coverage at {', '.join(opened)}"
            kept_back.append(PassedOver(resource=candidate.resource, reason=reason))
        waiting.remove(chosen)
        uncovers = leaving.opens(chosen.resource)
        why = chosen.why + (f", opens a hole in coverage at {', '.join(uncovers)}" if uncovers else "")
        leaving.leave(chosen.resource)
        yield replace(chosen, why=why, uncovers=uncovers, kept_back=() if uncovers else tuple(kept_back))


def named_by(need: Need, resource: Resource, home: Station | None) -> bool:
    return (
        need.agency == resource.agency
        and need.unit in (None, resource.name)
        and need.station in (None, home.name if home else None)
    )


def _already_asked(request: Request, need: Need, resource: Resource) -> str | None:
    for offer in request.offers:
        if offer.pending and offer.resource == resource:
            return "being asked"
        # An agency answers for all its units of a sort; a person only for themselves.
        same = offer.resource == resource if resource.is_person else offer.resource.agency == resource.agency
        if same and offer.need.overlaps(need):
            if offer.result == "declined":
                return "declined"
            if offer.lapsed and not offer.ask_again:
                return "did not answer" if offer.result == "no_answer" else "could not be reached"
    return None


def origin_of(plan: Plan, incident: Incident) -> Point | None:
    stations = (s for s in plan.stations if s.agency == incident.agency and s.position)
    return incident.position or next((station.position for station in stations), None)


def _side(plan: Plan, incident: Incident, origin: Point | None) -> str:
    if incident.position and origin:
        near = [(origin.miles_to(s.position), s.side) for s in plan.stations if s.position and s.side]
        return min(near)[1] if near else ""
    station = plan.station(incident.agency or "")
    return station.side if station else ""


def _side_rank(
    plan: Plan, request: Request, home: Station | None, origin: Point | None, own_side: str
) -> tuple[int, str]:
    side = home.side if home else ""
    if request.order.side:
        return (0, f"{side} side, as ordered") if side == request.order.side else (1, "")
    if not request.opposite_side:
        return 0, ""
    if own_side and side:
        if side == own_side:
            return 2, "same side, so asked last"
        return (
            (0, f"opposite side ({side})") if side == OPPOSITES.get(own_side) else (1, f"other side ({side})")
        )
    if plan.centre and origin and home and home.position and across(plan.centre, origin, home.position):
        return 0, "opposite side"
    return 2, ""
