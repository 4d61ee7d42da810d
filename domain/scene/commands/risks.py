"""The hazmat checklist, the EOC, and evacuation of the public."""

from domain.commands import IncidentCommand, by_commander
from domain.events import scene
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.notification import Matter
from domain.model.plan import Person
from domain.model.values import Refused, Text
from domain.operations.notifications import notify
from domain.queries import access

EOC = "EOC"


class TickChecklist(IncidentCommand, stored_as="checklist.tick"):
    item: str

    def permit(self, county: County, person: Person) -> None:
        incident = self.at(county)
        if not incident.scene.roles_of(person.name):
            access.require_command(person, incident, "tick the checklist")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if self.item not in incident.scene.ticked:
            ledger.record(scene.ItemTicked(incident=incident.number, item=self.item, by=person.name))


class ActivateEoc(IncidentCommand, stored_as="eoc.activate"):
    permit = by_commander("activate the EOC")

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if incident.scene.eoc_since:
            raise Refused(f"The EOC is already activated for {incident.name}.")
        ledger.record(scene.EocActivated(incident=incident.number, by=person.name))
        party = EOC if ledger.county.directory.staff(EOC) else ledger.plan.scene.emergency_management or EOC
        notify(ledger, Matter(about="eoc", party=party, by=person.name, incident=incident.number))


class RecordEvacuationOrder(IncidentCommand, stored_as="evacuation_order.record"):
    permit = by_commander("record an evacuation order")
    area: Text
    authority: Text

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        ledger.record(
            scene.EvacuationOrdered(
                incident=incident.number, area=self.area, authority=self.authority, by=person.name
            )
        )
