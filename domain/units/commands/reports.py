"""Records a unit's status report. What that changes depends on what the unit was asked to do."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from domain.commands import CountyCommand
from domain.events.ledger import Ledger
from domain.events.units import Attached, Reported
from domain.model.assignment import Presence, Readiness, Sending
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.values import Frozen, Refused, Text
from domain.operations import filling
from domain.operations.answers import drop_out
from domain.operations.assignments import (
    assignment_at,
    bottles_carried_over,
    mark_ready_when_sent,
    set_readiness,
)
from domain.operations.participants import join
from domain.queries import access, suitability
from domain.queries.availability import is_free
from domain.units.commands import conditions, staffing

Status = Literal[
    "dispatched",
    "enroute",
    "staged",
    "on_scene",
    "available",
    "busy",
    "out_of_service",
    "occupied",
    "rehab",
    "contaminated",
    "cleared",
]
PRESENCES: dict[Status | None, Presence] = {"enroute": "enroute", "staged": "staged", "on_scene": "on_scene"}


@dataclass(frozen=True)
class Report:
    status: Status | None = None
    crew: int | None = None
    eta: datetime | None = None
    remark: Text = ""
    until: datetime | None = None

    @property
    def places_unit(self) -> bool:
        """Whether it says that the unit is going to an incident, or is at one."""
        return self.status == "dispatched" or self.status in PRESENCES


class ReportedUnit(Frozen):
    resource: Resource
    incident: int | None = None
    """The one that the unit belongs to or reports to."""

    def at(self, county: County) -> Incident | None:
        return None if self.incident is None else county.open_incident(self.incident)


class Scope(Frozen):
    incident: int | None
    """The one that the line or its room named."""


class ReportUnitStatus(CountyCommand, stored_as="unit.report_status"):
    """Not an IncidentCommand, because the units may be at different incidents, or at none."""

    units: tuple[ReportedUnit, ...]
    report: Report
    read_back: bool = True
    """The sender is then shown each unit's status."""
    scope: Scope | None = None
    """With this, each unit's incident is worked out again at a tap, since the unit may have moved."""

    def permit(self, county: County, person: Person) -> None:
        for unit in self.units:
            access.require_report(person, unit.resource, unit.at(county))

    def decide(self, ledger: Ledger, person: Person) -> None:
        for unit in self.units:
            _record(ledger, person, unit.at(ledger.county), unit.resource, self.report)


def _record(
    ledger: Ledger, person: Person, incident: Incident | None, resource: Resource, said: Report
) -> None:
    if said.status in ("rehab", "contaminated", "cleared"):
        conditions.record_condition(ledger, person, incident, resource, said.status, said.remark)
        return
    if said.status in ("available", "occupied") and conditions.needs_clearing(
        ledger.county, resource, incident
    ):
        if incident is None:
            # Being back in quarters says nothing about decontamination.
            raise Refused(
                f"{resource.label} is contaminated, and stays so until it is cleared.",
                f"After decontamination, type: {resource.name} cleared",
            )
        conditions.record_condition(ledger, person, incident, resource, "cleared", said.remark)
    if said.status == "occupied":
        if incident:
            raise Refused(
                f"{resource.label} is assigned to {incident.name}, which is Status 3.",
                "It is free once it is released.",
            )
        set_readiness(ledger, person.name, None, resource, Readiness(occupied=True), said.remark)
        return
    if said.status in ("busy", "out_of_service"):
        _mark_unavailable(ledger, person, incident, resource, said)
        return
    if said.status == "available":
        if incident is None and said.crew is not None:
            staffing.set_crew(ledger, person, resource, said.crew)
        set_readiness(ledger, person.name, incident, resource, Readiness(), said.remark)
        if incident is None or all(a.resource.key != resource.key for a in incident.active_assignments):
            return
    if incident is None:
        if said.crew is None or said.eta:
            raise Refused(f"{resource.label} is not assigned to an incident.", "To see who is, type: board")
        staffing.set_crew(ledger, person, resource, said.crew)
        return

    if said.places_unit:
        _ensure_assigned(ledger, person, incident, resource, said)
    assignment = assignment_at(incident, resource)
    presence = PRESENCES.get(said.status)
    ready = said.status == "available" and not assignment.booked
    if presence or ready or said.crew is not None or said.eta:
        ledger.record(
            Reported(
                incident=incident.number,
                resource=resource,
                by=person.name,
                presence=presence,
                ready_for_task=ready,
                crew=said.crew,
                eta=said.eta,
                remark=said.remark,
                by_its_own=person.agency == resource.agency
                and (not resource.is_person or person.name == resource.name),
            )
        )
        join(ledger, incident, [person.name])
        if assignment.arrived:
            conditions.send_to_rehab_if_due(ledger, person, incident, assignment)


def _ensure_assigned(
    ledger: Ledger, person: Person, incident: Incident, resource: Resource, said: Report
) -> None:
    commitment = ledger.county.commitment_of(resource, incident)
    if commitment and commitment[0] is not incident:
        raise Refused(
            f"{resource.label} is committed to {commitment[0].name}, so it cannot be at {incident.name}.",
            f"That commander or a coordinator can free it: release {resource.agency} {resource.name}",
        )
    assignment = incident.assignments.get(resource.key)
    if assignment and assignment.active:
        return
    if said.status == "dispatched":
        _attach(ledger, person, incident, resource, "dispatched")
        return

    # A unit that was asked for and is rolling has answered, whether or not anyone tapped Accept.
    for request in incident.requests:
        for offer in request.offers:
            if offer.resource == resource and request.can_take(offer):
                mark_ready_when_sent(ledger, person.name, incident, resource)
                filling.fill(ledger, person, incident, request, offer.need, resource, offer)
                return

    commander = ledger.county.people.get(incident.commander or "")
    host = resource.agency in (incident.agency, commander.agency if commander else None)
    _attach(ledger, person, incident, resource, "host" if host else "self_dispatched")


def _attach(ledger: Ledger, person: Person, incident: Incident, resource: Resource, sending: Sending) -> None:
    crew = ledger.county.crew_size(resource)
    mark_ready_when_sent(ledger, person.name, incident, resource)
    ledger.record(
        Attached(
            incident=incident.number,
            resource=resource,
            sending=sending,
            crew=crew,
            by=person.name,
            bottles=bottles_carried_over(ledger.plan, incident, resource, ledger.now),
        )
    )
    join(
        ledger, incident, [person.name, *(p.name for p in ledger.county.directory.officers(resource.agency))]
    )


def _mark_unavailable(
    ledger: Ledger, person: Person, incident: Incident | None, resource: Resource, said: Report
) -> None:
    busy = said.status == "busy"
    reason = "on another call" if busy else "out of service"
    if not (incident and incident.exercise):
        _decline_outside_offers(ledger, person, resource, reason)
    assignment = incident.assignments.get(resource.key) if incident else None
    if incident and assignment and assignment.active and not assignment.booked:
        if not assignment.arrived:
            drop_out(ledger, person.name, incident, assignment, reason)
        elif busy:
            raise Refused(
                f"{resource.label} has checked in at {incident.name}, and stays there until it is released.",
                f"Ask the commander to type: release {resource.agency} {resource.name}",
            )
    condition = ledger.county.readiness_of(resource, incident).condition
    # Only being cleared ends a contamination.
    if condition != "contaminated" and (not busy or condition == "out_of_service"):
        condition = "ready" if busy else "out_of_service"
    readiness = Readiness(condition, busy, None if condition == "contaminated" else said.until)
    set_readiness(ledger, person.name, incident, resource, readiness, said.remark)


def _decline_outside_offers(ledger: Ledger, person: Person, resource: Resource, reason: str) -> None:
    """It was shown as available when asked, so this is a decline, unless its agency has another free."""
    county = ledger.county
    for incident, request in county.working_requests():
        for offer in request.pending_offers if incident.destination and not incident.exercise else ():
            theirs = (
                u
                for u in suitability.suitable(county, offer.need)
                if u.agency == resource.agency and u != resource
            )
            if offer.resource == resource and not any(is_free(county, unit) for unit in theirs):
                filling.end_offers(ledger, incident, request, [offer], "declined", reason, person.name)
