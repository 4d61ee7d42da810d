"""Accepting and declining, on time or late, by the agency or on its behalf."""

from collections.abc import Sequence
from datetime import datetime

from domain.events.ledger import Ledger
from domain.events.ordering import DeclineExplained
from domain.model.assignment import Assignment
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.request import Offer, Request
from domain.model.resources import Resource
from domain.model.values import Refused, Text
from domain.operations import filling
from domain.operations.answers import drop_out
from domain.operations.assignments import wake
from domain.queries import access, suitability

SENDING_PART = "sending part of the order"


def rule_on(
    ledger: Ledger, person: Person, incident: Incident, request: Request, number: int, *, approve: bool
) -> None:
    access.require_command(person, incident, "approve a unit")
    if not 0 < number <= len(request.proposals):
        raise Refused(f"Request {request.number} has no such unit to approve.")
    proposal = request.proposals[number - 1]
    if proposal.outcome:
        raise Refused(f"{proposal.resource.label} is already settled: {proposal.outcome}.")
    outcome = f"approved by {person.name}" if approve else f"not needed, says {person.name}"
    filling.end_proposal(ledger, incident, request, proposal, outcome, approved=approve)
    if approve:
        offer = request.offer(proposal.offer) if proposal.offer else None
        offer = offer if offer and offer.result != "accepted" else None
        filling.fill(
            ledger,
            person,
            incident,
            request,
            proposal.need,
            proposal.resource,
            offer,
            proposal.crew,
            proposal.eta,
        )


def decline(
    ledger: Ledger,
    person: Person,
    incident: Incident,
    request: Request,
    offers: Sequence[Offer],
    reason: Text,
) -> None:
    for offer in offers:
        access.require_answer(ledger.county, person, offer.resource)
    fresh = [offer for offer in offers if offer.pending or offer.lapsed]
    earlier = tuple(offer.number for offer in offers if offer.result == "declined")
    for proposal in request.proposals:
        if not proposal.outcome and any(proposal.offer == offer.number for offer in offers):
            filling.end_proposal(ledger, incident, request, proposal, f"taken back by {person.name}")
    filling.end_offers(ledger, incident, request, fresh, "declined", reason, person.name)
    if earlier and reason and not fresh:
        ledger.record(
            DeclineExplained(
                incident=incident.number,
                request=request.number,
                offers=earlier,
                reason=reason,
                by=person.name,
            )
        )


def back_out(
    ledger: Ledger, person: Person, incident: Incident, assignment: Assignment, reason: Text
) -> None:
    access.require_answer(ledger.county, person, assignment.resource)
    if assignment.arrived:
        raise Refused(
            f"{assignment.resource.label} has checked in at {incident.name}.",
            "Ask the commander to release it.",
        )
    drop_out(ledger, person.name, incident, assignment, reason)


def fill_by_hand(
    ledger: Ledger,
    person: Person,
    incident: Incident,
    request: Request,
    resource: Resource,
    crew: int | None = None,
    eta: datetime | None = None,
) -> None:
    access.require_coordinator(person, "fill a place by hand")
    if request.hold:
        raise Refused(
            f"Request {request.number} is held for approval.", f"First: approve request {request.number}"
        )
    needs = [request.places[index].need for index in request.open_places()]
    # The coordinator may override the type or qualification, but an engine is never a tender.
    same_kind = [need for need in needs if need.kind == resource.kind]
    if not same_kind:
        raise Refused(
            f"Request {request.number} has no open place for {resource.label}, so nothing was filled.",
            f"To see what is open, type: roster {request.number}",
        )
    need = min(same_kind, key=lambda n: not suitability.qualified(ledger.county, resource, n))

    here = incident.assignments.get(resource.key)
    if not (here and here.active and here.request is None):
        reason = filling.why_not(ledger, incident, request, resource)
        if reason and reason.code not in ("busy", "crew_elsewhere"):
            raise Refused(f"{resource.label} is {reason}.", "Free it first, or name another unit.")
        wake(ledger, person.name, incident, resource)
    asked = [
        o for o in request.offers if o.resource == resource and o.result != "accepted" and o.need in needs
    ]
    offer = asked[-1] if asked else None
    filling.fill(ledger, person, incident, request, offer.need if offer else need, resource, offer, crew, eta)
