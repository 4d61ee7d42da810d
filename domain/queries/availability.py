"""Whether a unit or a person can be sent, and its status."""

from domain.model.county import County
from domain.model.incident import Incident
from domain.model.reasons import Reason
from domain.model.resources import Resource


def unavailable(
    county: County, resource: Resource, incident: Incident, *, later: bool = False
) -> Reason | None:
    """Why it cannot be sent to this incident now, or booked for `later`; None if it can."""
    readiness = county.readiness_of(resource, incident)
    if readiness.condition != "ready":
        return Reason(code=readiness.condition)
    for held_by, assignment in county.assignments_of(resource, exercises=incident.exercise):
        if not assignment.booked:
            return Reason(code="committed", about=held_by.name)
        if later or held_by is incident:
            return Reason(code="booked", about=held_by.name)
    if readiness.busy and not later:
        return Reason(code="busy")
    if mate := crew_is_on(county, resource, incident, later=later):
        return Reason(code="crew_elsewhere", about=mate.name)
    if resource.is_person:
        for other in filter(incident.sees, county.open_incidents):
            if resource.name in other.commanders:
                return Reason(code="in_command", about=other.name)
            if _is_coordinating(county, resource.name, other, own=other is incident):
                return Reason(code="coordinating", about=other.name)
    return None if _in_plan(county, resource) else Reason(code="not_in_plan")


def _is_coordinating(county: County, name: str, incident: Incident, *, own: bool) -> bool:
    """At their own incident, that includes a coordinator who has not yet answered the page."""
    team = incident.team
    if team.scene_released_at or (own and name in team.spared):
        return False
    if name in team.posts or not (own and team.command):
        return name in team.posts
    unposted = name in (*team.responders, *incident.page.acknowledged_by)
    return not unposted and name in county.people and "coordinator" in county.people[name].roles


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
    """Its status in one word. A condition, such as rehab, comes before where it is."""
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
