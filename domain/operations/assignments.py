"""Finds and ends assignments, and changes a unit's readiness."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Literal

from domain.events.ledger import Ledger
from domain.events.units import AssignmentsEnded, ReadinessChanged
from domain.model.assignment import Assignment, Ending, Readiness
from domain.model.incident import Incident
from domain.model.plan import Plan
from domain.model.resources import Resource
from domain.model.values import Refused, Text


def assignment_at(incident: Incident, resource: Resource) -> Assignment:
    assignment = incident.assignments.get(resource.key)
    if assignment is None or not assignment.active:
        was = "has already been stood down from" if assignment else "is not assigned to"
        raise Refused(f"{resource.label} {was} {incident.name}.", "To see who is, type: board")
    return assignment


def mark_ready_when_sent(ledger: Ledger, by: str, incident: Incident, resource: Resource) -> None:
    """A unit that is sent is no longer busy or out of service, but may still be contaminated."""
    was = ledger.county.readiness_of(resource, incident)
    if was.condition == "out_of_service":
        set_readiness(ledger, by, incident, resource, Readiness(), sent_while="out_of_service")
    elif was.condition != "contaminated":
        set_readiness(ledger, by, incident, resource, Readiness(), sent_while="busy" if was.busy else None)


def end_assignments(
    ledger: Ledger, by: str, incident: Incident, assignments: Sequence[Assignment], ending: Ending
) -> None:
    if assignments:
        resources = tuple(assignment.resource for assignment in assignments)
        for resource in resources:
            # Rehab is for this incident's work, and ends with it.
            if ledger.county.readiness_of(resource, incident).condition == "rehab":
                set_readiness(ledger, by, incident, resource, Readiness())
        ledger.record(AssignmentsEnded(incident=incident.number, resources=resources, ending=ending, by=by))


def set_readiness(
    ledger: Ledger,
    by: str,
    incident: Incident | None,
    resource: Resource,
    to: Readiness,
    remark: Text = "",
    *,
    sent_while: Literal["out_of_service", "busy"] | None = None,
) -> None:
    """If `incident` is an exercise, the change holds only within it. Otherwise it is not used."""
    if ledger.county.readiness_of(resource, incident) != to:
        commitment = ledger.county.commitment_of(resource)
        concerns = incident if incident and incident.exercise else commitment[0] if commitment else None
        ledger.record(
            ReadinessChanged(
                incident=concerns.number if concerns else None,
                resource=resource,
                condition=to.condition,
                busy=to.busy,
                until=to.until,
                occupied=to.occupied,
                returning=to.returning,
                by=by,
                remark=remark,
                sent_while=sent_while,
            )
        )


def bottles_carried_over(plan: Plan, incident: Incident, resource: Resource, now: datetime) -> int:
    """The count carries over within a shift, because a release is not rehab."""
    before = incident.assignments.get(resource.key)
    if before and now - before.since < timedelta(hours=plan.scene.shift_hours):
        return before.bottles
    return 0
