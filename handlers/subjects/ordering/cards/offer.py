"""The offer that an agency or person is sent, with its reminder and its buttons."""

import re
from collections.abc import Sequence
from dataclasses import replace

from domain.model.incident import Incident
from domain.model.request import Offer, Request
from domain.model.resources import Need, Resource
from domain.ordering.offers import answerable, still_open, substitutes
from handlers.dialogue import button_data
from handlers.dialogue.registry import button, draw, live
from handlers.messages.cards import Button, Card
from handlers.messages.notices import Live
from handlers.messages.outside_wording import terms_lines
from handlers.messages.wording import (
    View,
    because,
    counted,
    detail_lines,
    dotted,
    in_place,
    listed,
    position_line,
    present,
    real_or_drill,
    sort_of,
)
from handlers.subjects.ordering.cards.request import (
    FORM_AT_SCENE,
    manpower_line,
    only_aircraft,
    place_line,
    request_of,
    source_lines,
)

MOST_PART_BUTTONS = 4


def offers_to(request: Request, recipient: str) -> list[Offer]:
    """The newest offer of each resource that went to this recipient."""
    return list({o.resource.key: o for o in request.offers if recipient in o.recipients}.values())


def asked_for(view: View, offer: Offer, recipient: str = "") -> str:
    if not offer.resource.is_person:
        return offer.resource.name
    name = "you" if offer.resource.name == recipient else offer.resource.name
    return f"{name} as {sort_of(view.plan, offer.need)}"


def _kind_asked(offer: Offer) -> Need:
    """The need without its agency or unit, so that like offers are counted together."""
    return Need(kind=offer.need.kind, types=offer.need.types, position=offer.need.position)


def outcome_line(view: View, request: Request, offer: Offer, recipient: str) -> str:
    by = (
        f" by {offer.answered_by} at {view.time(offer.ended_at)}"
        if offer.answered_by and offer.ended_at
        else ""
    )
    proposal = next((p for p in reversed(request.proposals) if p.offer == offer.number), None)
    if offer.result == "accepted":
        cancelled = not any(place.filled_by == offer.resource for place in request.live_places)
        outcome = "cancelled. Do not respond." if cancelled else f"accepted{by}."
    elif proposal and not proposal.outcome:
        outcome = "waiting for the commander. Do not respond until you get orders."
    elif offer.result == "declined":
        outcome = f"declined{by}{because(offer.reason)}. Do not respond."
    elif offer.result == "withdrawn" and offer.reason_code == "committed":
        outcome = f"{offer.reason}. Do not respond to this request."
    else:
        outcome = (
            f"no longer needed{because(offer.reason if offer.result == 'withdrawn' else '')}. Do not respond."
        )
    return f"{asked_for(view, offer, recipient)}: {outcome}"


def _is_own(view: View, incident: Incident, recipient: str, resource: Resource) -> bool:
    person = view.county.people.get(recipient)
    theirs = person is not None and person.agency == resource.agency and not resource.is_person
    return theirs and recipient in incident.commanders


def sends_own(view: View, incident: Incident, request: Request, recipient: str) -> bool:
    """A commander who accepted for their own units is sent no orders: the offer turns into them."""
    offers = offers_to(request, recipient)
    accepted = [offer for offer in offers if offer.result == "accepted"]
    return (
        bool(accepted)
        and not answerable(request, offers)
        and all(_is_own(view, incident, recipient, o.resource) for o in offers)
        and all(offer.answered_by == recipient for offer in accepted)
    )


@live("offer")
def offer_card(view: View, key: Live) -> Card:
    incident, request = request_of(view, key)
    offers = offers_to(request, key.about)
    running = answerable(request, offers) if incident.open else []
    outcomes = [
        outcome_line(view, request, o, key.about)
        for o in offers
        if not (incident.open and still_open(request, o))
    ]
    if sends_own(view, incident, request, key.about):
        orders = draw(view, replace(key, kind="orders", about=offers[0].resource.agency))
        staying = (outcome_line(view, request, o, key.about) for o in offers if o.result != "accepted")
        return replace(orders, lines=(*orders.lines, *staying))
    if not running:
        latest, *rest = reversed(outcomes)
        return Card(f"{incident.name}, {latest}", tuple(rest), footer=f"Request {request.number}")

    what = listed(asked_for(view, offer, key.about) for offer in running)
    if running[0].pending:
        deadline = view.time(min(offer.answer_by(view.now) for offer in running))
        when = f" for {view.time(request.order.report_at)}" if request.order.report_at else ""
        first = running[0]
        alone = first.resource.is_person and len(running) == 1 and first.resource.name == key.about
        own = _is_own(view, incident, key.about, first.resource)
        sourced = first.resource.agency in view.plan.suppliers
        asking = (
            f"Can you go as {sort_of(view.plan, first.need)}"
            if alone
            else f"Ask {first.resource.agency} for {counted(view.plan, map(_kind_asked, running))}"
            if sourced
            else f"{first.resource.agency}{' (your own)' if own else ''}: send {what}"
        )
        title = f"{asking}{', to go' if sourced else ''} to {in_place(incident)}{when}? Answer by {deadline}"
        state = "Everyone is being asked: the first to accept goes." if request.everyone else None
    else:
        cause = "Time ran out" if running[0].result == "no_answer" else "This reached you late"
        title = f"{cause} on {what} for {incident.name}. Do not respond without orders."
        others = "Others are being asked. " if request.wanted(running[0].need) else ""
        state = f"{others}You can still accept while the place is open."
    needs = counted(view.plan, map(_kind_asked, running))
    return Card(
        title,
        present(
            real_or_drill(view, incident),
            state,
            dotted(
                "INITIAL ATTACK"
                if request.order.mode == "initial_attack" and not incident.destination
                else None,
                needs + (f" for a {request.order.package}" if request.order.package else "")
                if request.order.package or any(offer.need.types for offer in running)
                else None,
            ),
            *detail_lines(incident, "size_up", "substance"),
            manpower_line(view, (offer.resource for offer in running)),
            *terms_lines(view, incident, request, running),
            *(source_lines(view, request) if running[0].resource.agency in view.plan.suppliers else ()),
            FORM_AT_SCENE if request.order.form_at_scene else None,
            place_line(view, incident, request)
            if request.order.report_to or not only_aircraft(view, [offer.need.kind for offer in running])
            else None,
            position_line(incident),
            f"Note: {request.order.note}" if request.order.note else None,
            *outcomes,
        ),
        footer=f"Request {request.number}, from {request.by}",
        buttons=answer_buttons(view, incident, request, running),
    )


def answer_buttons(
    view: View, incident: Incident, request: Request, offers: Sequence[Offer]
) -> tuple[Button, ...]:
    ids, shown = (incident.number, request.number), pack(offers)
    every = " all" if len(offers) > 1 else ""
    buttons = [
        button(f"Accept{every}", "accept", *ids, shown, style="primary"),
        button(f"Decline{every}", "decline", *ids, shown, style="danger"),
    ]
    if 1 < len(offers) <= MOST_PART_BUTTONS:
        for offer in offers:
            label = "leader" if offer.resource.is_person else offer.resource.name
            buttons.append(button(f"Only {label}", "accept", *ids, pack([offer]), shown))
    if len(offers) > MOST_PART_BUTTONS or any(substitutes(view.county, incident, request, o) for o in offers):
        buttons.append(
            button(
                "Choose units"
                if len(offers) > 1
                else "Send another"
                if offers[0].resource.is_person
                else "Send another unit",
                "other",
                *ids,
                shown,
            )
        )
    return tuple(buttons)


def pack(offers: Sequence[Offer]) -> str:
    """Names exactly the offers that a card showed, in the few bytes that a button carries."""
    first = min(offer.number for offer in offers)
    return f"{first}.{sum(1 << (offer.number - first) for offer in offers if offer.number - first < 80):x}"


def unpack(request: Request, packed: str) -> list[Offer]:
    if not re.fullmatch(r"[0-9]{1,9}\.[0-9a-f]+", packed):
        raise button_data.UnknownButton
    first, bits = int(packed.partition(".")[0]), int(packed.partition(".")[2], 16)
    return [offer for offer in request.offers if offer.number >= first and bits >> (offer.number - first) & 1]


@live("reminder")
def reminder(view: View, key: Live) -> Card:
    card = offer_card(view, key)
    running = any(offer.pending for offer in offers_to(request_of(view, key)[1], key.about))
    return replace(card, title=f"Reminder. {card.title}") if running else card
