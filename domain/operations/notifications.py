"""Records a call that must be made to another centre or agency."""

from domain.events.ledger import Ledger
from domain.events.notifications import NotificationDue
from domain.model.notification import Matter


def notify(ledger: Ledger, matter: Matter) -> None:
    number = ledger.county.last_notification + 1
    ledger.record(NotificationDue(incident=matter.incident, number=number, matter=matter))
