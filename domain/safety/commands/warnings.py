"""Setting and clearing warnings to the crews. They add up until each is cleared."""

from domain.commands import IncidentCommand, by_safety
from domain.events.ledger import Ledger
from domain.events.safety import WarningCleared, WarningSet
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.values import Refused, Text


class SetWarning(IncidentCommand, stored_as="warning.set"):
    """One that is in force already is sent again under its own number."""

    permit = by_safety("set a warning")
    text: Text

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        scene = incident.scene
        number = next(
            (n for n, known in scene.warnings.items() if known == self.text), scene.last_warning + 1
        )
        ledger.record(WarningSet(incident=incident.number, number=number, text=self.text, by=person.name))


class ClearWarning(IncidentCommand, stored_as="warning.clear"):
    permit = by_safety("clear a warning")
    number: int

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if (text := incident.scene.warnings.get(self.number)) is None:
            raise Refused(
                f"No warning {self.number} is in force at {incident.name}.",
                "To see those that are, type: warnings",
            )
        ledger.record(WarningCleared(incident=incident.number, number=self.number, text=text, by=person.name))
