from domain.activation.state import Incident
from domain.county import County
from domain.resources import Resource

ON_ANOTHER_CALL = "on another call"
WITHOUT_CREW = "without its crew"


def unavailable(county: County, resource: Resource, incident: Incident, *, later: bool = False) -> str | None:
    """Why it cannot be sent to this incident now, or booked for `later`; None if it can."""
    readiness = county.readiness_of(resource, incident)
    if readiness.condition != "ready":
        return readiness.condition.replace("_", " ")
    for held_by, assignment in county.assignments_of(resource, exercises=incident.exercise):
        if not assignment.booked:
            return f"already committed to {held_by.name}"
        if later or held_by is incident:
            return f"already booked for {held_by.name}"
    if readiness.busy and not later:
        return ON_ANOTHER_CALL
    if mate := crew_is_on(county, resource, incident, later=later):
        return f"{WITHOUT_CREW}, who are on {mate.name}"
    if resource.is_person:
        for other in filter(incident.sees, county.open_incidents):
            if resource.name in other.commanders:
                return f"in command of {other.name}"
            if resource.name in other.team.posts and not other.team.scene_released_at:
                return f"coordinating {other.name}"
    return None if _in_plan(county, resource) else "no longer in the plan"


def crew_is_on(
    county: County, resource: Resource, seen_from: Incident | None = None, *, later: bool = False
) -> Resource | None:
    """The cross-staffed unit that has taken its crew. One that has broken down leaves the crew free."""
    for mate in county.crew_mates(resource):
        held = county.assignments_of(mate, exercises=bool(seen_from and seen_from.exercise))
        out = any(later or not assignment.booked for _, assignment in held)
        covering = (cover := county.coverage.cover_by(mate)) is not None and cover.standing and not later
        if out or covering or (county.readiness_of(mate, seen_from).busy and not later):
            return mate
    return None


def status_of(county: County, resource: Resource, seen_from: Incident | None = None) -> str:
    """One word, in which a condition outranks presence."""
    readiness = county.readiness_of(resource, seen_from)
    if readiness.condition != "ready":
        return readiness.condition
    if commitment := county.commitment_of(resource, seen_from):
        return commitment[1].presence or "assigned"
    if readiness.busy or crew_is_on(county, resource, seen_from):
        return "busy"
    cover = county.coverage.cover_by(resource)
    return "covering" if cover and cover.standing else "returning" if readiness.returning else "available"


def is_free(county: County, resource: Resource, seen_from: Incident | None = None) -> bool:
    return status_of(county, resource, seen_from) in ("available", "covering", "returning")


def _in_plan(county: County, resource: Resource) -> bool:
    if resource.outside or resource.agency in county.plan.suppliers:
        return True
    if resource.is_person:
        return resource.name in county.people
    unit, kind = county.plan.unit_by_key.get(resource.key), county.plan.kinds.get(resource.kind)
    return unit.resource == resource if unit else bool(kind and kind.from_any_agency)
