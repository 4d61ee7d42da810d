from domain.activation.state import Incident
from domain.county import County
from domain.resources import Resource


def unavailable(county: County, resource: Resource, incident: Incident, *, later: bool = False) -> str | None:
    """Why it cannot be sent to this incident now, or booked for `later`; None if it can."""
    readiness = county.readiness_of(resource)
    if readiness.condition != "ready":
        return readiness.condition.replace("_", " ")
    for held_by, assignment in county.assignments_of(resource):
        if not assignment.booked:
            return f"already committed to {held_by.name}"
        if later or held_by is incident:
            return f"already booked for {held_by.name}"
    if readiness.busy and not later:
        return "on another call"
    if resource.is_person:
        for other in county.open_incidents:
            if other.commander == resource.name:
                return f"in command of {other.name}"
    return None


def status_of(county: County, resource: Resource) -> str:
    """One word, in which a condition outranks presence."""
    readiness = county.readiness_of(resource)
    if readiness.condition != "ready":
        return readiness.condition
    if commitment := county.commitment_of(resource):
        return commitment[1].presence or "assigned"
    return "busy" if readiness.busy else "available"
