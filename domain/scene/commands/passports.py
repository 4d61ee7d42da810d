"""Who is on each unit, and the manpower pool that they make up."""

from collections.abc import Sequence

from domain.events import scene
from domain.events.ledger import Ledger
from domain.model.assignment import LARGEST_CREW, Member, Readiness
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.values import Refused, Text
from domain.operations.assignments import assignment_at, set_readiness
from domain.queries import access


def set_members(
    ledger: Ledger,
    person: Person,
    incident: Incident,
    resource: Resource,
    members: Sequence[Member],
    *,
    crew: int = 0,
    swapped: bool = False,
    joined: Member | None = None,
) -> None:
    """`crew` is the head count, where not everyone is named."""
    assignment_at(incident, resource)
    access.require_report(person, resource, incident)
    if max(crew, len(members)) > LARGEST_CREW:
        raise Refused(
            f"A crew of {max(crew, len(members))} cannot be right.", f"A passport holds up to {LARGEST_CREW}."
        )
    ledger.record(
        scene.PassportChanged(
            incident=incident.number,
            resource=resource,
            members=tuple(members),
            crew=max(crew, len(members)),
            swapped=swapped,
            joined=joined,
            by=person.name,
        )
    )


def put_in_reserve(ledger: Ledger, person: Person, resource: Resource, vehicle: Text) -> None:
    """The call sign is the assignment, and goes on with whatever vehicle carries it."""
    access.require_answer(ledger.county, person, resource)
    commitment = ledger.county.commitment_of(resource)
    number = commitment[0].number if commitment else None
    ledger.record(scene.ReservePutIn(incident=number, resource=resource, vehicle=vehicle, by=person.name))
    if ledger.county.readiness_of(resource).condition == "out_of_service":
        set_readiness(ledger, person.name, None, resource, Readiness())
