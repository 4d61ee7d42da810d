"""Adds people to those who get an incident's messages."""

from collections.abc import Iterable

from domain.events.activation import Joined, PageAcknowledged
from domain.events.ledger import Ledger
from domain.model.incident import Incident
from domain.model.plan import Person


def join(ledger: Ledger, incident: Incident, names: Iterable[str | None]) -> None:
    known = ledger.county.people
    new = tuple(n for n in dict.fromkeys(names) if n and n in known and n not in incident.participants)
    if new:
        ledger.record(Joined(incident=incident.number, people=new))


def acknowledge_page(ledger: Ledger, incident: Incident, person: Person) -> None:
    if person.name not in incident.page.acknowledged_by:
        ledger.record(PageAcknowledged(incident=incident.number, by=person.name))
        join(ledger, incident, [person.name])
