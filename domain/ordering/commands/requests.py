"""Placing a request, changing its size, and changing who is asked for it."""

from datetime import datetime
from itertools import islice
from typing import Literal

from domain.commands import IncidentCommand, by_commander
from domain.events.ledger import Ledger
from domain.events.ordering import FormsUp, SearchChanged
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.request import Item, Order, Request
from domain.model.resources import Need
from domain.model.values import Frozen, Refused, Text
from domain.operations import filling, requests
from domain.queries import access, ranking

Search = Literal["closest", "everyone", "again"]


class Total(Frozen):
    """As in "4 tenders total". It is of a need, or of the package with that name."""

    of: Need | str
    count: int


class OrderResources(IncidentCommand, stored_as="request.place"):
    """Each order becomes a request."""

    as_typed = ("number", "designator")
    permit = by_commander("order")
    orders: tuple[Order, ...]
    totals: tuple[Total, ...] = ()
    """`orders` ask for these in full. Its responder takes off what the incident has by then."""
    more: bool = False
    """It was said to be on top of earlier orders, so it is no repeat of one."""
    typed: Text = ""
    """The line that gave it, for a question about it to quote."""
    message: str = ""
    """The chat message that gave it, so that an edit to that message can be followed."""

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> list[int]:
        """Returns the numbers of the new requests."""
        before = len(incident.requests)
        requests.place(ledger, person, incident, self.orders, self.message)
        return [request.number for request in incident.requests[before:]]


class AddToRequest(IncidentCommand, stored_as="request.add"):
    permit = by_commander("order")
    request: int
    items: tuple[Item, ...]

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        requests.add(ledger, person, incident, incident.request(self.request), self.items)


class ResizeRequest(IncidentCommand, stored_as="request.resize"):
    """Adds or cancels places, until the request has `count` for that need."""

    permit = by_commander("order")
    request: int
    need: Need
    count: int

    def change(self, request: Request) -> int:
        return self.count - sum(place.need == self.need for place in request.live_places)

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        request = incident.request(self.request)
        if (change := self.change(request)) > 0:
            requests.add(ledger, person, incident, request, [Item(need=self.need, count=change)])
        else:
            places = requests.cancellable(incident, request, self.need)
            requests.cancel(ledger, person, incident, request, places[:-change])


class ChangeSearch(IncidentCommand, stored_as="request.change_search"):
    permit = by_commander("change who is asked")
    request: int
    to: Search

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        request = incident.request(self.request)
        if request.hold or not request.open_places():
            raise Refused(f"Request {request.number} is {request.status}, so there is nobody to ask.")
        if self.to == "closest" and not (request.opposite_side or request.order.side):
            raise Refused(f"Request {request.number} already goes to the closest first.")
        ledger.record(
            SearchChanged(incident=incident.number, request=request.number, to=self.to, by=person.name)
        )
        if self.to == "closest" and not request.everyone:
            _withdraw_all_but_closest(ledger, incident, request)


def _withdraw_all_but_closest(ledger: Ledger, incident: Incident, request: Request) -> None:
    farther = []
    for need in dict.fromkeys(offer.need for offer in request.pending_offers):
        candidates = ranking.rank(ledger.county, incident, request, need, ledger.now)
        askable = (c.resource for c in candidates if not c.barred or c.barred.code == "being_asked")
        closest = list(islice(askable, len(request.wanted(need))))
        farther += [o for o in request.pending_offers if o.need == need and o.resource not in closest]
    filling.end_offers(ledger, incident, request, farther, "withdrawn", "closer units are being asked")


class SetFormUpTime(IncidentCommand, stored_as="request.set_form_up_time"):
    """When a strike team or task force assembles. Its leader may set that, as command may."""

    request: int
    when: datetime

    def permit(self, county: County, person: Person) -> None:
        incident = self.at(county)
        if not access.leads(person, incident.request(self.request)):
            access.require_command(person, incident, "set when a team forms up")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        report_at = incident.request(self.request).order.report_at
        if report_at and self.when > report_at:
            raise Refused("That is after the time at which the team must report.", "Give an earlier time.")
        ledger.record(FormsUp(incident=incident.number, request=self.request, when=self.when, by=person.name))
