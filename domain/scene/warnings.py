"""Warnings to the crews, which add up until each is cleared."""

from datetime import datetime

from domain import access
from domain.activation.state import Incident
from domain.county import County
from domain.events import IncidentEvent
from domain.ledger import Ledger
from domain.plan import Person
from domain.values import Refused, Text


class WarningSet(IncidentEvent, stored_as="warning.set"):
    number: int
    text: Text
    by: str

    def apply(self, county: County, at: datetime) -> None:
        incident = county.incidents[self.incident]
        incident.scene.last_warning = max(self.number, incident.scene.last_warning)
        incident.set_warnings(incident.scene.warnings | {self.number: self.text})


class WarningCleared(IncidentEvent, stored_as="warning.cleared"):
    number: int
    text: Text
    by: str

    def apply(self, county: County, at: datetime) -> None:
        incident = county.incidents[self.incident]
        incident.set_warnings({n: text for n, text in incident.scene.warnings.items() if n != self.number})


def add(ledger: Ledger, person: Person, incident: Incident, text: Text) -> None:
    """One that is in force already is sent again under its own number."""
    access.require_safety(person, incident, "set a warning")
    scene = incident.scene
    number = next((n for n, known in scene.warnings.items() if known == text), scene.last_warning + 1)
    ledger.record(WarningSet(incident=incident.number, number=number, text=text, by=person.name))


def clear(ledger: Ledger, person: Person, incident: Incident, number: int) -> None:
    access.require_safety(person, incident, "clear a warning")
    if (text := incident.scene.warnings.get(number)) is None:
        raise Refused(
            f"No warning {number} is in force at {incident.name}.", "To see those that are, type: warnings"
        )
    ledger.record(WarningCleared(incident=incident.number, number=number, text=text, by=person.name))
