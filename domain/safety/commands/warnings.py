"""Warnings to the crews, which add up until each is cleared."""

from domain.events.danger import WarningCleared, WarningSet
from domain.events.ledger import Ledger
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.values import Refused, Text
from domain.queries import access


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
