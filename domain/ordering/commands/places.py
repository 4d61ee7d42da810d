"""Filling a place on someone's word: the commander's for a late or unlike unit, or a coordinator's."""

from datetime import datetime

from domain.commands import IncidentCommand, by_commander, by_coordinator
from domain.events.ledger import Ledger
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.values import Refused
from domain.operations import filling
from domain.operations.assignments import mark_ready_when_sent
from domain.queries import suitability


class SettleProposal(IncidentCommand, stored_as="proposal.settle"):
    permit = by_commander("approve a unit")
    request: int
    proposal: int
    approve: bool

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        request = incident.request(self.request)
        if not 0 < self.proposal <= len(request.proposals):
            raise Refused(f"Request {request.number} has no such unit to approve.")
        proposal = request.proposals[self.proposal - 1]
        unit = proposal.resource
        if proposal.outcome:
            raise Refused(f"{unit.label} is already settled: {proposal.outcome}.")
        outcome = f"approved by {person.name}" if self.approve else f"not needed, says {person.name}"
        filling.end_proposal(ledger, incident, request, proposal, outcome, approved=self.approve)
        if self.approve:
            offer = request.offer(proposal.offer) if proposal.offer else None
            offer = offer if offer and offer.result != "accepted" else None
            filling.fill(
                ledger, person, incident, request, proposal.need, unit, offer, proposal.crew, proposal.eta
            )


class FillByHand(IncidentCommand, stored_as="place.fill_by_hand"):
    as_typed = ("agency", "name")
    permit = by_coordinator("fill a place by hand")
    request: int
    resource: Resource
    crew: int | None = None
    eta: datetime | None = None

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        request, resource = incident.request(self.request), self.resource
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
            mark_ready_when_sent(ledger, person.name, incident, resource)
        asked = [
            o for o in request.offers if o.resource == resource and o.result != "accepted" and o.need in needs
        ]
        offer = asked[-1] if asked else None
        need = offer.need if offer else need
        filling.fill(ledger, person, incident, request, need, resource, offer, self.crew, self.eta)
