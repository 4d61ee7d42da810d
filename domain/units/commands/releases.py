"""Units that join, leave or change condition."""

from collections.abc import Sequence

from domain.events.ledger import Ledger
from domain.events.units import Attached, Kept
from domain.model.assignment import Sending
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.scene import STAGING
from domain.model.values import Refused
from domain.operations.assignments import assignment_at, end_assignments, wake
from domain.operations.participants import join
from domain.queries import access, bottles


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
