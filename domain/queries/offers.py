"""Which offers can still be answered, and which units could take their places."""

from collections.abc import Sequence
from dataclasses import dataclass

from domain.model.county import County
from domain.model.incident import Incident
from domain.model.request import Offer, Request
from domain.model.resources import Resource
from domain.queries import precedence, suitability
from domain.queries.availability import unavailable


@dataclass(frozen=True)
class OfferGroup:
    """One request's offers to one agency or person."""

    incident: Incident
    request: Request
    offers: list[Offer]

    @property
    def ids(self) -> tuple[int, int]:
        return self.incident.number, self.request.number


def still_open(request: Request, offer: Offer) -> bool:
    waiting = any(p.offer == offer.number and not p.outcome for p in request.proposals)
    return not waiting and (offer.pending or (offer.lapsed and bool(request.open_places(offer.need))))


def answerable(request: Request, offers: Sequence[Offer]) -> list[Offer]:
    """What one Accept or Decline means: the offers that are running or, failing those, the lapsed ones."""
    open_offers = [offer for offer in offers if still_open(request, offer)]
    return [offer for offer in open_offers if offer.pending] or open_offers


def substitutes(county: County, incident: Incident, request: Request, offer: Offer) -> list[Resource]:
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
