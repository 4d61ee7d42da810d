"""Fills a place when an offer is accepted, and reopens it when the unit drops out."""

from dataclasses import dataclass
from datetime import datetime

from domain.events.ledger import Ledger
from domain.events.ordering import Proposed
from domain.model.assignment import Assignment
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.reasons import Reason
from domain.model.request import Offer, Request
from domain.model.resources import Resource
from domain.model.values import Refused, Text
from domain.operations import filling
from domain.operations.assignments import end_assignments
from domain.queries import access, suitability


@dataclass(frozen=True)
class Acceptance:
    offer: Offer
    resource: Resource
    """What goes, which need not be what was asked for."""
    crew: int | None = None
    eta: datetime | None = None


def accept(
    ledger: Ledger, person: Person, incident: Incident, request: Request, answer: Acceptance
) -> Reason | None:
    """Fills the place or puts it to the commander. Otherwise returns why the resource must not respond."""
    offer, resource = answer.offer, answer.resource
    access.require_answer(ledger.county, person, offer.resource)
    access.require_answer(ledger.county, person, resource)
    unfilled = request.open_places(offer.need)
    if not unfilled:
        return filling.no_longer_needed(request, offer.need)
    if reason := filling.why_not(ledger, incident, request, resource):
        return reason

    # The commander has made other plans after "unable to fill" or "closest instead",
    # and never asked for a unit of another type.
    expected = offer.pending or (offer.result != "withdrawn" and unfilled == request.wanted(offer.need))
    if (expected and suitability.qualified(ledger.county, resource, offer.need)) or access.may_command(
        person, incident
    ):
        filling.fill(ledger, person, incident, request, offer.need, resource, offer, answer.crew, answer.eta)
    else:
        _propose(ledger, person, incident, request, answer)
    return None


def _propose(
    ledger: Ledger, person: Person, incident: Incident, request: Request, answer: Acceptance
) -> None:
    if any(p.resource == answer.resource and not p.outcome for p in request.proposals):
        raise Refused(
            f"{answer.resource.label} is already waiting for the commander's word.",
            "Do not respond until you get orders.",
        )
    ledger.record(
        Proposed(
            incident=incident.number,
            request=request.number,
            number=len(request.proposals) + 1,
            need=answer.offer.need,
            resource=answer.resource,
            offer=answer.offer.number,
            by=person.name,
            crew=answer.crew,
            eta=answer.eta,
        )
    )


def drop_out(ledger: Ledger, by: str, incident: Incident, assignment: Assignment, reason: Text) -> None:
    """It was going and now is not, so its place is offered again."""
    resource = assignment.resource
    end_assignments(ledger, by, incident, [assignment], "dropped_out")
    if assignment.request is None:
        return
    request = incident.request(assignment.request)
    filling.reopen(ledger, incident, request, resource, reason)
    accepted = [
        offer for offer in request.offers if offer.result == "accepted" and offer.resource == resource
    ]
    filling.end_offers(ledger, incident, request, accepted[-1:], "declined", reason, by)
