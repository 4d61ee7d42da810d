"""Offers a request's open places, withdraws needless offers, and records who fills each place."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Literal

from domain.events.ledger import Ledger
from domain.events.ordering import (
    Filled,
    NewOffer,
    Offered,
    OffersEnded,
    PlaceReopened,
    ProposalEnded,
    RequestEvent,
    RosterPosted,
    SearchChanged,
    UnableToFill,
)
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.reasons import Reason
from domain.model.request import Offer, PassedOver, Proposal, Request
from domain.model.resources import Need, Resource
from domain.model.values import Text
from domain.operations.assignments import bottles_carried_over
from domain.operations.participants import join
from domain.queries import precedence, ranking, suitability
from domain.queries.availability import unavailable

NOBODY_ON_CHAT = "nobody there is on chat"


def settle(ledger: Ledger, incident: Incident, request: Request) -> None:
    """Makes the offers that are out match the places that are open. Doing it twice changes nothing."""
    if request.hold:
        return
    if request.pending_offers:
        _withdraw_unwanted(ledger, incident, request)
    _end_needless_proposals(ledger, incident, request)
    if any(place.open and not place.unable for place in request.places):
        _offer_open_places(ledger, incident, request)

    named = tuple(place.filled_by for place in request.live_places if place.filled_by)
    new = (r for r in named if r.key not in request.on_posted_roster and incident.assignments[r.key].active)
    if request.roster_ready and any(new):
        ledger.record(RosterPosted(incident=incident.number, request=request.number, resources=named))


def fill(
    ledger: Ledger,
    person: Person,
    incident: Incident,
    request: Request,
    need: Need,
    resource: Resource,
    offer: Offer | None,
    crew: int | None = None,
    eta: datetime | None = None,
) -> None:
    # An answer to a live offer takes the place it was offered; anything else fills a given-up place first.
    awaited = offer is not None and offer.pending
    place = min(request.open_places(need), key=lambda index: request.places[index].unable == awaited)
    ledger.record(
        Filled(
            incident=incident.number,
            request=request.number,
            place=place,
            resource=resource,
            offer=offer.number if offer else None,
            by=person.name,
            booked=suitability.begins_later(ledger.plan, request.order, ledger.now),
            crew=crew or ledger.county.crew_size(resource),
            crew_confirmed=crew is not None,
            eta=eta,
            bottles=bottles_carried_over(ledger.plan, incident, resource, ledger.now),
        )
    )
    join(ledger, incident, [p.name for p in ledger.county.answerers(resource)])


def reopen(ledger: Ledger, incident: Incident, request: Request, resource: Resource, reason: Text) -> None:
    """Reopens the place that the resource filled."""
    place = max(n for n, p in enumerate(request.places) if p.filled_by == resource and not p.cancelled)
    ledger.record(
        PlaceReopened(
            incident=incident.number, request=request.number, place=place, resource=resource, reason=reason
        )
    )


def why_not(ledger: Ledger, incident: Incident, request: Request, resource: Resource) -> Reason | None:
    later = suitability.begins_later(ledger.plan, request.order, ledger.now)
    return unavailable(ledger.county, resource, incident, later=later)


def end_offers(
    ledger: Ledger,
    incident: Incident,
    request: Request,
    offers: Sequence[Offer],
    result: Literal["declined", "no_answer", "undelivered", "withdrawn"],
    reason: Reason | Text = "",
    by: str | None = None,
) -> None:
    if offers:
        numbers = tuple(offer.number for offer in offers)
        ledger.record(
            OffersEnded(
                incident=incident.number,
                request=request.number,
                offers=numbers,
                result=result,
                reason=str(reason),
                code=reason.code if isinstance(reason, Reason) else None,
                by=by,
            )
        )


def end_proposal(
    ledger: Ledger,
    incident: Incident,
    request: Request,
    proposal: Proposal,
    outcome: Reason | str,
    *,
    approved: bool = False,
) -> None:
    ledger.record(
        ProposalEnded(
            incident=incident.number,
            request=request.number,
            number=proposal.number,
            approved=approved,
            outcome=str(outcome),
        )
    )


def no_longer_needed(request: Request, need: Need) -> Reason:
    cancelled = any(place.cancelled and place.need == need for place in request.places)
    return Reason(code="cancelled" if cancelled else "filled")


def _recipients(ledger: Ledger, incident: Incident, need: Need, resource: Resource) -> tuple[str, ...]:
    county = ledger.county
    people = county.answerers(resource)
    if resource.is_person and precedence.by_agency(county, incident, need):
        people += county.directory.officers(resource.agency)
    return reachable_for(ledger, people, resource)


def reachable_for(ledger: Ledger, people: Sequence[Person], resource: Resource) -> tuple[str, ...]:
    """Which of these people, and which agency chat, an offer of this resource is sent to."""
    county, answerers = ledger.county, list(filter(ledger.reachable, people))
    if centre := [
        p for p in answerers if p.agency != resource.agency and resource.agency in county.plan.centres
    ]:
        return tuple(person.name for person in centre)
    # A chat cannot answer, so it counts only beside someone who can.
    chats = filter(ledger.reachable, county.directory.chat_for(resource)) if answerers else ()
    return tuple(dict.fromkeys(recipient.name for recipient in (*answerers, *chats)))


def _withdraw_unwanted(ledger: Ledger, incident: Incident, request: Request) -> None:
    unwanted: dict[Reason, list[Offer]] = {}
    kept: dict[Need, int] = {}
    # Oldest first, so that it is the newer offer that goes when there is one too many.
    for offer in request.pending_offers:
        reason = why_not(ledger, incident, request, offer.resource)
        room = len(request.wanted(offer.need))
        if not reason and kept.get(offer.need, 0) >= room and not (request.everyone and room):
            reason = no_longer_needed(request, offer.need)
        if reason:
            unwanted.setdefault(reason, []).append(offer)
        else:
            kept[offer.need] = kept.get(offer.need, 0) + 1
    for reason, offers in unwanted.items():
        end_offers(ledger, incident, request, offers, "withdrawn", reason)


def _end_needless_proposals(ledger: Ledger, incident: Incident, request: Request) -> None:
    for proposal in request.proposals:
        if proposal.outcome:
            continue
        reason = why_not(ledger, incident, request, proposal.resource)
        if reason or not request.open_places(proposal.need):
            end_proposal(
                ledger, incident, request, proposal, reason or no_longer_needed(request, proposal.need)
            )


def _crew_is_asked(ledger: Ledger, resource: Resource, asked: Sequence[Resource]) -> Reason | None:
    mate = next((mate for mate in ledger.county.crew_mates(resource) if mate in asked), None)
    return Reason(code="crew_being_asked", about=mate.name) if mate else None


def _offer_open_places(ledger: Ledger, incident: Incident, request: Request) -> None:
    new: list[NewOffer] = []
    passed: list[PassedOver] = []
    unable: list[int] = []
    needs = dict.fromkeys(place.need for place in request.places if place.open and not place.unable)
    # The narrowest need chooses first, or "an engine" could take the only Type 3.
    for need in sorted(needs, key=lambda n: (n.unit is None, n.agency is None, len(n.types) or 99)):
        wanted = request.wanted(need)
        short = len(wanted) - sum(offer.need == need for offer in request.pending_offers)
        if short <= 0 and not request.everyone:
            continue
        asked = [(offer.need, offer.resource) for offer in new if offer.recipients]
        one_each = precedence.by_agency(ledger.county, incident, need)
        for candidate in ranking.rank(ledger.county, incident, request, need, ledger.now, asked):
            resource = candidate.resource
            out = [*(o.resource for o in request.pending_offers), *(o.resource for o in new)]
            barred = candidate.barred or _crew_is_asked(ledger, resource, out)
            if one_each and any(o.need == need and o.resource.agency == resource.agency for o in new):
                barred = barred or Reason(code="one_each")
            if barred:
                passed.append(PassedOver(resource=resource, reason=barred))
            elif not any(offer.resource == resource for offer in new):
                source = ledger.plan.suppliers.get(resource.agency)
                minutes = source.answer_minutes if source else None
                new.append(
                    NewOffer(
                        number=len(request.offers) + len(new) + 1,
                        need=need,
                        resource=resource,
                        why=candidate.why,
                        by_list=candidate.by_list,
                        uncovers=candidate.uncovers,
                        recipients=_recipients(ledger, incident, need, resource),
                        time_allowed=timedelta(minutes=minutes) if minutes else None,
                    )
                )
                short -= bool(new[-1].recipients)
                passed += candidate.kept_back
            if short <= 0 and not request.everyone:
                break
        if short > 0:
            unable += wanted[-short:]

    ids = {"incident": incident.number, "request": request.number}
    if new:
        timing = ledger.plan.timing
        ledger.record(
            Offered(
                **ids,
                offers=tuple(new),
                passed_over=tuple(passed),
                deliver_by=ledger.now + timedelta(minutes=timing.delivery_minutes),
                time_allowed=timing.to_answer(request.order.mode),
            )
        )
        unreachable = [request.offer(offer.number) for offer in new if not offer.recipients]
        end_offers(ledger, incident, request, unreachable, "undelivered", NOBODY_ON_CHAT)
    if unable:
        repeat = not new and _just_retried(ledger, incident, request)
        ledger.record(
            UnableToFill(**ids, places=tuple(unable), passed_over=() if new else tuple(passed), repeat=repeat)
        )


def _just_retried(ledger: Ledger, incident: Incident, request: Request) -> bool:
    """Whether nothing else has happened to the request in this turn."""
    ids = incident.number, request.number
    own = [e for e in ledger.events if isinstance(e, RequestEvent) and (e.incident, e.request) == ids]
    return len(own) == 1 and isinstance(own[0], SearchChanged) and own[0].to != "closest"
