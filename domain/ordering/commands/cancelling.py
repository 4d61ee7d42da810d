"""Cancelling requests, some of their places, or the units that are on their way to fill them."""

from typing import Literal

from domain.commands import IncidentCommand, by_commander
from domain.events.ledger import Ledger
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.request import Request
from domain.model.resources import Need, Resource
from domain.model.values import Refused
from domain.operations import filling
from domain.operations.requests import cancel, cancellable


class CancelRequest(IncidentCommand, stored_as="request.cancel"):
    """Units that have arrived are not cancelled: they must be released."""

    permit = by_commander("cancel")
    request: int
    only: Literal["unfilled", "unable"] | None = None

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        request = incident.request(self.request)
        places = request.open_places() if self.only else cancellable(incident, request)
        if self.only == "unable":
            places = [index for index in places if request.places[index].unable]
        cancel(ledger, person, incident, request, places)


class CancelPlaces(IncidentCommand, stored_as="request.cancel_places"):
    permit = by_commander("cancel")
    request: int
    like: Need
    count: int | None = None
    """None is all of that sort."""

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        request = incident.request(self.request)
        cancel(ledger, person, incident, request, cancellable(incident, request, self.like)[: self.count])


class CancelAllRequests(IncidentCommand, stored_as="request.cancel_all"):
    permit = by_commander("cancel")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if not (standing := cancellable_requests(incident)):
            raise Refused(f"{incident.name} has nothing on order or on the way.")
        for request in standing:
            cancel(ledger, person, incident, request)


class CancelResources(IncidentCommand, stored_as="request.cancel_resources"):
    """Cancels the place that each fills or is being asked for, so that it is the one stood down."""

    permit = by_commander("cancel")
    resources: tuple[Resource, ...]

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        coming = places_by_resource(incident)
        for resource in dict.fromkeys(self.resources):
            if resource not in coming:
                raise NotOnTheWay(resource.label, incident)
            request, place = coming[resource]
            cancel(ledger, person, incident, request, [place])
            asked = [offer for offer in request.pending_offers if offer.resource == resource]
            filling.end_offers(ledger, incident, request, asked, "withdrawn", "cancelled")


class NotOnTheWay(Refused):
    def __init__(self, name: str, incident: Incident) -> None:
        super().__init__(
            f"{name} is not on the way to {incident.name} on any request.",
            "One that has arrived goes home with: release AGENCY UNIT",
        )


def cancellable_requests(incident: Incident) -> list[Request]:
    return [request for request in incident.requests if cancellable(incident, request)]


def places_by_resource(incident: Incident) -> dict[Resource, tuple[Request, int]]:
    """The request and place of each resource that is on its way, or is being asked."""
    coming = {}
    for request in incident.requests:
        for index in cancellable(incident, request):
            if resource := request.places[index].filled_by:
                coming[resource] = (request, index)
        for index, offer in enumerate(request.pending_offers):
            earlier = sum(other.need == offer.need for other in request.pending_offers[:index])
            if places := request.wanted(offer.need)[earlier:]:
                coming[offer.resource] = (request, places[0])
    return coming
