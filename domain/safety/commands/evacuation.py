"""Ordering every crew to evacuate or to stop work, and acknowledging that order."""

from domain.commands import IncidentCommand, by_anyone, by_safety
from domain.events.ledger import Ledger
from domain.events.safety import SafetyAcknowledged, SafetyMessageSent
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.scene import SafetyOrder
from domain.model.values import Refused, Text
from domain.queries.par import crew_of


class SendSafetyOrder(IncidentCommand, stored_as="safety_order.send"):
    permit = by_safety("send that to everyone")
    order: SafetyOrder
    text: Text
    for_real: bool = False

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        county = ledger.county
        crews = (name for a in incident.active_assignments for name in crew_of(county, incident, a.resource))
        staff = (name for holders in incident.scene.roles.values() for name in holders)
        everyone = dict.fromkeys([*crews, *staff, *incident.commanders, *incident.team.on_scene])
        to = tuple(name for name in everyone if name != person.name and name in county.people)
        number = len(incident.scene.safety_messages) + 1
        ledger.record(
            SafetyMessageSent(
                incident=incident.number,
                number=number,
                order=self.order,
                text=self.text,
                for_real=self.for_real,
                to=to,
                by=person.name,
            )
        )


class AcknowledgeSafetyOrder(IncidentCommand, stored_as="safety_order.acknowledge"):
    permit = by_anyone()
    number: int

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if not 0 < self.number <= len(incident.scene.safety_messages):
            raise Refused(f"{incident.name} has no such safety message.")
        if person.name not in incident.scene.safety_messages[self.number - 1].acknowledged:
            ledger.record(SafetyAcknowledged(incident=incident.number, number=self.number, by=person.name))
