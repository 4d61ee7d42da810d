"""Draws the page, the reply to an activation, the first alarm's units and the board."""

from domain.coordination.posts import level_of, unfilled
from domain.model.incident import HAZARDS, REQUIRED_DETAILS, SUPPORT_AREAS, Incident
from domain.queries.availability import status_of
from handlers.dialogue.registry import BOARD, button, live
from handlers.messages.cards import Button, Card, Section
from handlers.messages.notices import Live
from handlers.messages.outside_wording import reimbursement_line
from handlers.messages.wording import (
    DETAIL_LABELS,
    View,
    channel_lines,
    command_name,
    contact_of,
    contacts_of,
    detail_lines,
    dotted,
    in_place,
    listed,
    order_words,
    present,
    real_or_drill,
    whereabouts,
)
from handlers.subjects.ordering.cards.request import progress, waiting_lines, what_is_sent
from handlers.subjects.units.cards import short_key, unit_sections

MOST_UNITS = 24
_SET_EXAMPLES = {
    "size_up": "size-up TEXT",
    "command_post": "cp PLACE",
    "staging": "staging PLACE",
    "mission": "mission TEXT",
    "contact": "contact TEXT",
}


def headline(incident: Incident) -> str:
    if incident.destination:
        return f"Outside order {incident.name}"
    size_up = f": {incident.details['size_up']}" if "size_up" in incident.details else ""
    level = f", Level {incident.level}," if incident.level else ""
    return f"Mutual aid activated{level} for {in_place(incident)}{size_up}"


@live("page")
def page(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    answered = incident.page.acknowledged_by
    channels, wanted = view.plan.coordination.channels, unfilled(view.county, incident)
    buttons = (
        button("Acknowledge", "ack", incident.number, style="primary"),
        button("I am on the response", "responding", incident.number),
    )
    again = f"PAGE {key.about}, nobody has answered. " if key.about != "1" and not answered else ""
    return Card(
        again + headline(incident),
        present(
            real_or_drill(view, incident),
            dotted(
                f"Incident {incident.number}",
                f"by {incident.activated_by} at {view.time(incident.activated_at)}",
            ),
            *_command_lines(view, incident),
            *detail_lines(incident, "command_post", "staging", "mission", "contact", "channel"),
            f"Coordination is on {channels}." if channels and incident.level else None,
            f"Acknowledged by {listed(answered)}" if answered else None,
            f"Still needed: {listed(wanted)}" if wanted and incident.open else None,
            None if incident.open else "Closed.",
        ),
        buttons=buttons[: 2 if level_of(view.county, incident) else 1] if incident.open else (),
    )


@live("activation")
def activation(view: View, key: Live) -> Card:
    """The reply to whoever activated, which asks for what is missing until it is given."""
    incident = view.county.incidents[key.incident]
    title = f"{incident.name} is activated as incident {incident.number}. Activation sends no apparatus."
    if not incident.open:
        return Card(f"{incident.name} was incident {incident.number}, and is closed.")
    missing = incident.missing_details
    twin = next(
        (i for i in view.county.open_incidents if i is not incident and i.label == incident.label), None
    )
    sections = []
    if missing:
        example = ", ".join(_SET_EXAMPLES[detail] for detail in missing)
        needed = listed(DETAIL_LABELS[detail].lower() for detail in missing)
        sections.append(Section(f"Still needed: {needed}", (f"Type: set {example}",)))
    if incident.agency is None:
        sections.append(Section("Whose jurisdiction is it?", ("Tap it, or type: set in AGENCY",)))
    if incident.commander is None:
        sections.append(Section("Who is the commander?", ("Type: set commander NAME",)))
    sections.append(
        Section(
            "Which units has dispatch already sent?",
            present(_dispatched_line(incident), "Type: AGENCY UNIT, UNIT dispatched"),
        )
    )
    return Card(
        title,
        present(
            "Nobody really responds. If this is real, close it and activate without the word “drill”."
            if incident.exercise
            else None,
            f"Level {incident.level}." if incident.level else None,
            f"It counts as a request under {invokes}."
            if (invokes := view.plan.coordination.invokes)
            else None,
            "Order by number and type, as in: need 2 tenders",
            _page_line(incident),
            _place_line(view, incident),
            f"Incident {twin.number} has the same name. If this is a repeat, close one." if twin else None,
        ),
        tuple(sections),
        buttons=_activation_buttons(view, incident),
    )


def _command_lines(view: View, incident: Incident) -> list[str]:
    if incident.destination:
        return [order_words(view.plan, request.order) for request in incident.requests[:3]]
    if len(incident.commanders) > 1:
        return [f"{command_name(incident)}, unified: {contacts_of(view, incident.commanders)}"]
    return [
        f"Commander: {contact_of(view, incident.commander)}"
        + (f" ({command_name(incident)})" if incident.commander else "")
    ]


def _dispatched_line(incident: Incident) -> str | None:
    sent = listed(a.resource.label for a in incident.active_assignments if a.sending == "dispatched")
    return f"So far: {sent}." if sent else None


def _page_line(incident: Incident) -> str:
    if incident.page.acknowledged_by:
        signs = incident.team.designators
        names = (
            f"{name} ({signs[name]})" if name in signs else name for name in incident.page.acknowledged_by
        )
        return f"{'Acknowledged' if incident.team.posts else 'Coordinating'}: {listed(names)}."
    return "NO COORDINATOR has answered." if incident.page.given_up else "Coordinators are paged."


def _place_line(view: View, incident: Incident) -> str | None:
    if incident.position:
        return f"Place: {whereabouts(incident)}."
    if station := view.plan.station(incident.agency or ""):
        return f"Place assumed: {station.agency} station {station.name}. To change it: set at LAT LON"
    return None


def _activation_buttons(view: View, incident: Incident) -> tuple[Button, ...]:
    """Each opens a short list, so that this card stays one screen."""
    number = incident.number
    if incident.agency is None:
        return (button("Choose jurisdiction", "pick", number, "agency", style="primary"),)
    buttons = [button("Order resources", "order", number, style="primary")]
    if incident.commander is None:
        buttons.append(button("Choose commander", "pick", number, "commander"))
    if incident.missing_details:
        buttons.append(button("Add details", "details", number))
    if any(
        u.agency == incident.agency and status_of(view.county, u.resource, incident) == "available"
        for u in view.plan.units
    ):
        buttons.append(button("Units already sent", "first_alarm", number))
    return tuple(buttons)


@live("first_alarm")
def first_alarm(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    own = [unit.resource for unit in view.plan.units if unit.agency == incident.agency and incident.open]
    free = [unit for unit in own if status_of(view.county, unit, incident) == "available"][:MOST_UNITS]
    return Card(
        f"Tap each {incident.agency} unit that dispatch sent to {incident.name}",
        present(_dispatched_line(incident), "For other agencies, type: AGENCY UNIT dispatched"),
        buttons=tuple(button(u.name, "status", incident.number, "dispatched", short_key(u)) for u in free),
    )


@live("board")
def board(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    state = f"closed {view.time(incident.closed_at)}" if incident.closed_at else None
    requests = []
    for request in incident.requests:
        requests += [
            f"{request.number}. {what_is_sent(view, request)}: {progress(request)}",
            *waiting_lines(view, request, brief=True),
        ]
    parts = (part for named in BOARD.values() for part in named)
    sections = [section for part in parts for section in part(view, incident) if section.lines]
    sections += [Section("Requests", tuple(requests))] if requests else []
    sections += unit_sections(view, incident)
    missing = listed(DETAIL_LABELS[detail].lower() for detail in incident.missing_details)
    return Card(
        dotted(f"Board: {incident.name}", f"incident {incident.number}", state),
        present(
            dotted(
                f"Since {view.time(incident.activated_at)}",
                whereabouts(incident),
                f"level {incident.level}" if incident.level else None,
            ),
            *([] if incident.destination else _command_lines(view, incident)),
            reimbursement_line(view, incident, incident.requests[-1]) if incident.requests else None,
            _page_line(incident) if incident.open else None,
            *detail_lines(incident, *REQUIRED_DETAILS, "secondary_staging", *SUPPORT_AREAS, *HAZARDS),
            *(
                channel_lines(incident)
                if incident.channels
                else detail_lines(incident, "channel", "tactical")
            ),
        ),
        tuple(sections),
        footer=f"Not given yet: {missing}" if missing and incident.open else "",
    )
