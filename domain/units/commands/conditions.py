"""Puts a crew in rehab or marks it contaminated, so that it takes no assignment until it is cleared."""

from domain.commands import IncidentCommand
from domain.events.ledger import Ledger
from domain.events.units import BottlesCounted
from domain.model.assignment import Assignment, Readiness
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.values import Refused, Text
from domain.operations.answers import drop_out
from domain.operations.assignments import assignment_at, set_readiness
from domain.queries import access


class ChangeAirBottle(IncidentCommand, stored_as="unit.change_air_bottle"):
    unit: Resource

    def permit(self, county: County, person: Person) -> None:
        access.require_report(person, self.unit, self.at(county))

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        assignment = assignment_at(incident, self.unit)
        bottles = assignment.bottles + 1
        ledger.record(
            BottlesCounted(incident=incident.number, resource=self.unit, bottles=bottles, by=person.name)
        )
        send_to_rehab_if_due(ledger, person, incident, assignment)


def needs_clearing(county: County, resource: Resource, incident: Incident | None) -> bool:
    return county.readiness_of(resource, incident).condition in ("rehab", "contaminated")


def record_condition(
    ledger: Ledger, person: Person, incident: Incident | None, resource: Resource, status: str, remark: Text
) -> None:
    condition = ledger.county.readiness_of(resource, incident).condition
    assignment = incident.assignments.get(resource.key) if incident else None
    if status == "cleared":
        if not needs_clearing(ledger.county, resource, incident):
            raise Refused(f"{resource.label} is neither in rehab nor contaminated.")
        access.require_clearing(ledger.county, person, incident, resource, condition)
        set_readiness(ledger, person.name, incident, resource, Readiness(), remark)
        if incident and assignment and assignment.bottles and condition == "rehab":
            ledger.record(
                BottlesCounted(incident=incident.number, resource=resource, bottles=0, by=person.name)
            )
    elif status == "contaminated":
        set_readiness(ledger, person.name, incident, resource, Readiness("contaminated"), remark)
        if (
            incident
            and assignment in incident.active_assignments
            and assignment not in incident.checked_in
            and assignment
        ):
            drop_out(ledger, person.name, incident, assignment, "contaminated")
    elif incident is None or assignment not in incident.checked_in:
        raise Refused(
            f"{resource.label} has not checked in at an incident, so cannot be in its rehab.",
            f"First: {resource.name} on scene",
        )
    elif condition != "contaminated":
        set_readiness(ledger, person.name, incident, resource, Readiness("rehab"), remark)


def send_to_rehab_if_due(ledger: Ledger, person: Person, incident: Incident, assignment: Assignment) -> None:
    resource, bottles = assignment.resource, assignment.bottles
    if (
        0 < ledger.plan.scene.bottles <= bottles
        and ledger.county.readiness_of(resource, incident).condition == "ready"
    ):
        set_readiness(ledger, person.name, incident, resource, Readiness("rehab"), f"air bottle {bottles}")
