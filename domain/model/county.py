"""Live state: a fold over the journal."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from domain.model.assignment import Assignment, Readiness, Staffing
from domain.model.coordination import Duty
from domain.model.coverage import MoveUpBoard
from domain.model.deployment import Deployment
from domain.model.directory import Directory
from domain.model.incident import Incident
from domain.model.notification import Notification
from domain.model.outages import Outages
from domain.model.plan import Person, Plan, Station, Unit
from domain.model.questions import Conversations
from domain.model.record import Record
from domain.model.request import Request
from domain.model.resources import Resource
from domain.model.rotation import Rotation
from domain.model.scene import ReportStatus
from domain.model.test_page import PhoneTest
from domain.model.values import Refused


@dataclass
class County:
    plan: Plan = field(default_factory=lambda: Plan(name="", timezone="UTC", preset=""))
    directory: Directory = field(default_factory=Directory)
    incidents: dict[int, Incident] = field(default_factory=dict)
    """Those open, and those closed so lately that their cards are still being tapped."""
    last_incident: int = 0
    last_request: int = 0
    """Counted across incidents."""
    last_team_number: int = 0
    duty: Duty = field(default_factory=Duty)
    coverage: MoveUpBoard = field(default_factory=MoveUpBoard)
    rotations: dict[str, Rotation] = field(default_factory=dict)
    deployments: dict[int, Deployment] = field(default_factory=dict)
    last_deployment: int = 0
    notifications: dict[int, Notification] = field(default_factory=dict)
    last_notification: int = 0
    readiness: dict[str, Readiness] = field(default_factory=dict)
    staffing: dict[str, Staffing] = field(default_factory=dict)
    record: Record = field(default_factory=Record)
    outages: Outages = field(default_factory=Outages)
    phone_test: PhoneTest | None = None
    danger_reports: dict[int, ReportStatus] = field(default_factory=dict)
    """The last day's possible emergencies, by number."""
    conversations: Conversations = field(default_factory=Conversations)

    @property
    def people(self) -> dict[str, Person]:
        return self.directory.people

    @property
    def open_incidents(self) -> list[Incident]:
        return list(self._open.values())

    @cached_property
    def _open(self) -> dict[int, Incident]:
        """An index, so that no input has to look through the day's closed incidents."""
        return {number: incident for number, incident in self.incidents.items() if incident.open}

    @cached_property
    def unreviewed(self) -> set[int]:
        """The incidents that may have changed since the last follow-through."""
        return set(self.incidents)

    def add_incident(self, incident: Incident) -> None:
        self._open[incident.number] = self.incidents[incident.number] = incident
        self.last_incident = incident.number

    def close(self, number: int, at: datetime) -> None:
        self.incidents[number].closed_at = at
        self._open.pop(number, None)

    def open_requests(self) -> Iterator[tuple[Incident, Request]]:
        for incident in self.open_incidents:
            for request in incident.requests:
                yield incident, request

    def working_requests(self) -> list[tuple[Incident, Request]]:
        """The requests that may still need work: an open place, an offer or a proposal."""
        return [(i, request) for i in self.open_incidents for request in i.working_requests]

    def being_asked(self) -> set[Resource]:
        """The resources that have an offer pending, at any incident."""
        return {offer.resource for _, request in self.working_requests() for offer in request.pending_offers}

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

    def person_named(self, name: str) -> Person:
        """For a command that names someone, who may have been removed while it waited in a button."""
        if name not in self.people:
            raise Refused(f"{name} is no longer enrolled.", "To see everyone, type: people")
        return self.people[name]

    def answerers(self, resource: Resource) -> list[Person]:
        """An agency's officers and its dispatch centre answer for its units, and a person for themselves."""
        if resource.outside:
            return []
        if source := self.plan.suppliers.get(resource.agency):
            return self.directory.staff(source.through or resource.agency) or self.directory.dispatchers
        if resource.is_person:
            return [self.people[resource.name]] if resource.name in self.people else []
        centre = self.directory.staff(name) if (name := self.plan.centres.get(resource.agency)) else []
        return [*centre, *self.directory.officers(resource.agency)]

    def assignments_of(
        self, resource: Resource, *, exercises: bool = False
    ) -> list[tuple[Incident, Assignment]]:
        """Real ones first: where it is committed now, then where it is booked for later."""
        key = resource.key
        held = [
            (i, a)
            for i in self._open.values()
            if key in i.assignments and (a := i.assignments[key]).active and (exercises or not i.exercise)
        ]
        return sorted(held, key=lambda pair: (pair[0].exercise, pair[1].booked))

    def commitment_of(
        self, resource: Resource, seen_from: Incident | None = None
    ) -> tuple[Incident, Assignment] | None:
        held = self.assignments_of(resource, exercises=bool(seen_from and seen_from.exercise))
        return next((pair for pair in held if not pair[1].booked), None)

    def readiness_of(self, resource: Resource, seen_from: Incident | None = None) -> Readiness:
        played = seen_from.readiness.get(resource.key) if seen_from else None
        return played or self.readiness.get(resource.key, Readiness())

    def station_of(self, resource: Resource) -> Station | None:
        """Where it stands: the station that it is covering, else its own."""
        cover = self.coverage.cover_by(resource)
        away = self.plan.station(cover.to.agency, cover.to.station) if cover and cover.standing else None
        return away or self.plan.home_of(resource)

    def crew_size(self, resource: Resource) -> int | None:
        unit, said = self.plan.unit_by_key.get(resource.key), self.staffing.get(resource.key)
        return (said.crew if said else None) or (unit.crew if unit else None)

    def crew_mates(self, resource: Resource) -> list[Resource]:
        """The other units that its crew also staffs."""
        unit = self.plan.unit_by_key.get(resource.key)
        if unit is None or not (group := self._cross_staffed(unit)):
            return []
        others = (other for other in self.plan.units_by_agency[unit.agency] if other is not unit)
        return [other.resource for other in others if self._cross_staffed(other) == group]

    def _cross_staffed(self, unit: Unit) -> str:
        said = self.staffing.get(unit.resource.key)
        return unit.cross_staffed if said is None or said.cross_staffed is None else said.cross_staffed
