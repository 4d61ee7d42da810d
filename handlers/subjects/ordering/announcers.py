"""Tells agencies, the room and the coordinators as a request is placed, offered, answered and filled."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from domain.events import ordering
from domain.model.incident import Incident
from domain.model.request import Offer, Place, Request
from domain.model.resources import Need
from domain.model.values import AUTOMATIC
from handlers.dialogue.registry import announces, button
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.recipients import crews_of, people_of
from handlers.messages.wording import because, contact_of, counted, in_place, present
from handlers.subjects.ordering.cards.after_answer import party
from handlers.subjects.ordering.cards.failed_offers import silences
from handlers.subjects.ordering.cards.offer import outcome_line, pack, sends_own
from handlers.subjects.ordering.cards.request import answerer, place_line, progress, waiting_lines

E = TypeVar("E", bound=ordering.RequestEvent)
_THRESHOLD_WORDS = {
    "strike_teams": "now has {} mutual-aid strike teams on order",
    "single_resources": "now has {} single mutual-aid resources on order",
    "kinds": "is complex: {} kinds of resource are on order",
}


def _request_of(turn: Turn, event: ordering.RequestEvent | ordering.Filled) -> tuple[Incident, Request]:
    incident = turn.county.incidents[event.incident]
    return incident, incident.request(event.request)


def _live(kind: str, event: ordering.RequestEvent | ordering.Filled, about: str = "") -> Live:
    return Live(kind, event.incident, event.request, about)


def _in_thread(
    event: ordering.RequestEvent | ordering.Filled, card: Card | Live, *, sender: bool = False
) -> Notice:
    return Notice(card, event.incident, room=True, under=_live("request", event), quiet=True, sender=sender)


def _in_this_turn(turn: Turn, event: ordering.RequestEvent, kind: type[E]) -> list[E]:
    """What else of that kind happened to the same request in this turn."""
    ids = event.incident, event.request
    return [e for e in turn.events if isinstance(e, kind) and (e.incident, e.request) == ids]


def _waiting_on(incident: Incident, request: Request) -> tuple[str, ...]:
    return tuple(dict.fromkeys(present(incident.commander, request.by)))


def _recipients(offers: Sequence[Offer]) -> list[str]:
    return list(dict.fromkeys(name for offer in offers for name in offer.recipients))


@announces(ordering.Requested)
def _requested(turn: Turn, event: ordering.Requested) -> Iterator[Notice]:
    commander = turn.county.incidents[event.incident].commander
    read_back = Live("request", event.incident, event.request)
    yield Notice(read_back, sender=True, room=True, alert=turn.others(commander))


@announces(ordering.PlacesAdded)
def _added(turn: Turn, event: ordering.PlacesAdded) -> Iterator[Notice]:
    yield _amended(turn, event, f"added {counted(turn.plan, event.needs)} to")


@announces(ordering.PlacesCancelled)
def _cancelled(turn: Turn, event: ordering.PlacesCancelled) -> Iterator[Notice]:
    incident, request = _request_of(turn, event)
    if incident.open:
        places = (request.places[index] for index in event.places)
        needs = counted(turn.plan, (_as_named(place) for place in places))
        yield _amended(turn, event, f"cancelled {needs} on")


def _as_named(place: Place) -> Need:
    return Need.of(place.filled_by) if place.filled_by and not place.filled_by.is_person else place.need


def _amended(turn: Turn, event: ordering.PlacesAdded | ordering.PlacesCancelled, did: str) -> Notice:
    incident, request = _request_of(turn, event)
    now = counted(turn.plan, (place.need for place in request.live_places))
    card = Card(
        f"{event.by} {did} {incident.name} request {request.number}",
        (
            f"It is now for {now}: {progress(request)}." if now else "The whole request is cancelled.",
            *waiting_lines(turn.view, request),
        ),
    )
    return Notice(
        card,
        event.incident,
        room=True,
        sender=event.by != AUTOMATIC,
        under=_live("request", event),
        alert=turn.others(incident.commander),
    )


@announces(ordering.SearchChanged)
def _search_changed(turn: Turn, event: ordering.SearchChanged) -> Iterator[Notice]:
    incident, request = _request_of(turn, event)
    how = {"closest": "closest first", "everyone": "everyone is asked", "again": "trying again"}[event.to]
    in_vain = any(unable.repeat for unable in _in_this_turn(turn, event, ordering.UnableToFill))
    card = Card(
        f"{incident.name} request {request.number}: "
        + ("still unable to fill, with nobody new to ask" if in_vain else how),
        waiting_lines(turn.view, request),
        footer=f"By {event.by}",
    )
    yield replace(_in_thread(event, card, sender=True), quiet=not in_vain)


@announces(ordering.Offered)
def _offered(turn: Turn, event: ordering.Offered) -> Iterator[Notice]:
    request = _request_of(turn, event)[1]
    for name in _recipients([request.offer(offer.number) for offer in event.offers]):
        card = _live("offer", event, name)
        yield Notice(card, people=(name,), urgent=True, newest_offer=event.offers[-1].number)


@announces(ordering.Reminded)
def _reminded(turn: Turn, event: ordering.Reminded) -> Iterator[Notice]:
    request = _request_of(turn, event)[1]
    for name in _recipients([request.offer(number) for number in event.offers]):
        yield Notice(_live("reminder", event, name), people=(name,), urgent=True)


@announces(ordering.OffersEnded)
def _offers_ended(turn: Turn, event: ordering.OffersEnded) -> Iterator[Notice]:
    incident, request = _request_of(turn, event)
    offers = [request.offer(number) for number in event.offers]
    if event.result == "withdrawn":
        for name in _recipients(offers):
            first, *rest = (outcome_line(turn.view, request, o, name) for o in offers if name in o.recipients)
            card = Card(f"{incident.name}, {first}", tuple(rest), footer=f"Request {request.number}")
            yield Notice(card, incident.number, people=(name,), urgent=True)
        return

    timeouts = [offer for offer in request.offers if offer.lapsed and offer.recipients]
    first_timeout = timeouts and all(offer.ended_at == turn.now for offer in timeouts)
    delayed = event.result != "declined" and first_timeout and request.pending_offers
    told_anyway = delayed or _in_this_turn(turn, event, ordering.UnableToFill)
    by_party = defaultdict(list)
    for offer in offers:
        by_party[answerer(offer.resource)].append(offer)
    for theirs in by_party.values():
        ended = _live("setback", event, pack(theirs))
        if event.result != "no_answer":
            urgent = event.result == "undelivered"
            yield Notice(ended, people=turn.others(*turn.coordinators), urgent=urgent)
        # Any like unit will do for most places. Whoever ordered this one by name is not getting it.
        named = any(offer.need.agency == offer.resource.agency for offer in theirs)
        alert = turn.others(*_waiting_on(incident, request)) if named and not told_anyway else ()
        yield replace(_in_thread(event, ended), alert=alert)
    if event.result == "no_answer":
        for number in {group[0].number for group in silences(request)} & {*event.offers}:
            silence = _live("silence", event, str(number))
            yield Notice(silence, people=turn.others(*turn.coordinators))
        for name in _recipients(offers):
            yield Notice(_live("offer", event, name), people=(name,))
    if event.result == "declined" and turn.sender and turn.sender.coordinates:
        # Their answer came by radio, so this is all that they see of it.
        told = turn.others(*_recipients(offers))
        yield Notice(_live("declined", event, pack(offers)), people=told, quiet=True)

    if delayed:
        yield Notice(_live("delay", event), room=True, alert=_waiting_on(incident, request))


@announces(ordering.DeclineExplained)
def _explained(turn: Turn, event: ordering.DeclineExplained) -> Iterator[Notice]:
    offer = _request_of(turn, event)[1].offer(event.offers[0])
    card = Card(f"{answerer(offer.resource)} declined request {event.request} because: {event.reason}")
    yield _in_thread(event, card)


@announces(ordering.Filled)
def _filled(turn: Turn, event: ordering.Filled) -> Iterator[Notice]:
    incident, request = _request_of(turn, event)
    resource = event.resource
    people = people_of(turn.county, [resource])
    own = sends_own(turn.view, incident, request, event.by) and event.offer is not None
    told = tuple(name for name in people if not (own and name == event.by))
    yield Notice(_live("orders", event, party(resource)), people=told, urgent=True)
    on_behalf = event.by not in people
    did = "is assigned by hand" if event.offer is None else "accepted"
    lines = present(
        f"Recorded by {event.by} for {answerer(resource)}." if on_behalf else None,
        None if people else "They are not on chat: give them their orders by radio or phone.",
    )
    card = Card(
        f"{resource.label} {did}. {incident.name} request {request.number}: {progress(request)}", lines
    )
    # With nothing more to ask them, an edit would be their only answer.
    yield _in_thread(event, card, sender=on_behalf or bool(own and event.crew_confirmed and event.eta))
    for offer in request.offers:
        if offer.number == event.offer and offer.delivered_at and offer.answer_by(turn.now) < turn.now:
            yield Notice(card, incident.number, people=turn.others(*turn.coordinators), quiet=True)


@announces(ordering.PlaceReopened)
def _reopened(turn: Turn, event: ordering.PlaceReopened) -> Iterator[Notice]:
    incident, request = _request_of(turn, event)
    card = Card(
        f"{event.resource.label} is NOT COMING to {incident.name}{because(event.reason)}",
        (f"Request {request.number}: {progress(request)}.", *waiting_lines(turn.view, request)),
    )
    yield Notice(card, incident.number, room=True, alert=_waiting_on(incident, request))


@announces(ordering.UnableToFill)
def _unable(turn: Turn, event: ordering.UnableToFill) -> Iterator[Notice]:
    incident, request = _request_of(turn, event)
    alert = (*_waiting_on(incident, request), *turn.coordinators)
    if not event.repeat:
        card = _live("unable", event, str(request.unable_reports))
        yield Notice(card, room=True, alert=alert)


@announces(ordering.RosterPosted)
def _roster(turn: Turn, event: ordering.RosterPosted) -> Iterator[Notice]:
    incident, request = _request_of(turn, event)
    yield Notice(_live("roster", event), room=True, alert=_waiting_on(incident, request))


@announces(ordering.Proposed)
def _proposed(turn: Turn, event: ordering.Proposed) -> Iterator[Notice]:
    incident = _request_of(turn, event)[0]
    deciders = (incident.commander,) if incident.commander else turn.coordinators
    yield Notice(_live("proposal", event, str(event.number)), people=deciders, urgent=True)
    card = Card(f"{event.resource.label}: the commander is being asked. Do not respond until you get orders.")
    yield Notice(card, event.incident, sender=True)


@announces(ordering.ProposalEscalated)
def _proposal_escalated(turn: Turn, event: ordering.ProposalEscalated) -> Iterator[Notice]:
    yield Notice(_live("proposal", event, str(event.number)), people=turn.coordinators, urgent=True)


@announces(ordering.ProposalEnded)
def _proposal_ended(turn: Turn, event: ordering.ProposalEnded) -> Iterator[Notice]:
    incident, request = _request_of(turn, event)
    proposal = request.proposals[event.number - 1]
    assignment = incident.assignments.get(proposal.resource.key)
    if not (event.approved or (assignment and assignment.active)):
        card = Card(f"{incident.name}, {proposal.resource.label}: {event.outcome}. Do not respond.")
        yield Notice(
            card,
            event.incident,
            people=(*people_of(turn.county, [proposal.resource]), proposal.by),
            urgent=True,
        )


@announces(ordering.FormsUp)
def _forms_up(turn: Turn, event: ordering.FormsUp) -> Iterator[Notice]:
    incident, request = _request_of(turn, event)
    members = (a.resource for a in incident.active_assignments if a.request == request.number)
    card = Card(
        f"{request.designator} forms up at {turn.view.time(event.when)}",
        (place_line(turn.view, incident, request),),
        footer=f"Set by {event.by}",
    )
    yield Notice(
        card,
        incident.number,
        sender=True,
        room=True,
        alert=turn.others(*crews_of(turn.county, incident, members)),
    )


@announces(ordering.ThresholdPassed)
def _threshold_passed(turn: Turn, event: ordering.ThresholdPassed) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    passed = _THRESHOLD_WORDS[event.threshold].format(event.count)
    card = Card(
        f"Coordinator notification: {in_place(incident)} {passed}",
        (f"Commander: {contact_of(turn.view, incident.commander)}",),
        buttons=(button("Board", "board", incident.number),),
    )
    yield Notice(card, incident.number, people=turn.approvers, urgent=True)
