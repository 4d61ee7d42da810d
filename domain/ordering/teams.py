"""What a team's leader decides."""

from datetime import datetime

from domain.events.ledger import Ledger
from domain.events.ordering import FormsUp
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.request import Request
from domain.model.values import Refused
from domain.queries import access


def form_up(ledger: Ledger, person: Person, incident: Incident, request: Request, when: datetime) -> None:
    if not access.leads(person, request):
        access.require_command(person, incident, "set when a team forms up")
    if request.order.report_at and when > request.order.report_at:
        raise Refused("That is after the time at which the team must report.", "Give an earlier time.")
    ledger.record(FormsUp(incident=incident.number, request=request.number, when=when, by=person.name))
