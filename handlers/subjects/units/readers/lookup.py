from domain.model.assignment import Assignment
from domain.model.incident import Incident
from domain.model.resources import Resource
from domain.model.values import Refused
from handlers.dialogue.turn import Turn
from handlers.subjects.units.cards import short_key


def visitors(turn: Turn) -> list[Resource]:
    """Assigned, and not among the plan's units: people, outsiders, and units since removed from it."""
    assigned = (a.resource for incident in turn.county.open_incidents for a in incident.active_assignments)
    return [resource for resource in assigned if resource.key not in turn.plan.unit_by_key]


def held_by(turn: Turn, resource: Resource) -> list[tuple[Incident, Assignment]]:
    return turn.county.assignments_of(resource, exercises=not turn.for_real)


def tapped_unit(turn: Turn, incident: Incident, key: str) -> Resource:
    known = [
        *(a.resource for a in incident.assignments.values()),
        *(unit.resource for unit in turn.plan.units),
    ]
    resource = next((resource for resource in known if short_key(resource) == key), None)
    if resource is None:
        raise Refused("That unit is no longer in the plan.", "To see who is assigned, type: board")
    return resource
