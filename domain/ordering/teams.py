"""What a team's leader decides."""

from datetime import datetime

from domain import access
from domain.activation.state import Incident
from domain.ledger import Ledger
from domain.ordering.events import RequestEvent
from domain.ordering.state import Request
from domain.plan import Person
from domain.values import Refused


class FormsUp(RequestEvent, stored_as="request.forms_up"):
    when: datetime
    by: str

    def change(self, request: Request, at: datetime) -> None:
        request.forms_up_at = self.when


def form_up(ledger: Ledger, person: Person, incident: Incident, request: Request, when: datetime) -> None:
    if not access.leads(person, request):
        access.require_command(person, incident, "set when a team forms up")
    if request.order.report_at and when > request.order.report_at:
        raise Refused("That is after the time at which the team must report.", "Give an earlier time.")
    ledger.record(FormsUp(incident=incident.number, request=request.number, when=when, by=person.name))
