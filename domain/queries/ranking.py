"""Ranks the resources that could fill a place: who is asked, in what order, and why."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import groupby
from math import inf
from typing import Any

from domain.model.county import County
from domain.model.incident import Incident
from domain.model.reasons import Reason
from domain.model.request import PassedOver, Request
from domain.model.resources import Need, Resource
from domain.queries import precedence
from domain.queries.availability import unavailable
from domain.queries.coverage import Departures
from domain.queries.sides import origin_of, side_of, side_rank
from domain.queries.suitability import begins_later, named_in, suitable

RECENT_DECLINE = timedelta(minutes=30)
"""For this long after a unit declines, the same incident asks it last, unless a list decides."""


@dataclass(frozen=True)
class Candidate:
    resource: Resource
    why: str
    barred: Reason | None
    """Why it is not asked, or None."""
    by_list: bool
    """A list in the plan gave it its place, and not its distance."""
    uncovers: tuple[str, ...] = ()
    kept_back: tuple[PassedOver, ...] = ()
    """Closer units that come after it, because their going would open a hole."""


def rank(
    county: County,
    incident: Incident,
    request: Request,
    need: Need,
    now: datetime,
    asked: precedence.Asked = (),
) -> Iterator[Candidate]:
    """Yields candidates lazily, because most orders stop at the first few."""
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
        self.own_side = side_of(plan, incident, self.origin) if request.opposite_side else ""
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
            if offer.result == "declined" and now - (offer.ended_at or now) < RECENT_DECLINE
        }
        self.resources = suitable(county, need)
        self.listed = precedence.standings(county, incident, request, need, self.resources, asked)

    def candidates(self) -> Iterator[Candidate]:
        order, named = self.request.order, named_in(self.plan, self.need, self.resources)
        leaving = None if self.later or self.need.position else Departures(self.county, self.going)
        overridden = order.closest or order.mode == "initial_attack" or self.request.everyone
        yield from self._in_order(named, leaving, named=True, avoid_holes=False)
        rest = [resource for resource in self.resources if resource not in named]
        yield from self._in_order(rest, leaving, named=False, avoid_holes=not overridden)

    def _in_order(
        self, resources: Sequence[Resource], leaving: Departures | None, *, named: bool, avoid_holes: bool
    ) -> Iterator[Candidate]:
        entries = [self._entry(resource, named) for resource in resources]
        ahead_of = {} if named else self._skipped_for_outage(entries)
        entries.sort(key=lambda entry: (entry.cut_off, entry.order, entry.miles))
        for _, equals in groupby(entries, key=lambda entry: (entry.cut_off, entry.order)):
            for candidate in _by_coverage(map(self._candidate, equals), leaving, avoid_holes=avoid_holes):
                ahead = ahead_of.get(candidate.resource, ())
                yield replace(candidate, kept_back=(*ahead, *candidate.kept_back)) if ahead else candidate

    def _entry(self, resource: Resource, named: bool) -> _Entry:
        county, origin, outages = self.county, self.origin, self.county.outages
        home, stands = self.plan.home_of(resource), county.station_of(resource)
        standing = self.listed.get(resource) if self.listed else None
        side, side_why = side_rank(self.plan, self.request, stands, origin, self.own_side)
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
        by_list = not standing.is_host if standing else entry.miles == inf
        return Candidate(resource, ", ".join(filter(None, reasons)), self._barred(entry), by_list)

    def _barred(self, entry: _Entry) -> Reason | None:
        resource = entry.resource
        barred = unavailable(self.county, resource, self.incident, later=self.later)
        barred = barred or _already_asked(self.request, self.need, resource)
        if barred or entry.named:
            return barred
        if resource.agency == self.incident.agency and not self.plan.ordering.ask_host_agency:
            return Reason(code="host_agency")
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
                skipped.append(PassedOver(resource=entry.resource, reason=Reason(code="chat_down")))
            else:
                ahead_of[entry.resource] = tuple(skipped)
        return ahead_of


def _by_coverage(
    equals: Iterator[Candidate], leaving: Departures | None, *, avoid_holes: bool
) -> Iterator[Candidate]:
    """Takes units that differ only in distance, and notes the holes that each one's going would open.

    With `avoid_holes`, one that opens none comes first. Each that is not barred is assumed to go.
    """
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
        for candidate in (each for each in in_turn() if not each.barred) if avoid_holes else ():
            if not (opened := leaving.opens(candidate.resource)):
                chosen = candidate
                break
            reason = Reason(code="opens_hole", about=", ".join(opened))
            kept_back.append(PassedOver(resource=candidate.resource, reason=reason))
        waiting.remove(chosen)
        uncovers = leaving.opens(chosen.resource)
        why = chosen.why + (f", opens a hole in coverage at {', '.join(uncovers)}" if uncovers else "")
        leaving.leave(chosen.resource)
        yield replace(chosen, why=why, uncovers=uncovers, kept_back=() if uncovers else tuple(kept_back))


def _already_asked(request: Request, need: Need, resource: Resource) -> Reason | None:
    for offer in request.offers:
        if offer.pending and offer.resource == resource:
            return Reason(code="being_asked")
        # An agency answers for all its units of a sort; a person only for themselves.
        same = offer.resource == resource if resource.is_person else offer.resource.agency == resource.agency
        if same and offer.need.overlaps(need):
            if offer.result == "declined":
                return Reason(code="declined")
            if offer.lapsed and not offer.ask_again:
                return Reason(code="no_answer" if offer.result == "no_answer" else "unreached")
    return None
