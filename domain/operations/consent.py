"""Records the command coordinator's answer when a coordinator is wanted for a scene role."""

from domain.events import coordination
from domain.events.ledger import Ledger
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.values import Refused
from domain.queries.access import require_command_coordinator


def answer_consent(ledger: Ledger, person: Person, incident: Incident, whom: str, *, given: bool) -> str:
    """Returns the role that they were wanted for."""
    require_command_coordinator(person, incident, "release a coordinator")
    if (role := incident.team.wanted_as.get(whom)) is None:
        raise Refused("That has already been answered.")
    ledger.record(
        coordination.ConsentAnswered(
            incident=incident.number, person=whom, role=role, given=given, by=person.name
        )
    )
    return role
