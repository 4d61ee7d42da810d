"""Finds the unit that a line or a button names, and where it is assigned."""

from domain.model.assignment import Assignment
from domain.model.incident import Incident
from domain.model.resources import Resource
from domain.model.values import Refused
from handlers.dialogue.context import Context
from handlers.subjects.units.cards import short_key


def visitors(context: Context) -> list[Resource]:
    """Assigned, and not among the plan's units: people, outsiders, and units since removed from it."""
    assigned = (a.resource for incident in context.county.open_incidents for a in incident.active_assignments)
    return [resource for resource in assigned if resource.key not in context.plan.unit_by_key]


def assignments_of(context: Context, resource: Resource) -> list[tuple[Incident, Assignment]]:
    return context.county.assignments_of(resource, exercises=not context.for_real)


def tapped_unit(context: Context, incident: Incident, key: str) -> Resource:
    known = [
        *(a.resource for a in incident.assignments.values()),
        *(unit.resource for unit in context.plan.units),
    ]
    resource = next((resource for resource in known if short_key(resource) == key), None)
    if resource is None:
        raise Refused("That unit is no longer in the plan.", "To see who is assigned, type: board")
    return resource
