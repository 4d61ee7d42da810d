"""Units that join, leave or change condition."""

from collections.abc import Sequence
from typing import Literal

from domain import access
from domain.activation.participants import join
from domain.activation.state import Incident
from domain.ledger import Ledger
from domain.plan import Person
from domain.resources import Resource
from domain.scene import bottles
from domain.scene.state import STAGING
from domain.units.events import AssignmentsEnded, Attached, Kept, ReadinessChanged
from domain.units.state import Assignment, Ending, Readiness, Sending
from domain.values import Refused, Text


def assignment_at(incident: Incident, resource: Resource) -> Assignment:
    assignment = incident.assignments.get(resource.key)
    if assignment is None or not assignment.active:
        was = "has already been stood down from" if assignment else "is not assigned to"
        raise Refused(f"{resource.label} {was} {incident.name}.", "To see who is, type: board")
    return assignment


def attach(ledger: Ledger, person: Person, incident: Incident, resource: Resource, sending: Sending) -> None:
    require_free(ledger, incident, resource)
    crew = ledger.county.crew_of(resource)
    wake(ledger, person.name, incident, resource)
    ledger.record(
        Attached(
            incident=incident.number,
            resource=resource,
            sending=sending,
            crew=crew,
            by=person.name,
            bottles=bottles.already_used(ledger, incident, resource),
        )
    )
    join(
        ledger, incident, [person.name, *(p.name for p in ledger.county.directory.officers(resource.agency))]
    )


def wake(ledger: Ledger, by: str, incident: Incident, resource: Resource) -> None:
    """A unit that is rolling is plainly not busy or broken, but may still be contaminated."""
    was = ledger.county.readiness_of(resource, incident)
    if was.condition == "out_of_service":
        set_readiness(ledger, by, incident, resource, Readiness(), sent_while="out_of_service")
    elif was.condition != "contaminated":
        set_readiness(ledger, by, incident, resource, Readiness(), sent_while="busy" if was.busy else None)


def require_free(ledger: Ledger, incident: Incident, resource: Resource) -> None:
    commitment = ledger.county.commitment_of(resource, incident)
    if commitment and commitment[0] is not incident:
        raise Refused(
            f"{resource.label} is committed to {commitment[0].name}, so it cannot be at {incident.name}.",
            f"That commander or a coordinator can free it: release {resource.agency} {resource.name}",
        )


def release(ledger: Ledger, person: Person, incident: Incident, resources: Sequence[Resource]) -> None:
    if person.name != incident.scene.holder(STAGING):
        access.require_command(person, incident, "release units")
    if not resources:
        raise Refused(f"{incident.name} has no such units to release.", "To see who is there, type: board")
    end_assignments(
        ledger, person.name, incident, [assignment_at(incident, r) for r in resources], "released"
    )


def keep(ledger: Ledger, person: Person, incident: Incident, resource: Resource) -> None:
    access.require_command(person, incident, "keep a self-dispatched unit")
    if assignment_at(incident, resource).sending != "self_dispatched":
        raise Refused(f"{resource.label} is already part of {incident.name}.")
    ledger.record(Kept(incident=incident.number, resource=resource, by=person.name))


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
    """It matters which `incident` only if that is an exercise, outside which nothing changes."""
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
