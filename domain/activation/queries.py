"""Finds an activation's default jurisdiction, whether it needs a level, and a person's waiting pages."""

from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person, Plan
from domain.queries import coordinators


def own_jurisdiction(plan: Plan, person: Person) -> str | None:
    """Where an incident is taken to be, if they activate it and name no place."""
    return person.agency if "officer" in person.roles and person.agency in plan.fire_agencies else None


def must_give_level(plan: Plan, person: Person) -> bool:
    """The level decides who is called out, so only dispatch may leave it to the plan."""
    rules = plan.coordination
    by_dispatch = rules.dispatch_level and "dispatcher" in person.roles and "officer" not in person.roles
    return bool(rules.levels) and not by_dispatch


def pages_waiting_for(county: County, person: Person) -> list[Incident]:
    return [
        incident
        for incident in county.open_incidents
        if person.name not in (*incident.page.acknowledged_by, *incident.commanders)
        if person.coordinates or person.name in coordinators.to_page(county, incident)
    ]
