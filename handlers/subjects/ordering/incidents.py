"""Finds the incident that a commander's loose wording is about."""

from domain.model.incident import Incident
from domain.queries import access
from handlers.dialogue.context import Context


def commanded(context: Context) -> Incident | None:
    """None if there is a choice, which only a plain form can ask about."""
    here = context.county.incidents.get(context.number or 0)
    likely = [here] if here else context.likely_incidents()
    theirs = [
        incident for incident in likely if incident.open and access.may_command(context.person, incident)
    ]
    return theirs[0] if len(theirs) == 1 else None
