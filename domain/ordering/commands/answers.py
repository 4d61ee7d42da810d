"""Accepting and declining offers, on time or late, by the agency or on its behalf."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, Self

from domain.commands import IncidentCommand
from domain.events.ledger import Ledger
from domain.events.ordering import DeclineExplained
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.reasons import Reason
from domain.model.request import Offer
from domain.model.resources import Resource
from domain.model.values import Refused, Text
from domain.operations import filling
from domain.operations.answers import Acceptance, accept, drop_out
from domain.operations.assignments import assignment_at
from domain.ordering.offers import OfferGroup, Pairs, match_units, newest, not_named, open_to_units
from domain.queries import access

SENDING_PART = "sending part of the order"


class _AboutOffers(IncidentCommand):
    request: int
    offers: tuple[int, ...]

    @classmethod
    def of(cls, group: OfferGroup, **fields: Any) -> Self:
        offers = tuple(offer.number for offer in group.offers)
        return cls(incident=group.incident.number, request=group.request.number, offers=offers, **fields)

    def group(self, county: County) -> OfferGroup:
        incident = self.at(county)
        request = incident.request(self.request)
        return OfferGroup(incident, request, newest(request, map(request.offer, self.offers)))

    def permit(self, county: County, person: Person) -> None:
        for offer in self.group(county).offers:
            access.require_answer(county, person, offer.resource)


class AcceptOffers(_AboutOffers, stored_as="offer.accept"):
    units: tuple[Resource, ...] = ()
    """What goes, if they named it. Offers of units that these do not answer are declined."""
    declining: tuple[int, ...] = ()
    """The other offers, where only some are accepted and no units are named."""
    crew: int | None = None
    eta: datetime | None = None
    after_all: bool = False
    """It takes back a decline. The first answer decides, so that needs a second, deliberate tap."""

    def pairs(self, county: County) -> Pairs:
        group = self.group(county)
        return (
            match_units(county, group, self.units) if self.units else [(o, o.resource) for o in group.offers]
        )

    def unanswered(self, county: County) -> Pairs:
        answered = ("accepted",) if self.after_all else ("accepted", "declined")
        return [(offer, unit) for offer, unit in self.pairs(county) if offer.result not in answered]

    def permit(self, county: County, person: Person) -> None:
        for offer, _ in self.pairs(county):
            access.require_answer(county, person, offer.resource)

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> dict[Resource, Reason]:
        """Returns the units that must not respond, with why. Refuses if that is all of them."""
        group, pairs = self.group(ledger.county), self.unanswered(ledger.county)
        rest = (
            not_named(open_to_units(group), [offer for offer, _ in self.pairs(ledger.county)])
            if self.units
            else [group.request.offer(number) for number in self.declining]
        )
        turned_away = {}
        for offer, unit in pairs:
            answer = Acceptance(offer, unit, self.crew, self.eta)
            if reason := accept(ledger, person, incident, group.request, answer):
                turned_away[unit] = reason
        if len(turned_away) == len(pairs):
            still_open = any(offer.pending for offer, _ in pairs[:1])
            raise Refused(
                f"Do not respond to {incident.name}. {turned_away_words(turned_away)}.",
                "The offer is still open: accept with another unit, or decline." if still_open else "",
            )
        left = [offer for offer in rest if offer.pending or offer.lapsed]
        for offer in left:
            access.require_answer(ledger.county, person, offer.resource)
        _decline(ledger, person, group, left, SENDING_PART)
        return turned_away


def turned_away_words(reasons: Mapping[Resource, Reason]) -> str:
    return "; ".join(f"{unit.label}: {reason}" for unit, reason in reasons.items())


class DeclineOffers(_AboutOffers, stored_as="offer.decline"):
    reason: Text = ""

    def affected(self, county: County) -> list[Offer]:
        """Those not yet answered. Failing that, those already declined, if it gives them a reason."""
        offers = self.group(county).offers
        unanswered = [offer for offer in offers if offer.pending or offer.lapsed]
        return unanswered or [offer for offer in offers if offer.result == "declined" and self.reason]

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        _decline(ledger, person, self.group(ledger.county), self.affected(ledger.county), self.reason)


class ExplainDecline(_AboutOffers, stored_as="offer.explain_decline"):
    reason: Text

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        group = self.group(ledger.county)
        declined = [offer for offer in map(group.request.offer, self.offers) if offer.result == "declined"]
        _decline(ledger, person, group, declined, self.reason)


def _decline(
    ledger: Ledger, person: Person, group: OfferGroup, offers: Sequence[Offer], reason: Text
) -> None:
    incident, request = group.incident, group.request
    for proposal in request.proposals:
        if not proposal.outcome and any(proposal.offer == offer.number for offer in offers):
            filling.end_proposal(ledger, incident, request, proposal, f"taken back by {person.name}")
    if unanswered := [offer for offer in offers if offer.pending or offer.lapsed]:
        filling.end_offers(ledger, incident, request, unanswered, "declined", reason, person.name)
    elif offers and reason:
        ledger.record(
            DeclineExplained(
                incident=incident.number,
                request=request.number,
                offers=tuple(offer.number for offer in offers),
                reason=reason,
                by=person.name,
            )
        )


class BackOut(IncidentCommand, stored_as="offer.back_out"):
    """A unit that accepted cannot go after all."""

    resource: Resource
    reason: Text = ""

    def permit(self, county: County, person: Person) -> None:
        access.require_answer(county, person, self.resource)

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        assignment = assignment_at(incident, self.resource)
        if assignment.arrived:
            raise Refused(
                f"{self.resource.label} has checked in at {incident.name}.",
                "Ask the commander to release it.",
            )
        drop_out(ledger, person.name, incident, assignment, self.reason or "cannot go after all")
