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
DECLINE_STANDS = timedelta(minutes=30)
"""For so long, a unit that has declined an incident is the last that it asks by distance."""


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
    units, kind = plan.units_suiting(need), plan.kinds.get(need.kind)
    if kind and kind.from_any_agency and need.kind not in plan.units_by_kind:
        name = kind.label.capitalize()
        anyones = (Resource(agency=agency, name=name, kind=need.kind) for agency in plan.fire_agencies)
        units = [unit for unit in anyones if plan.suits(unit, need)]
    return [*units, *_from_sources(county, need)]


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
    """Worked out as it is read, because most orders stop at the first few."""
    return _Ranking(county, incident, request, need, now, asked).candidates()


@dataclass(frozen=True)
class _Entry:
    resource: Resource
    named: bool
    cut_off: bool
    order: tuple[Any, ...]
    miles: float
    first_why: str


class _Ranking:
    def __init__(
        self,
        county: County,
        incident: Incident,
        request: Request,
        need: Need,
        now: datetime,
        asked: precedence.Asked,
    ) -> None:
        self.county, self.incident, self.request, self.need = county, incident, request, need
        plan = self.plan = county.plan
        self.later = begins_later(plan, request.order, now)
        self.origin = origin_of(plan, incident)
        self.own_side = _side(plan, incident, self.origin) if request.opposite_side else ""
        usual = plan.kinds[need.kind].usual_types if need.kind in plan.kinds and not need.types else ()
        self.usual_types = need.prefers or usual
        out = [
            (other, offer.resource)
            for elsewhere, other in county.working_requests()
            if not other.everyone and incident.sees(elsewhere)
            for offer in other.pending_offers
        ]
        self.asked_elsewhere = {resource.key for other, resource in out if other is not request}
        self.going = [resource for _, resource in (*out, *asked)]
        self.silent = {o.resource.agency for o in request.offers if o.lapsed and not o.ask_again}
        self.just_declined = {
            offer.resource.key
            for earlier in incident.requests
            for offer in earlier.offers
            if offer.result == "declined" and now - (offer.ended_at or now) < DECLINE_STANDS
        }
        self.resources = suitable(county, need)
        self.listed = precedence.standings(county, incident, request, need, self.resources, asked)

    def candidates(self) -> Iterator[Candidate]:
        order, named = self.request.order, named_in(self.plan, self.need, self.resources)
        leaving = None if self.later or self.need.position else Departures(self.county, self.going)
        overridden = order.closest or order.mode == "initial_attack" or self.request.everyone
        yield from self._in_order(named, leaving, named=True, spare_first=False)
        rest = [resource for resource in self.resources if resource not in named]
        yield from self._in_order(rest, leaving, named=False, spare_first=not overridden)

    def _in_order(
        self, resources: Sequence[Resource], leaving: Departures | None, *, named: bool, spare_first: bool
    ) -> Iterator[Candidate]:
        entries = [self._entry(resource, named) for resource in resources]
        ahead_of = {} if named else self._skipped_for_outage(entries)
        entries.sort(key=lambda entry: (entry.cut_off, entry.order, entry.miles))
        for _, equals in groupby(entries, key=lambda entry: (entry.cut_off, entry.order)):
            for candidate in _minding_cover(map(self._candidate, equals), leaving, spare_first=spare_first):
                ahead = ahead_of.get(candidate.resource, ())
                yield replace(candidate, kept_back=(*ahead, *candidate.kept_back)) if ahead else candidate

    def _entry(self, resource: Resource, named: bool) -> _Entry:
        county, origin, outages = self.county, self.origin, self.county.outages
        home, stands = self.plan.home_of(resource), county.station_of(resource)
        standing = self.listed.get(resource) if self.listed else None
        side, side_why = _side_rank(self.plan, self.request, stands, origin, self.own_side)
        in_region = home is not None and home.region == self.need.region
        order = (
            not in_region,
            resource.key in self.just_declined and standing is None,
            resource.key in self.asked_elsewhere,
            resource.agency in self.silent and not resource.is_person and standing is None,
            bool(self.usual_types) and resource.type is not None and resource.type not in self.usual_types,
            side,
            standing.order if standing else (),
        )
        miles = origin.miles_to(stands.position) if origin and stands and stands.position else inf
        cut_off = bool(outages.down) and outages.cut_off(county.answerers(resource))
        first_why = "named in the order" if named else f"in region {self.need.region}" if in_region else ""
        return _Entry(resource, named, cut_off, order, miles, first_why or side_why)

    def _candidate(self, entry: _Entry) -> Candidate:
        resource, standing = entry.resource, self.listed.get(entry.resource)
        stands = self.county.station_of(resource)
        distance = "next in the plan's list" if entry.miles == inf else f"{entry.miles:.1f} mi away"
        away = stands if stands != self.plan.home_of(resource) else None
        reasons = (
            entry.first_why,
            standing.why if standing else distance,
            f"covering {away.agency} station {away.name}" if away else "",
            "declined an earlier request" if resource.key in self.just_declined and not standing else "",
            "also being asked for another request" if resource.key in self.asked_elsewhere else "",
        )
        return Candidate(resource, ", ".join(filter(None, reasons)), self._barred(entry))

    def _barred(self, entry: _Entry) -> str | None:
        resource = entry.resource
        barred = unavailable(self.county, resource, self.incident, later=self.later)
        barred = barred or _already_asked(self.request, self.need, resource)
        if barred or entry.named:
            return barred
        if resource.agency == self.incident.agency and not self.plan.ordering.ask_host_agency:
            return "the host agency is not asked"
        return self.listed[resource].barred if resource in self.listed else None

    def _skipped_for_outage(self, entries: Sequence[_Entry]) -> dict[Resource, tuple[PassedOver, ...]]:
        """For each that can be reached, those that would have come before it but for the outage."""
        skipped: list[PassedOver] = []
        ahead_of: dict[Resource, tuple[PassedOver, ...]] = {}
        if not any(entry.cut_off for entry in entries):
            return ahead_of
        for entry in sorted(entries, key=lambda entry: (entry.order, entry.miles)):
            if self._barred(entry):
                continue
            if entry.cut_off:
                skipped.append(PassedOver(resource=entry.resource, reason="its chat service is down"))
            else:
                ahead_of[entry.resource] = tuple(skipped)
        return ahead_of


def _minding_cover(
    equals: Iterator[Candidate], leaving: Departures | None, *, spare_first: bool
) -> Iterator[Candidate]:
    """Among units that only distance sets apart. Each that is not barred is taken to go before the next."""
    waiting: list[Candidate] = []

    def in_turn() -> Iterator[Candidate]:
        yield from waiting
        for candidate in equals:
            waiting.append(candidate)
            yield candidate

    while chosen := next(in_turn(), None):
        if leaving is None or chosen.barred:
            yield waiting.pop(0)
            continue
        kept_back = []
        for candidate in (each for each in in_turn() if not each.barred) if spare_first else ():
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


def named_in(plan: Plan, need: Need, resources: Sequence[Resource]) -> list[Resource]:
    """Those that the order names by agency, station or call sign."""
    theirs = (r for r in resources if r.agency == need.agency and need.unit in (None, r.name))
    return [r for r in theirs if need.station in (None, home.name if (home := plan.home_of(r)) else None)]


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
