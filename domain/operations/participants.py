from collections.abc import Iterable

from domain.events.activation import Joined
from domain.events.ledger import Ledger
from domain.model.incident import Incident


def join(ledger: Ledger, incident: Incident, names: Iterable[str | None]) -> None:
    known = ledger.county.people
    new = tuple(n for n in dict.fromkeys(names) if n and n in known and n not in incident.participants)
    if new:
        ledger.record(Joined(incident=incident.number, people=new))
