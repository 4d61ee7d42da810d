"""Live state: a fold over the journal."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from domain.activation.state import Incident
from domain.conversation.state import Conversations
from domain.ordering.state import Request
from domain.people.state import Directory
from domain.plan import Person, Plan
from domain.resources import Resource
from domain.units.state import Assignment, Readiness
from domain.values import Refused


@dataclass
class County:
    plan: Plan = field(default_factory=lambda: Plan(name="", timezone="UTC", preset=""))
    directory: Directory = field(default_factory=Directory)
    incidents: dict[int, Incident] = field(default_factory=dict)
    """Those open, and those closed so lately that their cards are still being tapped."""
    last_incident: int = 0
    readiness: dict[str, Readiness] = field(default_factory=dict)
    conversations: Conversations = field(default_factory=Conversations)

    @property
    def people(self) -> dict[str, Person]:
        return self.directory.people

    @property
    def open_incidents(self) -> list[Incident]:
        return [incident for incident in self.incidents.values() if incident.open]

    def open_requests(self) -> Iterator[tuple[Incident, Request]]:
        for incident in self.open_incidents:
            for request in incident.requests:
                yield incident, request

    def open_incident(self, number: int) -> Incident:
        incident = self.incidents.get(number)
        if incident and incident.open:
            return incident
        if incident or 0 < number <= self.last_incident:
            raise Refused(
                f"{incident.name if incident else f'Incident {number}'} is closed. Do not respond to it.",
                f"For its transcript, type: log {number}",
            )
        raise Refused(f"There is no incident {number}.", "To see what is open, type: board")

    def assignments_of(self, resource: Resource) -> list[tuple[Incident, Assignment]]:
        """Where it is committed now, then where it is booked for later."""
        key = resource.key
        held = [(i, a) for i in self.open_incidents if (a := i.assignments.get(key)) and a.active]
        return sorted(held, key=lambda pair: pair[1].booked)

    def commitment_of(self, resource: Resource) -> tuple[Incident, Assignment] | None:
        return next((pair for pair in self.assignments_of(resource) if not pair[1].booked), None)

    def readiness_of(self, resource: Resource) -> Readiness:
        return self.readiness.get(resource.key, Readiness())
