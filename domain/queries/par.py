"""Finds an incident's running PAR, who is unaccounted for, and who can answer for a unit."""

from domain.model.county import County
from domain.model.incident import Incident
from domain.model.resources import Resource
from domain.model.scene import ACCOUNTABILITY, ASSISTANT_SAFETY, SAFETY, Par, Roll


def open_par(incident: Incident) -> Par | None:
    par = incident.scene.par
    return par if par and par.completed_at is None else None


def crew_of(county: County, incident: Incident, resource: Resource) -> list[str]:
    """Who can answer for it: those who have spoken for it here, and its agency's officers."""
    assignment = incident.assignments.get(resource.key)
    officers = (p.name for p in county.answerers(resource) if p.agency == resource.agency)
    return [
        n
        for n in dict.fromkeys([*(assignment.spoken_for_by if assignment else ()), *officers])
        if n in county.people
    ]


def in_doubt(incident: Incident) -> list[str]:
    """Whom a running PAR has not accounted for."""
    par = open_par(incident)
    alarms = [f"the alarm that {alarm.by} raised" for alarm in par.alarms] if par else []
    return [*alarms, *(roll.resource.label for roll in unaccounted(incident))]


def unaccounted(incident: Incident) -> list[Roll]:
    par = open_par(incident)
    return par.unaccounted if par else []


def command_and_safety(incident: Incident) -> tuple[str, ...]:
    roles = incident.scene.roles
    return (
        *incident.commanders,
        *(name for role in (SAFETY, ASSISTANT_SAFETY, ACCOUNTABILITY) for name in roles.get(role, ())),
    )


def standing_emergency(incident: Incident) -> str:
    """A sentence for whoever would close the incident or send its units home. Empty if there is none."""
    if (par := open_par(incident)) is None:
        return ""
    if par.someone_missing:
        return "A FIREFIGHTER IS STILL MISSING. "
    return "THE ALARM STILL STANDS. " if par.alarms else ""
