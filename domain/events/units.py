"""Events of a unit's assignment, presence and condition."""

from datetime import datetime
from typing import Literal

from domain.events.base import Event, IncidentEvent
from domain.model.assignment import Assignment, Condition, Ending, Presence, Readiness, Sending, Staffing
from domain.model.county import County
from domain.model.resources import Resource
from domain.model.values import Text


class AssignmentEvent(IncidentEvent):
    resource: Resource

    def apply(self, county: County, at: datetime) -> None:
        self.change(county.incidents[self.incident].assignments[self.resource.key], at)

    def change(self, assignment: Assignment, at: datetime) -> None:
        raise NotImplementedError


class Attached(IncidentEvent, stored_as="unit.attached"):
    """A unit joins the incident without having been ordered through Toneout."""

    resource: Resource
    sending: Sending
    crew: int | None
    by: str
    bottles: int | None = None
    """Those that its crew has already used here."""

    def apply(self, county: County, at: datetime) -> None:
        assignment = Assignment(self.resource, self.sending, at, crew=self.crew)
        county.incidents[self.incident].add_assignment(assignment, self.bottles)


class Reported(AssignmentEvent, stored_as="unit.reported"):
    by: str
    presence: Presence | None = None
    ready_for_task: bool = False
    crew: int | None = None
    eta: datetime | None = None
    remark: Text = ""
    by_its_own: bool = False

    def change(self, assignment: Assignment, at: datetime) -> None:
        if self.presence or self.ready_for_task:
            assignment.presence = self.presence or assignment.presence
            assignment.ready_for_task = self.ready_for_task
        if self.presence:
            assignment.booked = False
        if self.presence in ("staged", "on_scene") and not assignment.checked_in:
            assignment.checked_in_at = at
        if self.presence == "staged" or self.ready_for_task:
            assignment.division = assignment.quadrant = ""
        if self.by_its_own:
            assignment.spoken_for_by = (*(n for n in assignment.spoken_for_by if n != self.by), self.by)
        if self.crew is not None:
            assignment.crew, assignment.crew_confirmed = self.crew, True
        assignment.eta = self.eta or assignment.eta


class Kept(AssignmentEvent, stored_as="unit.kept"):
    by: str

    def change(self, assignment: Assignment, at: datetime) -> None:
        assignment.sending = "kept"


class ReadinessChanged(Event, stored_as="unit.readiness_changed"):
    incident: int | None
    resource: Resource
    condition: Condition
    busy: bool
    until: datetime | None = None
    occupied: bool = False
    returning: bool = False
    by: str
    remark: Text = ""
    sent_while: Literal["out_of_service", "busy"] | None = None
    """Its status when it was sent, if being sent is the only sign that it is ready."""

    def apply(self, county: County, at: datetime) -> None:
        incident = county.incidents.get(self.incident or 0)
        board = incident.readiness if incident and incident.exercise else county.readiness
        board[self.resource.key] = Readiness(
            self.condition, self.busy, self.until, self.occupied, self.returning
        )


class BackInService(Event, stored_as="unit.back_in_service"):
    """The date that its officers gave has come."""

    resource: Resource
    from_returning: bool = False

    def apply(self, county: County, at: datetime) -> None:
        del county.readiness[self.resource.key]


class StaffingChanged(Event, stored_as="unit.staffing_changed"):
    resources: tuple[Resource, ...]
    crew: int | None = None
    cross_staffed: str | None = None
    by: str

    def apply(self, county: County, at: datetime) -> None:
        for resource in self.resources:
            said = county.staffing.setdefault(resource.key, Staffing())
            said.crew = self.crew or said.crew
            said.cross_staffed = said.cross_staffed if self.cross_staffed is None else self.cross_staffed


class AssignmentsEnded(IncidentEvent, stored_as="unit.assignments_ended"):
    resources: tuple[Resource, ...]
    ending: Ending
    by: str

    def apply(self, county: County, at: datetime) -> None:
        for resource in self.resources:
            assignment = county.incidents[self.incident].assignments[resource.key]
            assignment.ending = self.ending
            there = (
                assignment.sending == "dispatched"
                and assignment.presence is None
                and self.ending != "dropped_out"
            )
            assignment.presence = "checked_out" if assignment.arrived or there else assignment.presence


class Diverted(AssignmentsEnded, stored_as="unit.diverted"):
    """A release, except that the crews are not sent home."""

    to: int


class BookingBegan(AssignmentEvent, stored_as="unit.booking_began"):
    def change(self, assignment: Assignment, at: datetime) -> None:
        assignment.booked, assignment.crew_since = False, at


class BottlesCounted(AssignmentEvent, stored_as="unit.bottles_counted"):
    bottles: int
    by: str

    def change(self, assignment: Assignment, at: datetime) -> None:
        assignment.bottles = self.bottles
