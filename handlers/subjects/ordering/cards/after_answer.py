"""The cards that follow an answer: orders, and the questions about ETA, crew and the reason for a no."""

from domain.model.assignment import Assignment
from domain.model.incident import HAZARDS, Incident
from domain.model.request import Request
from domain.model.resources import Resource
from handlers.dialogue.registry import button, live
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Live
from handlers.messages.outside_wording import order_lines
from handlers.messages.wording import (
    View,
    assignment_words,
    because,
    contact_of,
    detail_lines,
    dotted,
    in_place,
    listed,
    position_line,
    present,
    real_or_drill,
)
from handlers.subjects.ordering.cards.offer import unpack
from handlers.subjects.ordering.cards.request import leader_line, manpower_line, request_of, where_lines
from handlers.subjects.units.cards import short_key, status_buttons

DECLINE_REASONS = ("No crew", "On another call", "Mechanical", "Covering our district")
ETAS = (10, 20, 30, 45)
CREWS = (1, 2, 3, 4, 5)


def party(resource: Resource) -> str:
    """Who gets one set of orders: an agency for its units, a person for themselves."""
    return resource.key if resource.is_person else resource.agency


def sent_by(incident: Incident, request: Request, sender: str) -> list[Assignment]:
    assignments = incident.assignments.values()
    return [a for a in assignments if a.request == request.number and party(a.resource) == sender]


@live("orders")
def orders(view: View, key: Live) -> Card:
    incident, request = request_of(view, key)
    sent = sent_by(incident, request, key.about)
    going = [assignment for assignment in sent if assignment.active]
    if not going:
        came = sent and all(assignment.presence == "checked_out" for assignment in sent)
        what = "Return to quarters" if came else "Do not respond"
        return Card(f"These orders for {incident.name} are over. {what}.", footer=f"Request {request.number}")
    when = f"at {view.time(request.order.report_at)}" if request.order.report_at else "now"
    units = tuple(
        dotted(a.resource.label, assignment_words(view, incident, a), f"crew {a.crew}" if a.crew else None)
        for a in going
    )
    return Card(
        f"ORDERS: {listed(a.resource.label for a in going)} to {in_place(incident)}, {when}",
        present(
            real_or_drill(view, incident),
            *order_lines(view, incident, request),
            *where_lines(view, incident, request, [a.resource.kind for a in going]),
            position_line(incident),
            *_team_lines(view, incident, request),
            *detail_lines(incident, "mission", *HAZARDS),
            manpower_line(view, (a.resource for a in going)),
            f"Note: {request.order.note}" if request.order.note else None,
            "Only the units named respond, in marked apparatus.",
        ),
        (Section("Status", units),) if any(a.presence or a.eta for a in going) else (),
        footer=f"Request {request.number}",
        buttons=status_buttons(incident, going),
    )


def _team_lines(view: View, incident: Incident, request: Request) -> tuple[str, ...]:
    if not request.designator:
        return ()
    leading = [place for place in request.live_places if place.need.position]
    if incident.destination:
        return (
            f"Designator: {request.designator}",
            *(leader_line(view, incident, place) for place in leading),
        )
    leader = next((place.filled_by for place in leading if place.filled_by), None)
    return (
        dotted(
            f"Part of {request.designator}", f"led by {contact_of(view, leader.name)}" if leader else None
        ),
    )


@live("eta")
def eta_and_crew(view: View, key: Live) -> Card:
    """Asked after the Accept, one question at a time, so that the first tap decides."""
    incident, request = request_of(view, key)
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
    if incident.destination and (unnamed := [a for a in going if not (a.names or a.resource.is_person)]):
        unit = unnamed[0].resource
        return Card(
            f"Accepted. Who is on {unit.name}? The roster needs names and ranks.",
            footer=f"Or type: {unit.name} names: RANK NAME, RANK NAME",
            buttons=(button("Give names", "names", incident.number, short_key(unit)),),
        )
    return Card(
        f"Accepted for {incident.name}" if going else f"Nothing more to ask for {incident.name}",
        tuple(
            dotted(
                a.resource.label, f"crew {a.crew}" if a.crew else None, assignment_words(view, incident, a)
            )
            for a in going
        ),
    )


@live("declined")
def declined(view: View, key: Live) -> Card:
    incident, request = request_of(view, key)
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
