"""Hazardous materials, the EOC, and evacuation of the public."""

from domain.events import scene
from domain.events.ledger import Ledger
from domain.model.incident import Incident
from domain.model.notification import Matter
from domain.model.plan import Person
from domain.model.values import AUTOMATIC, Refused, Text
from domain.operations.notifications import notify
from domain.queries import access

EOC = "EOC"


def is_hazmat(incident: Incident) -> bool:
    ordered = any(
        place.need.kind == "hazmat" for request in incident.requests for place in request.live_places
    )
    return not incident.destination and (ordered or "substance" in incident.details)


def tell_management(ledger: Ledger) -> None:
    party = ledger.plan.scene.emergency_management
    for incident in ledger.changed_incidents:
        if not incident.scene.management_told and is_hazmat(incident):
            ledger.record(scene.ManagementTold(incident=incident.number))
            if party:
                notify(ledger, Matter(about="hazmat", party=party, by=AUTOMATIC, incident=incident.number))


def tick(ledger: Ledger, person: Person, incident: Incident, item: str) -> None:
    if not incident.scene.roles_of(person.name):
        access.require_command(person, incident, "tick the checklist")
    if item not in incident.scene.ticked:
        ledger.record(scene.ItemTicked(incident=incident.number, item=item, by=person.name))


def activate_eoc(ledger: Ledger, person: Person, incident: Incident) -> None:
    access.require_command(person, incident, "activate the EOC")
    if incident.scene.eoc_since:
        raise Refused(f"The EOC is already activated for {incident.name}.")
    ledger.record(scene.EocActivated(incident=incident.number, by=person.name))
    party = EOC if ledger.county.directory.staff(EOC) else ledger.plan.scene.emergency_management or EOC
    notify(ledger, Matter(about="eoc", party=party, by=person.name, incident=incident.number))


def order_evacuation(ledger: Ledger, person: Person, incident: Incident, area: Text, authority: Text) -> None:
    access.require_command(person, incident, "record an evacuation order")
    ledger.record(
        scene.EvacuationOrdered(incident=incident.number, area=area, authority=authority, by=person.name)
    )
