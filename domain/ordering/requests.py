"""What a commander does with a request: place it, change it, cancel it."""

from itertools import islice
from typing import Literal

from domain.events.ledger import Ledger
from domain.events.ordering import SearchChanged
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.request import Request
from domain.model.resources import Resource
from domain.model.values import Refused
from domain.operations import filling
from domain.operations.requests import cancel
from domain.queries import access, ranking


def cancel_resource(
    ledger: Ledger, person: Person, incident: Incident, request: Request, place: int, resource: Resource
) -> None:
    """Cancels the place that this resource fills or is being asked for, so that it is the one stood down."""
    cancel(ledger, person, incident, request, [place])
    asked = [offer for offer in request.pending_offers if offer.resource == resource]
    filling.end_offers(ledger, incident, request, asked, "withdrawn", "cancelled")


def change_search(
    ledger: Ledger,
    person: Person,
    incident: Incident,
    request: Request,
    to: Literal["closest", "everyone", "again"],
) -> None:
    access.require_command(person, incident, "change who is asked")
    if request.hold or not request.open_places():
        raise Refused(f"Request {request.number} is {request.status}, so there is nobody to ask.")
    if to == "closest" and not (request.opposite_side or request.order.side):
        raise Refused(f"Request {request.number} already goes to the closest first.")
    ledger.record(SearchChanged(incident=incident.number, request=request.number, to=to, by=person.name))
    if to == "closest" and not request.everyone:
        _withdraw_all_but_closest(ledger, incident, request)


def _withdraw_all_but_closest(ledger: Ledger, incident: Incident, request: Request) -> None:
    farther = []
    for need in dict.fromkeys(offer.need for offer in request.pending_offers):
        candidates = ranking.rank(ledger.county, incident, request, need, ledger.now)
        askable = (c.resource for c in candidates if not c.barred or c.barred.code == "being_asked")
        closest = list(islice(askable, len(request.wanted(need))))
        farther += [o for o in request.pending_offers if o.need == need and o.resource not in closest]
    filling.end_offers(ledger, incident, request, farther, "withdrawn", "closer units are being asked")
