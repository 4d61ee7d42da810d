"""Orders resources by the plan's proximity matrix or a rotation list, where one replaces distance."""

from collections.abc import Sequence
from dataclasses import dataclass

from domain.model.county import County
from domain.model.incident import Incident
from domain.model.reasons import Reason
from domain.model.request import Request
from domain.model.resources import Need, Resource
from domain.model.rules.rotation import RotationList
from domain.queries import rotation_lists

Asked = Sequence[tuple[Need, Resource]]
"""Offers that are being made together, and are not yet recorded on the request."""


@dataclass(frozen=True)
class Standing:
    """A resource's place in the order of asking."""

    order: tuple[int, ...]
    why: str
    barred: Reason | None = None
    is_host: bool = False


def standings(
    county: County,
    incident: Incident,
    request: Request,
    need: Need,
    resources: Sequence[Resource],
    asked: Asked,
) -> dict[Resource, Standing]:
    """Empty where distance decides."""
    place, matrix = _matrix_row(county, incident)
    found = rotation_lists.list_for(county, need) if incident.destination else None
    if found and (need.position or matrix is None):
        rotation = _RotationOrder(county, incident, request, need, *found, asked)
        return {resource: rotation.standing(resource) for resource in resources}
    if matrix is None:
        return {}
    row = [agency.casefold() for agency in (place, *matrix)]
    found_in = {}
    for resource in resources:
        at = row.index(agency) if (agency := resource.agency.casefold()) in row else len(row)
        why = f"number {at} in the proximity matrix" if at < len(row) else "not in the proximity matrix"
        barred = _barred_by_list(county, *found, need, resource) if found else None
        found_in[resource] = Standing((at,), why if at else "the host agency", barred, is_host=not at)
    return found_in


def by_agency(county: County, incident: Incident, need: Need) -> bool:
    """Whether a rotation asks each agency in turn for one, of its own choosing."""
    found = rotation_lists.list_for(county, need) if incident.destination else None
    in_turn = bool(need.position) or _matrix_row(county, incident)[1] is None
    return found is not None and found[1].by == "agency" and in_turn


def _matrix_row(county: County, incident: Incident) -> tuple[str, tuple[str, ...] | None]:
    place = incident.destination.area if incident.destination else incident.agency or ""
    rows = (row for name, row in county.plan.proximity.items() if name.casefold() == place.casefold())
    return place, next(rows, None)


def _barred_by_list(
    county: County, name: str, rules: RotationList, need: Need, resource: Resource
) -> Reason | None:
    agency = resource.agency.casefold()
    named = any(f"{agency} ".startswith(f"{each.casefold()} ") for each in rules.state_agencies)
    if rotation_lists.is_state_order(rules, need) and not named:
        return Reason(code="not_state_agency")
    off = rotation_lists.member_for(rules, resource) in rotation_lists.state_of(county, name).off_until
    return Reason(code="off_list", about=name) if off else None


class _RotationOrder:
    def __init__(
        self,
        county: County,
        incident: Incident,
        request: Request,
        need: Need,
        name: str,
        rules: RotationList,
        asked: Asked,
    ) -> None:
        self.county, self.need, self.name, self.rules = county, need, name, rules
        self.order = rotation_lists.in_order(county, name, rules)
        here = [*asked, *((offer.need, offer.resource) for offer in request.pending_offers)]
        here += [(place.need, place.filled_by) for place in request.live_places if place.filled_by]
        self.have_one = {self._member(resource) for each, resource in here if each.overlaps(need)}
        self.leading = {r.agency for each, r in here if each.position and each.position == rules.apart_from}
        self.answered = {
            self._member(offer.resource)
            for offer in request.offers
            if offer.need.overlaps(need)
            and (offer.result == "declined" or (offer.lapsed and not offer.ask_again))
        }
        self.asked_elsewhere = {
            self._member(offer.resource)
            for elsewhere, other in county.working_requests()
            if other is not request and elsewhere.destination and incident.sees(elsewhere)
            for offer in other.pending_offers
            if offer.need.overlaps(need)
        }

    def _member(self, resource: Resource) -> str:
        return rotation_lists.member_for(self.rules, resource)

    def standing(self, resource: Resource) -> Standing:
        member, person = self._member(resource), self.county.people.get(resource.name)
        place = self.order.index(member) if member in self.order else len(self.order)
        rank = person.rank.casefold() if person and resource.is_person else ""
        senior = any(word.casefold() in rank for word in self.rules.first_ranks)
        notes = [
            f"number {place + 1} on the {self.name} list"
            if member in self.order
            else f"not on the {self.name} list",
            *(["asked first for their rank"] if senior else []),
            *(["of the leader's agency, so asked later"] if resource.agency in self.leading else []),
        ]
        barred = _barred_by_list(self.county, self.name, self.rules, self.need, resource)
        if member in self.answered:
            barred = barred or Reason(code="had_turn")
        if member in self.have_one:
            barred = barred or Reason(code="one_each")
        order = (member in self.asked_elsewhere, not senior, resource.agency in self.leading, place)
        return Standing(order, ", ".join(notes), barred)
