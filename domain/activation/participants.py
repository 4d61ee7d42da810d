from collections.abc import Iterable

from domain.activation.events import Joined
from domain.activation.state import Incident
from domain.ledger import Ledger


def join(ledger: Ledger, incident: Incident, names: Iterable[str | None]) -> None:
    known = ledger.county.people
    new = tuple(n for n in dict.fromkeys(names) if n and n in known and n not in incident.participants)
    if new:
        ledger.record(Joined(incident=incident.number, people=new))
