"""A place that only a coordinator could fill goes to the command coordinator before it is offered."""

from domain.events import coordination
from domain.events.ledger import Ledger
from domain.events.ordering import UnableToFill
from domain.model.incident import Incident
from domain.model.reasons import Reason
from domain.model.request import Request
from domain.queries.availability import unavailable


def ask(ledger: Ledger) -> None:
    if not ledger.plan.coordination.levels:
        return
    for event in list(ledger.events):
        if isinstance(event, UnableToFill | coordination.ConsentAnswered):
            incident = ledger.county.incidents[event.incident]
            wanted_for = incident.team.wanted_for
            number = event.request if isinstance(event, UnableToFill) else wanted_for.get(event.person)
            if number and incident.open:
                _ask_for(ledger, incident, incident.request(number))
    for incident in ledger.county.open_incidents:
        for name, number in list(incident.team.wanted_for.items()):
            person = ledger.county.people.get(name)
            places = (place for place in incident.request(number).places if place.open)
            gone = person and ledger.county.commitment_of(person.resource, incident)
            if gone or not (person and any(p.need.position in person.qualifications for p in places)):
                ledger.record(coordination.ConsentEnded(incident=incident.number, person=name))


def _ask_for(ledger: Ledger, incident: Incident, request: Request) -> None:
    county, team = ledger.county, incident.team
    stuck = [p.need.position for p in request.places if p.open and p.unable and p.need.position]
    coordinating_here = Reason(code="coordinating", about=incident.name)
    for position in dict.fromkeys(stuck):
        qualified = [person for person in county.people.values() if position in person.qualifications]
        asked = sum(
            p.name in team.wanted_as and team.wanted_for.get(p.name) == request.number for p in qualified
        )
        held_back = [
            person.name
            for person in qualified
            if person.name not in team.wanted_as and team.wanted_for.get(person.name) != request.number
            if unavailable(county, person.resource, incident) == coordinating_here
        ]
        # Those with no post of their own can be spared first, and the command coordinator last.
        spare = ("on radio", "to the scene", None)
        held_back.sort(key=lambda name: (name == team.command, team.posts.get(name) not in spare))
        for name in held_back[: max(stuck.count(position) - asked, 0)]:
            role = county.plan.positions.get(position, position)
            ledger.record(
                coordination.ConsentAsked(
                    incident=incident.number, person=name, role=role, by=request.by, request=request.number
                )
            )
