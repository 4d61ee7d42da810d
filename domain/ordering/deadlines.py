"""The deadlines of offers, proposals and bookings, and what is done when each passes."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial

from domain.events.ledger import Deadline, Ledger
from domain.events.ordering import (
    OffersStalled,
    ProposalEscalated,
    Reminded,
)
from domain.events.units import BookingBegan
from domain.model.assignment import Assignment
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.request import Offer, Proposal, Request
from domain.model.values import AUTOMATIC
from domain.operations import filling
from domain.operations.answers import drop_out
from domain.queries import ranking
from domain.queries.availability import is_free, status_of

PROPOSAL_LIFE = timedelta(minutes=15)
STALL = timedelta(minutes=5)
"""Between calls to the coordinator about an offer that an outage is holding up."""
LONGEST_STALL = timedelta(minutes=30)


def ordering_deadlines(county: County) -> Iterator[Deadline]:
    timing = county.plan.timing
    for incident, request in county.working_requests():
        if pending := request.pending_offers:
            yield Deadline(
                min(map(_due_at, pending)), partial(_offers_due, incident=incident, request=request)
            )
        for proposal in request.proposals:
            if not proposal.outcome:
                wait = PROPOSAL_LIFE if proposal.escalated else timedelta(minutes=timing.question_minutes)
                act = partial(_proposal_due, incident=incident, request=request, proposal=proposal)
                yield Deadline(proposal.made_at + wait, act)
    for incident in county.open_incidents:
        for assignment in incident.active_assignments:
            if assignment.booked and assignment.request:
                report_at = incident.request(assignment.request).order.report_at or assignment.since
                begins = report_at - timedelta(minutes=timing.planned_lead_minutes)
                yield Deadline(begins, partial(_begin_booking, incident=incident, assignment=assignment))


def _due_at(offer: Offer) -> datetime:
    """The delivery deadline, then a reminder at half time, then the answer deadline."""
    if offer.delivered_at is None:
        return offer.deliver_by
    return offer.delivered_at + offer.time_allowed / (1 if offer.reminded else 2)


def _offers_due(ledger: Ledger, incident: Incident, request: Request) -> None:
    due = [offer for offer in request.pending_offers if _due_at(offer) <= ledger.now]
    unsent = [offer for offer in due if offer.delivered_at is None]
    silent = [offer for offer in due if offer.answer_by(ledger.now) <= ledger.now]
    if stalled := [offer for offer in unsent if _must_wait(ledger, incident, request, offer)]:
        ledger.record(
            OffersStalled(
                incident=incident.number,
                request=request.number,
                offers=tuple(offer.number for offer in stalled),
                deliver_by=ledger.now + STALL,
            )
        )
    unsent = [offer for offer in unsent if offer not in stalled]
    filling.end_offers(ledger, incident, request, unsent, "undelivered", "the message did not get through")
    # Silence during an outage is not the agency's fault, and so must not cost it a rotation place.
    by_outage: dict[str | None, list[Offer]] = {}
    for offer in silent:
        outage = ledger.county.outages.since(offer.delivered_at or ledger.now, _people(ledger.county, offer))
        by_outage.setdefault(outage, []).append(offer)
    for outage, offers in by_outage.items():
        reason = f"{outage.title()} was down, so an answer may have been lost" if outage else ""
        filling.end_offers(
            ledger, incident, request, offers, "undelivered" if outage else "no_answer", reason
        )
    if halfway := tuple(offer.number for offer in due if offer.pending and offer.delivered_at):
        ledger.record(Reminded(incident=incident.number, request=request.number, offers=halfway))


def _people(county: County, offer: Offer) -> list[Person]:
    return [person for name in offer.recipients if (person := county.directory.recipient(name))]


def _must_wait(ledger: Ledger, incident: Incident, request: Request, offer: Offer) -> bool:
    """Moving on to others who are just as cut off would use up the list and reach nobody."""
    county = ledger.county
    if not county.outages.cut_off(_people(county, offer)) or ledger.now >= offer.made_at + LONGEST_STALL:
        return False
    return not any(
        not candidate.barred
        and any(map(ledger.reachable, people := county.answerers(candidate.resource)))
        and not county.outages.cut_off(people)
        for candidate in ranking.rank(county, incident, request, offer.need, ledger.now)
    )


def _proposal_due(ledger: Ledger, incident: Incident, request: Request, proposal: Proposal) -> None:
    if ledger.now >= proposal.made_at + PROPOSAL_LIFE:
        filling.end_proposal(ledger, incident, request, proposal, "nobody approved it in time")
    else:
        ledger.record(
            ProposalEscalated(incident=incident.number, request=request.number, number=proposal.number)
        )


def _begin_booking(ledger: Ledger, incident: Incident, assignment: Assignment) -> None:
    status = status_of(ledger.county, assignment.resource, incident)
    if is_free(ledger.county, assignment.resource, incident):
        ledger.record(BookingBegan(incident=incident.number, resource=assignment.resource))
    else:
        elsewhere = ledger.county.commitment_of(assignment.resource, incident)
        reason = f"still committed to {elsewhere[0].name}" if elsewhere else status.replace("_", " ")
        drop_out(ledger, AUTOMATIC, incident, assignment, reason)
