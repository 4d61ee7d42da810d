"""What an agency sees: its offer, and then its orders."""

from collections.abc import Sequence
from dataclasses import replace

from domain.activation.state import Incident
from domain.county import County
from domain.ordering import ranking
from domain.ordering.state import Offer, Request
from domain.resources import Resource
from domain.units.availability import unavailable
from domain.units.state import Assignment
from handlers.cards import Button, Card, Section
from handlers.notices import Live
from handlers.ordering.cards import report_to, subject
from handlers.registry import button, live
from handlers.units.cards import short_key, status_buttons
from handlers.wording import (
    View,
    because,
    contact_of,
    counted,
    detail_lines,
    dotted,
    in_place,
    listed,
    position_line,
    present,
    real_or_drill,
    sort_of,
    standing,
)

MOST_PART_BUTTONS = 4
DECLINE_REASONS = ("No crew", "On another call", "Mechanical", "Covering our district")
ETAS = (10, 20, 30, 45)
CREWS = (1, 2, 3, 4, 5)


def offers_to(request: Request, recipient: str) -> list[Offer]:
    """The newest offer of each resource that went to this recipient."""
    return list({o.resource.key: o for o in request.offers if recipient in o.recipients}.values())


def still_open(request: Request, offer: Offer) -> bool:
    waiting = any(p.offer == offer.number and not p.outcome for p in request.proposals)
    return not waiting and (offer.pending or (offer.lapsed and bool(request.open_places(offer.need))))


def answerable(request: Request, offers: Sequence[Offer]) -> list[Offer]:
    """What one Accept or Decline means: the offers that are running or, failing those, the lapsed ones."""
    open_offers = [offer for offer in offers if still_open(request, offer)]
    return [offer for offer in open_offers if offer.pending] or open_offers


def stand_ins(county: County, incident: Incident, request: Request, offer: Offer) -> list[Resource]:
    asked = {other.resource for other in request.pending_offers} | {offer.resource}
    return [
        unit
        for unit in ranking.suitable(county, offer.need)
        if unit.agency == offer.resource.agency
        and not unit.is_person
        and unit not in asked
        and not unavailable(county, unit, incident, later=request.order.report_at is not None)
    ]


def asked_for(view: View, offer: Offer, recipient: str = "") -> str:
    if not offer.resource.is_person:
        return offer.resource.name
    name = "you" if offer.resource.name == recipient else offer.resource.name
    return f"{name} as {sort_of(view.plan, offer.need)}"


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
    elif offer.result == "withdrawn" and offer.reason.startswith("already committed"):
        outcome = f"{offer.reason}. Do not respond to this request."
    else:
        outcome = (
            f"no longer needed{because(offer.reason if offer.result == 'withdrawn' else '')}. Do not respond."
        )
    return f"{asked_for(view, offer, recipient)}: {outcome}"


@live("offer")
def offer_card(view: View, key: Live) -> Card:
    incident, request = subject(view, key)
    offers = offers_to(request, key.about)
    running = answerable(request, offers) if incident.open else []
    outcomes = [
        outcome_line(view, request, o, key.about)
        for o in offers
        if not (incident.open and still_open(request, o))
    ]
    if not running:
        latest, *rest = reversed(outcomes)
        return Card(f"{incident.name}, {latest}", tuple(rest), footer=f"Request {request.number}")

    what = listed(asked_for(view, offer, key.about) for offer in running)
    if running[0].pending:
        deadline = view.time(min(offer.answer_by(view.now) for offer in running))
        when = f" for {view.time(request.order.report_at)}" if request.order.report_at else ""
        first = running[0]
        alone = first.resource.is_person and len(running) == 1
        asking = (
            f"Can you go as {sort_of(view.plan, first.need)}"
            if alone
            else f"{first.resource.agency}: send {what}"
        )
        title = f"{asking} to {in_place(incident)}{when}? Answer by {deadline}"
        state = "Everyone is being asked: the first to accept goes." if request.everyone else None
    else:
        cause = "Time ran out" if running[0].result == "no_answer" else "This reached you late"
        title = f"{cause} on {what} for {incident.name}. Do not respond without orders."
        others = "Others are being asked. " if request.wanted(running[0].need) else ""
        state = f"{others}You can still accept while the place is open."
    needs = counted(
        view.plan,
        (offer.need.model_copy(update={"agency": None, "unit": None, "station": None}) for offer in running),
    )
    return Card(
        title,
        present(
            real_or_drill(view, incident),
            state,
            dotted(
                "INITIAL ATTACK" if request.order.mode == "initial_attack" else None,
                needs + (f" for a {request.order.package}" if request.order.package else "")
                if request.order.package or any(offer.need.types for offer in running)
                else None,
            ),
            *detail_lines(incident, "size_up"),
            f"Report to: {report_to(incident, request)}",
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
    if len(offers) > MOST_PART_BUTTONS or any(stand_ins(view.county, incident, request, o) for o in offers):
        buttons.append(
            button("Send another unit" if len(offers) == 1 else "Choose units", "other", *ids, shown)
        )
    return tuple(buttons)


def pack(offers: Sequence[Offer]) -> str:
    """Names exactly the offers that a card showed, in the few bytes that a button carries."""
    first = min(offer.number for offer in offers)
    return f"{first}.{sum(1 << (offer.number - first) for offer in offers if offer.number - first < 80):x}"


def unpack(request: Request, packed: str) -> list[Offer]:
    first, bits = int(packed.partition(".")[0]), int(packed.partition(".")[2], 16)
    return [offer for offer in request.offers if offer.number >= first and bits >> (offer.number - first) & 1]


@live("reminder")
def reminder(view: View, key: Live) -> Card:
    card = offer_card(view, key)
    running = any(offer.pending for offer in offers_to(subject(view, key)[1], key.about))
    return replace(card, title=f"Reminder. {card.title}") if running else card


def party(resource: Resource) -> str:
    """Who gets one set of orders: an agency for its units, a person for themselves."""
    return resource.key if resource.is_person else resource.agency


def sent_by(incident: Incident, request: Request, sender: str) -> list[Assignment]:
    assignments = incident.assignments.values()
    return [a for a in assignments if a.request == request.number and party(a.resource) == sender]


@live("orders")
def orders(view: View, key: Live) -> Card:
    incident, request = subject(view, key)
    going = [assignment for assignment in sent_by(incident, request, key.about) if assignment.active]
    if not going:
        return Card(
            f"These orders for {incident.name} are over. Do not respond.", footer=f"Request {request.number}"
        )
    leader = next((p.filled_by for p in request.live_places if p.need.position and p.filled_by), None)
    when = f"at {view.time(request.order.report_at)}" if request.order.report_at else "now"
    units = tuple(
        dotted(a.resource.label, standing(view, incident, a), f"crew {a.crew}" if a.crew else None)
        for a in going
    )
    return Card(
        f"ORDERS: {listed(a.resource.label for a in going)} to {in_place(incident)}, {when}",
        present(
            real_or_drill(view, incident),
            f"Report to: {report_to(incident, request)}",
            position_line(incident),
            f"Channel: {incident.details.get('channel', 'not given yet')}",
            f"Contact: {incident.details.get('contact') or contact_of(view, incident.commander)}",
            dotted(
                f"Part of {request.designator}", f"led by {contact_of(view, leader.name)}" if leader else None
            )
            if request.designator
            else None,
            *detail_lines(incident, "mission"),
            f"Note: {request.order.note}" if request.order.note else None,
            "Only the units named respond, in marked apparatus.",
        ),
        (Section("Status", units),) if any(a.presence or a.eta for a in going) else (),
        footer=f"Request {request.number}",
        buttons=status_buttons(incident, going),
    )


@live("eta")
def eta_and_crew(view: View, key: Live) -> Card:
    """Asked after the Accept, one question at a time, so that the first tap decides."""
    incident, request = subject(view, key)
    going = [a for a in sent_by(incident, request, key.about) if a.active and not a.arrived]
    unknown = [a for a in going if a.eta is None and not request.order.report_at]
    uncounted = [a for a in going if not a.crew_confirmed and not a.resource.is_person]
    if unknown:
        first = short_key(unknown[0].resource)
        return Card(
            "Accepted. How far out are you?",
            footer=f"{listed(a.resource.label for a in unknown)}. Tap it, or type: eta 25",
            buttons=tuple(button(f"{n} min", "eta", incident.number, first, n) for n in ETAS),
        )
    if uncounted:
        unit = uncounted[0].resource
        return Card(
            f"Accepted. How many are on {unit.name}?",
            buttons=tuple(button(f"Crew {n}", "crew", incident.number, short_key(unit), n) for n in CREWS),
        )
    return Card(
        f"Accepted for {incident.name}" if going else f"Nothing more to ask for {incident.name}",
        tuple(
            dotted(a.resource.label, f"crew {a.crew}" if a.crew else None, standing(view, incident, a))
            for a in going
        ),
    )


@live("declined")
def declined(view: View, key: Live) -> Card:
    incident, request = subject(view, key)
    offers = unpack(request, key.about)
    reason = offers[0].reason if offers[0].result == "declined" else ""
    what = listed(offer.resource.label for offer in offers)
    if any(offer.result != "declined" for offer in offers):
        return Card(f"{what}: the decline for {incident.name} was taken back")
    ids = incident.number, request.number, key.about
    return Card(
        f"Declined {what} for {incident.name}{because(reason)}. Do not respond.",
        () if reason else ("Why? The coordinator will want to know.",),
        buttons=() if reason else tuple(button(r, "reason", *ids, n) for n, r in enumerate(DECLINE_REASONS)),
    )
