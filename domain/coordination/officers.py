"""An incident's duty officers, and their designators."""

from domain.events import coordination
from domain.events.activation import Paged
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.values import Refused
from domain.queries import access, coordinators


def designate(ledger: Ledger, incident: Incident) -> None:
    county = ledger.county
    team = incident.team
    if len(team.designators) >= team.officers_wanted or not incident.page.acknowledged_by:
        return
    approvers = [p for p in _duty_officers(county, incident) if p.name not in team.designators]
    name = next((n for n in incident.page.acknowledged_by if n in (p.name for p in approvers)), None)
    if name is None:
        return
    in_use = {
        who: sign
        for i in county.open_incidents
        if incident.sees(i)
        for who, sign in i.team.designators.items()
    }
    signs = (f"{county.plan.coordination.designator}{n}" for n in range(1, len(in_use) + 2))
    sign = in_use.get(name) or next(sign for sign in signs if sign not in in_use.values())
    ledger.record(coordination.Designated(incident=incident.number, person=name, designator=sign))


def _duty_officers(county: County, incident: Incident) -> list[Person]:
    return [p for p in county.directory.approvers if not coordinators.is_responder(county, incident, p)]


def call_another(ledger: Ledger, person: Person, incident: Incident) -> None:
    access.require_command(person, incident, "call another duty officer")
    team = incident.team
    free = [p for p in _duty_officers(ledger.county, incident) if p.name not in team.designators]
    people = tuple(
        p.name for p in free if p.name not in incident.page.acknowledged_by and ledger.reachable(p)
    )
    at_hand = any(p.name in incident.page.acknowledged_by for p in free)
    if not (people or at_hand):
        raise Refused("No other duty officer can be paged by chat.", "Use the radio or phone.")
    officers = max(len(team.designators), 1) + 1
    ledger.record(coordination.OfficerWanted(incident=incident.number, officers=officers, by=person.name))
    if not at_hand:
        ledger.record(Paged(incident=incident.number, people=people))
