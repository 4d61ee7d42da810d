"""Releases units from an incident, or keeps one that came without being asked."""

from collections.abc import Sequence

from domain.commands import IncidentCommand, by_commander
from domain.events.ledger import Ledger
from domain.events.units import Kept
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.scene import STAGING
from domain.model.values import Refused, Text
from domain.operations.assignments import assignment_at, end_assignments
from domain.queries import access


class _Release(IncidentCommand):
    def permit(self, county: County, person: Person) -> None:
        incident = self.at(county)
        if person.name != incident.scene.holder(STAGING):
            access.require_command(person, incident, "release units")


class ReleaseUnits(_Release, stored_as="unit.release"):
    units: tuple[Resource, ...]

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        _release(ledger, person, incident, self.units)


class ReleaseGroup(_Release, stored_as="unit.release_group"):
    """Every unit, unless a field narrows it. The units are chosen when it is executed."""

    agency: str | None = None
    request: int | None = None
    only_mutual_aid: bool = False
    staying: tuple[Resource, ...] = ()
    unless_emergency: Text = ""
    """The line that gave it, if its sender is to be asked again should an emergency stand by then."""

    def members(self, incident: Incident) -> list[Resource]:
        """Including those that are staying."""
        return [
            a.resource
            for a in incident.active_assignments
            if self.agency in (None, a.resource.agency)
            and self.request in (None, a.request)
            and not (self.only_mutual_aid and a.resource.agency == incident.agency)
        ]

    def leaving(self, incident: Incident) -> list[Resource]:
        return [unit for unit in self.members(incident) if unit not in self.staying]

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        for unit in self.staying:
            assignment_at(incident, unit)  # refuses if it is not there, as the wrong one may have been named
        _release(ledger, person, incident, self.leaving(incident))


class KeepUnit(IncidentCommand, stored_as="unit.keep"):
    permit = by_commander("keep a self-dispatched unit")
    unit: Resource

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if assignment_at(incident, self.unit).sending != "self_dispatched":
            raise Refused(f"{self.unit.label} is already part of {incident.name}.")
        ledger.record(Kept(incident=incident.number, resource=self.unit, by=person.name))


def _release(ledger: Ledger, person: Person, incident: Incident, units: Sequence[Resource]) -> None:
    if not units:
        raise Refused(f"{incident.name} has no such units to release.", "To see who is there, type: board")
    end_assignments(ledger, person.name, incident, [assignment_at(incident, u) for u in units], "released")
