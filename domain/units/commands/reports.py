"""What a status report does, which depends on what the unit was asked to do."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from domain.events.ledger import Ledger
from domain.events.units import Reported
from domain.model.assignment import Presence, Readiness
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.values import Refused, Text
from domain.operations import filling
from domain.operations.answers import drop_out
from domain.operations.assignments import assignment_at, set_readiness, wake
from domain.operations.participants import join
from domain.queries import access, suitability
from domain.queries.availability import ON_ANOTHER_CALL, is_free
from domain.units.commands import conditions, releases, staffing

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


def report(
    ledger: Ledger, person: Person, incident: Incident | None, resource: Resource, said: Report
) -> None:
    """`incident` is the one that the unit belongs to or reports to, if any."""
    access.require_report(person, resource, incident)
    if said.status in ("rehab", "contaminated", "cleared"):
        conditions.report(ledger, person, incident, resource, said.status, said.remark)
        return
    if said.status in ("available", "occupied") and conditions.is_held(ledger.county, resource, incident):
        if incident is None:
            # Being back in quarters says nothing about decontamination.
            raise Refused(
                f"{resource.label} is contaminated, and stays so until it is cleared.",
                f"After decontamination, type: {resource.name} cleared",
            )
        conditions.report(ledger, person, incident, resource, "cleared", said.remark)
    if said.status == "occupied":
        if incident:
            raise Refused(
                f"{resource.label} is assigned to {incident.name}, which is Status 3.",
                "It is free once it is released.",
            )
        set_readiness(ledger, person.name, None, resource, Readiness(occupied=True), said.remark)
        return
    if said.status in ("busy", "out_of_service"):
        _stand_down(ledger, person, incident, resource, said)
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
        _bring_in(ledger, person, incident, resource, said)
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
            conditions.rest_if_due(ledger, person, incident, assignment)


def _bring_in(ledger: Ledger, person: Person, incident: Incident, resource: Resource, said: Report) -> None:
    releases.require_free(ledger, incident, resource)
    assignment = incident.assignments.get(resource.key)
    if assignment and assignment.active:
        return
    if said.status == "dispatched":
        releases.attach(ledger, person, incident, resource, "dispatched")
        return

    # A unit that was asked for and is rolling has answered, whether or not anyone tapped Accept.
    for request in incident.requests:
        for offer in request.offers:
            if offer.resource == resource and request.can_take(offer):
                wake(ledger, person.name, incident, resource)
                filling.fill(ledger, person, incident, request, offer.need, resource, offer)
                return

    commander = ledger.county.people.get(incident.commander or "")
    host = resource.agency in (incident.agency, commander.agency if commander else None)
    releases.attach(ledger, person, incident, resource, "host" if host else "self_dispatched")


def _stand_down(
    ledger: Ledger, person: Person, incident: Incident | None, resource: Resource, said: Report
) -> None:
    busy = said.status == "busy"
    if not (incident and incident.exercise):
        _decline_outside_offers(ledger, person, resource, ON_ANOTHER_CALL if busy else "out of service")
    assignment = incident.assignments.get(resource.key) if incident else None
    if incident and assignment and assignment.active and not assignment.booked:
        if not assignment.arrived:
            drop_out(ledger, person.name, incident, assignment, ON_ANOTHER_CALL if busy else "out of service")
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
    """It was shown as available when it was asked, so on a rotation this is a no, unless it has another."""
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
