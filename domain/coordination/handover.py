"""Passing an incident that has no level to another coordinator. It passes only when they take it."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from domain.events import coordination
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.values import Refused
from domain.operations.participants import join
from domain.queries import access, coordinators


def holder(county: County, incident: Incident) -> str | None:
    """Whoever is coordinating it: a duty officer before a dispatcher, and the first to answer."""
    answered = [name for name in incident.page.acknowledged_by if name not in incident.commanders]
    approvers = {person.name for person in county.directory.approvers}
    return next(iter([*incident.team.designators, *(n for n in answered if n in approvers), *answered]), None)


def ask(ledger: Ledger, person: Person, incident: Incident, to: Person) -> None:
    access.require_coordinator(person, "hand coordination over")
    _require_able(ledger.county, incident, to)
    if not ledger.reachable(to):
        raise Refused(f"{to.name} is not on chat, so cannot take {incident.name} over.", "Name another.")
    ledger.record(coordination.HandOverAsked(incident=incident.number, to=to.name, by=person.name))


def take(ledger: Ledger, person: Person, incident: Incident) -> None:
    access.require_coordinator(person, "take over coordination")
    _require_able(ledger.county, incident, person)
    asked, relieved = incident.team.hand_over, holder(ledger.county, incident)
    # Of two duty officers, it is the one who asked who is relieved.
    if asked and asked.to == person.name and asked.by in incident.team.designators:
        relieved = asked.by
    ledger.record(coordination.TakenOver(incident=incident.number, by=person.name, relieved=relieved))
    join(ledger, incident, [person.name])


def require_asked(person: Person, incident: Incident) -> None:
    if incident.team.hand_over is None or incident.team.hand_over.to != person.name:
        raise Refused(
            f"{incident.name} is no longer being handed to you, so this tap did nothing.",
            f"To take it all the same, type: take over {incident.name}",
        )


def decline(ledger: Ledger, person: Person, incident: Incident) -> None:
    require_asked(person, incident)
    _fail(ledger, incident, declined=True)


def _require_able(county: County, incident: Incident, whom: Person) -> None:
    if not whom.coordinates:
        raise Refused(
            f"{whom.name} is not a coordinator or dispatcher, so cannot coordinate {incident.name}.",
            "To pass on its command, type: transfer command to NAME",
        )
    if coordinators.is_responder(county, incident, whom):
        raise Refused(f"{whom.name} is working {incident.name}, so cannot coordinate it.", "Name another.")
    if whom.name == holder(county, incident):
        raise Refused(f"{whom.name} is already coordinating {incident.name}.")


def _fail(ledger: Ledger, incident: Incident, *, declined: bool = False) -> None:
    if asked := incident.team.hand_over:
        ledger.record(
            coordination.HandOverFailed(incident=incident.number, to=asked.to, by=asked.by, declined=declined)
        )


def deadlines(county: County) -> Iterator[Deadline]:
    for incident in county.open_incidents:
        if asked := incident.team.hand_over:
            due = asked.asked_at + timedelta(minutes=county.plan.timing.answer_minutes)
            yield Deadline(due, partial(_fail, incident=incident))
