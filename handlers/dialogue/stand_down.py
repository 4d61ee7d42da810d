"""The question before everyone is stood down from an incident that someone else is working."""

from domain.model.incident import Incident
from domain.workflows import closing
from handlers.dialogue.questions import ask, yes
from handlers.dialogue.turn import Turn
from handlers.messages.wording import View, contact_of, present


def at_stake(view: View, incident: Incident) -> str:
    coming = sum(assignment.on_the_way for assignment in incident.active_assignments)
    there = len(incident.active_assignments) - coming
    wanted = sum(len(request.open_places()) for request in incident.requests)
    counts = present(
        f"{there} there" if there else None,
        f"{coming} on the way" if coming else None,
        f"{wanted} still to fill" if wanted else None,
    )
    return f"Units: {', '.join(counts) or 'none'}. Commander: {contact_of(view, incident.commander)}"


def ask_first(turn: Turn, line: str, incident: Incident, title: str, label: str, plain: str) -> None:
    ask(turn, line, title, [yes(turn, label, [plain])], [at_stake(turn.view, incident)])


def may_be_the_wrong_incident(turn: Turn, incident: Incident) -> bool:
    several = len(turn.county.open_incidents) > 1
    return several and not turn.confirmed and closing.is_anothers_work(turn.person, incident)
