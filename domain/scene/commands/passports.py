"""Who is on each unit, and which vehicle it is running on."""

from domain.commands import CountyCommand, IncidentCommand
from domain.events import scene
from domain.events.ledger import Ledger
from domain.model.assignment import LARGEST_CREW, Member, Readiness
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.values import Refused, Text
from domain.operations.assignments import assignment_at, set_readiness
from domain.queries import access


class SetPassport(IncidentCommand, stored_as="passport.set"):
    resource: Resource
    members: tuple[Member, ...]
    crew: int = 0
    """The head count, where not everyone is named."""
    swapped: bool = False
    joined: Member | None = None

    def permit(self, county: County, person: Person) -> None:
        incident = self.at(county)
        assignment_at(incident, self.resource)
        access.require_report(person, self.resource, incident)

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if (crew := max(self.crew, len(self.members))) > LARGEST_CREW:
            raise Refused(f"A crew of {crew} cannot be right.", f"A passport holds up to {LARGEST_CREW}.")
        ledger.record(
            scene.PassportChanged(
                incident=incident.number,
                resource=self.resource,
                members=self.members,
                crew=crew,
                swapped=self.swapped,
                joined=self.joined,
                by=person.name,
            )
        )


class SetReserveVehicle(CountyCommand, stored_as="unit.set_reserve_vehicle"):
    """An assignment belongs to the call sign, so it continues on whatever vehicle carries that."""

    resource: Resource
    vehicle: Text = ""
    """Empty when the unit has its own vehicle back."""

    def permit(self, county: County, person: Person) -> None:
        access.require_answer(county, person, self.resource)

    def decide(self, ledger: Ledger, person: Person) -> None:
        resource = self.resource
        commitment = ledger.county.commitment_of(resource)
        number = commitment[0].number if commitment else None
        ledger.record(
            scene.ReservePutIn(incident=number, resource=resource, vehicle=self.vehicle, by=person.name)
        )
        if ledger.county.readiness_of(resource).condition == "out_of_service":
            set_readiness(ledger, person.name, None, resource, Readiness())
