"""The question before everyone is stood down from an incident that someone else is working."""

from domain.model.incident import Incident
from domain.workflows.closing import is_anothers_work
from handlers.dialogue.context import Context
from handlers.dialogue.questions import Meaning, ask, yes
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


def ask_first(
    context: Context, line: str, incident: Incident, title: str, label: str, meaning: Meaning
) -> None:
    ask(context, line, title, [yes(context, label, meaning)], [at_stake(context.view, incident)])


def may_be_the_wrong_incident(context: Context, incident: Incident) -> bool:
    several = len(context.county.open_incidents) > 1
    return several and not context.confirmed and is_anothers_work(context.person, incident)
