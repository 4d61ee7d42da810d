"""What makes sense for a person now: the reply to `/aid` alone, and Slack's App Home."""

from dataclasses import replace

from domain.model.incident import Incident
from domain.queries import access
from handlers.dialogue.context import Context
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import button, draw, tap, verb
from handlers.language.scanner import Scanner
from handlers.messages.cards import Button, Card
from handlers.messages.wording import contact_of, in_place, listed, with_drill_mark
from handlers.subjects.ordering.cards.request import progress
from handlers.subjects.ordering.pending_offers import my_offers, show_my_offers
from handlers.subjects.units.cards import agency_units, status_buttons

MOST_INCIDENTS = 3
MOST_UNIT_BUTTONS = 6


@verb("menu")
def menu(reading: Reading, scan: Scanner) -> None:
    scan.finish("menu")
    _menu(reading, [])


@tap("menu")
def _menu(reading: Reading, arguments: list[str]) -> None:
    here = reading.county.incidents.get(reading.number or 0)
    incidents = [here] if here and here.open else reading.likely_incidents()[-MOST_INCIDENTS:]
    buttons = [b for incident in incidents for b in _incident_buttons(reading, incident, len(incidents) > 1)]
    where = listed(incident.label for incident in incidents) or "No incident is open"
    reading.reply(Card(f"{where}. What do you want to do?", buttons=(*buttons, *_standing_buttons(reading))))
    show_my_offers(reading)


def _incident_buttons(context: Context, incident: Incident, named: bool) -> list[Button]:
    person, number, buttons = context.person, incident.number, []
    if person.coordinates and not incident.page.acknowledged_by:
        buttons.append(button("Acknowledge", "ack", number, style="primary"))
    if access.may_command(person, incident):
        buttons.append(button("Order resources", "order", number, style="primary"))
        if incident.missing_details and not named:
            buttons.append(button("Add details", "details", number))
    buttons.append(button("Board", "board", number))
    if named:
        buttons = [replace(each, label=f"{each.label}: {incident.label}") for each in buttons]
    ours = [
        a
        for a in incident.active_assignments
        if a.request and a.resource.agency == person.agency
        if not a.resource.is_person or a.resource.name == person.name
    ]
    return [*buttons, *status_buttons(incident, ours, named=True)[:MOST_UNIT_BUTTONS]]


def _standing_buttons(context: Context) -> list[Button]:
    buttons = [button("Activate an incident", "activate")] if access.may_activate(context.person) else []
    if any(unit.agency == context.person.agency for unit in context.plan.units):
        buttons.append(button("Our units", "units"))
    if context.person.coordinates:
        buttons.append(button("County's units", "county_units"))
    return [*buttons, button("Help", "help")]


def home(context: Context) -> list[Card]:
    person = context.person
    cards = [
        with_drill_mark(context.county, offer.incident, draw(context.view, offer))
        for offer in my_offers(context)
    ]
    for incident in context.county.open_incidents:
        card = Card(
            f"Incident {incident.number}: {in_place(incident)}",
            tuple(f"Request {request.number}: {progress(request)}" for request in incident.requests[-5:]),
            footer=f"Commander: {contact_of(context.view, incident.commander)}",
            buttons=tuple(_incident_buttons(context, incident, named=False)),
        )
        cards.append(with_drill_mark(context.county, incident.number, card))
    has_units = any(unit.agency == person.agency for unit in context.plan.units)
    you = Card(
        f"{person.name}, {listed(person.roles)} of {person.agency}",
        () if context.county.open_incidents else ("No incident is open.",),
        footer=f"As of {context.view.time(context.now)}",
        buttons=tuple(each for each in _standing_buttons(context) if each.action != "units"),
    )
    return [*cards, you, *([agency_units(context, person.agency)] if has_units else [])]
