"""Short lists that stand in for typing: jurisdiction, commander, and the units that dispatch sent."""

from domain.queries import access
from domain.queries.availability import status_of
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.registry import button, live, tap
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Live
from handlers.messages.wording import View, listed, present
from handlers.subjects.units.cards import short_key

MOST_UNITS = 24


@tap("pick")
def _pick(turn: Turn, arguments: list[str]) -> None:
    incident = turn.enter(int(arguments[0]))
    access.require_command(turn.person, incident, "change the details")
    if arguments[1] == "agency":
        choices = [choice(turn, agency, [f"set in {agency}"]) for agency in turn.plan.fire_agencies]
        ask(turn, "jurisdiction", f"Whose jurisdiction is {incident.name} in?", choices)
    else:
        officers = turn.county.directory.officers(incident.agency or "")
        choices = [choice(turn, officer.name, [f"set commander {officer.name}"]) for officer in officers]
        ask(
            turn,
            "commander",
            f"Who commands {incident.name}?",
            choices,
            ["For anyone else: set commander NAME"],
        )


@tap("first_alarm")
def _first_alarm(turn: Turn, arguments: list[str]) -> None:
    turn.reply(Live("first_alarm", turn.enter(int(arguments[0])).number))


@live("first_alarm")
def first_alarm(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    own = [unit.resource for unit in view.plan.units if unit.agency == incident.agency and incident.open]
    free = [unit for unit in own if status_of(view.county, unit, incident) == "available"][:MOST_UNITS]
    sent = listed(a.resource.label for a in incident.active_assignments if a.sending == "dispatched")
    return Card(
        f"Tap each {incident.agency} unit that dispatch sent to {incident.name}",
        present(f"So far: {sent}." if sent else None, "For other agencies, type: AGENCY UNIT dispatched"),
        buttons=tuple(button(u.name, "status", incident.number, "dispatched", short_key(u)) for u in free),
    )
