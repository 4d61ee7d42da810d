"""Calling for law enforcement: through dispatch, and as a request."""

from domain.commands import CountyCommand, IncidentCommand, by_anyone, by_commander
from domain.events.ledger import Ledger
from domain.model.incident import Incident
from domain.model.notification import Matter
from domain.model.plan import Person
from domain.model.request import Order
from domain.model.values import Text
from domain.operations.notifications import notify
from domain.operations.requests import place


class CallLawEnforcement(CountyCommand, stored_as="law_enforcement.call"):
    """Dispatch is told until someone there acknowledges it."""

    acts_when_old = True
    permit = by_anyone()
    incident: int | None
    said: Text
    meant: Text
    request: int = 0
    doubtful: bool = False

    def decide(self, ledger: Ledger, person: Person) -> None:
        notify(ledger, Matter(about="law", party="", by=person.name, **self.model_dump()))


class OrderLawEnforcement(IncidentCommand, stored_as="law_enforcement.order"):
    """Unlike other orders, it never waits on a question."""

    permit = by_commander("order")
    order: Order

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        place(ledger, person, incident, [self.order])
