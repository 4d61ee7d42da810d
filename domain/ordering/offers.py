"""Which offers can still be answered, and which units could take their places."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from domain.model.county import County
from domain.model.incident import Incident
from domain.model.request import Offer, Request
from domain.model.resources import Resource
from domain.model.values import Refused
from domain.queries import precedence, suitability
from domain.queries.availability import unavailable

Pairs = list[tuple[Offer, Resource]]
"""Each offer, with the unit that answers it."""


class NoPlaceFor(Refused):
    def __init__(self, unit: Resource, offers: Sequence[Offer]) -> None:
        super().__init__(f"There is no place for {unit.label}.")
        self.unit, self.offers = unit, offers


@dataclass(frozen=True)
class OfferGroup:
    """One request's offers to one agency or person."""

    incident: Incident
    request: Request
    offers: list[Offer]

    @property
    def ids(self) -> tuple[int, int]:
        return self.incident.number, self.request.number

    @property
    def agency(self) -> str:
        return self.offers[0].resource.agency

    def going(self, offers: Iterable[Offer]) -> list[Offer]:
        """Those that were accepted, and whose units are still assigned."""
        assignments = self.incident.assignments
        return [o for o in offers if o.result == "accepted" and assignments[o.resource.key].active]


def newest(request: Request, offers: Iterable[Offer]) -> list[Offer]:
    """A button made before a unit was asked again means that unit's newest offer."""
    by_unit = {offer.resource.key: offer for offer in request.offers}
    return [offer if offer.result == "accepted" else by_unit[offer.resource.key] for offer in offers]


def still_open(request: Request, offer: Offer) -> bool:
    waiting = any(p.offer == offer.number and not p.outcome for p in request.proposals)
    return not waiting and (offer.pending or (offer.lapsed and bool(request.open_places(offer.need))))


def answerable(request: Request, offers: Sequence[Offer]) -> list[Offer]:
    """What one Accept or Decline means: the offers that are running or, failing those, the lapsed ones."""
    open_offers = [offer for offer in offers if still_open(request, offer)]
    return [offer for offer in open_offers if offer.pending] or open_offers


def substitutes(county: County, incident: Incident, request: Request, offer: Offer) -> list[Resource]:
    """What else the same agency could send."""
    asked = {other.resource for other in request.pending_offers} | {offer.resource}
    return [
        unit
        for unit in suitability.suitable(county, offer.need)
        if unit.agency == offer.resource.agency
        and unit.agency not in county.plan.suppliers
        and (
            not unit.is_person
            or (len(offer.recipients) > 1 and precedence.by_agency(county, incident, offer.need))
        )
        and unit not in asked
        and not unavailable(county, unit, incident, later=request.order.report_at is not None)
    ]


def open_to_units(group: OfferGroup) -> list[Offer]:
    """The offers that named units answer. If the group's have ended, the agency may have newer ones."""
    request = group.request
    theirs = {o.resource.key: o for o in request.offers if o.resource.agency == group.agency}
    units = [offer for offer in theirs.values() if not offer.resource.is_person]
    return answerable(request, group.offers) or answerable(request, units) or group.offers


def match_units(county: County, group: OfferGroup, units: Sequence[Resource]) -> Pairs:
    """Each unit takes its own offer, else one that it suits, else one for its kind."""
    offers = open_to_units(group)
    free = [*offers, *(o for o in reversed(group.request.offers) if o not in offers and o.resource in units)]
    pairs = []
    for unit in sorted(dict.fromkeys(units), key=lambda u: all(offer.resource != u for offer in free)):
        fitting = sorted(
            (o for o in free if o.resource == unit or (o.need.kind == unit.kind and o.result != "accepted")),
            key=lambda o: (o.resource != unit, not suitability.qualified(county, unit, o.need)),
        )
        if not fitting:
            raise NoPlaceFor(unit, offers)
        free.remove(fitting[0])
        pairs.append((fitting[0], unit))
    return pairs


def not_named(offers: Sequence[Offer], accepted: Sequence[Offer]) -> list[Offer]:
    """Naming some units answers for all the agency's units. Whether to lead is a separate question."""
    if all(offer.resource.is_person for offer in accepted):
        return []
    return [offer for offer in offers if offer not in accepted and not offer.resource.is_person]
