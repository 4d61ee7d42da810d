"""Reads requests for relief: of a deployed leader, which a coordinator approves, or of a crew."""

from domain.model.deployment import Deployment
from domain.model.plan import Person
from domain.outside.commands import OrderRelief
from domain.outside.deployments import (
    leaders_away,
    require_asking_relief,
    require_no_relief_ordered,
)
from domain.queries import access
from handlers.dialogue.questions import ask, yes
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import listed, present
from handlers.subjects.outside.grammar.deployments import deployment_meant, is_away, read_deployment, retyped
from handlers.subjects.scene.grammar import incident_of, read_assigned, require_person

_RELIEVE = any_of("relieve|replace|need relief for|need a relief for|request relief for")
_MINE = any_of(
    "relieve me|replace me|need relief|i need relief|request relief|requesting relief|need a relief"
)
_LEADER = any_of(
    "leader|the leader|strike team leader|the strike team leader|team leader|the team leader|sten|the sten"
)
_NEEDS_RELIEF = any_of("needs relief|need relief|needs a relief crew|needs a crew swap|requests relief")


@shape(_RELIEVE, _MINE)
def _relieve_the_leader(reading: Reading, scan: Scanner) -> bool:
    if not reading.county.deployments:
        return False
    away = [each for each in reading.county.deployments.values() if not each.returned_at]
    named = read_deployment(reading, scan)
    if scan.take(_RELIEVE) and not scan.eat("me"):
        named = named or read_deployment(reading, scan)
        if scan.take(_LEADER):
            named = read_deployment(reading, scan) if scan.eat("of", "on", "for") else named
        elif leader := names.read_person(scan, reading.county.people.values()) or _leader_of(reading, named):
            if not (named := [each for each in away if each.leader == leader.name]):
                return False
        else:
            return False
    elif scan.word(-1).plain == "me" or scan.take(_MINE) is not None:
        if not (named := [each for each in away if each.leader == reading.person.name]):
            return False
    else:
        return False
    whom = require_person(reading, scan, "relieve NAME with NAME") if scan.eat("with", "by") else None
    why = scan.rest() if scan.word().plain in (",", ":") else ""
    scan.finish("relieve NAME, REASON")
    tail = f" with {whom.name}" if whom else ""
    deployment = deployment_meant(reading, named, is_away, retyped(f"relieve the leader{tail}"))
    order = OrderRelief(deployment=deployment.number, relief=whom.name if whom else None)
    if reading.person.name in reading.approvers:
        reading.do(order)
    else:
        _ask_the_coordinator(reading, order, tail, why)
    return True


def _leader_of(reading: Reading, named: list[Deployment]) -> Person | None:
    """A lone leader's deployment goes by their name, which has then been read already."""
    alone = [each for each in named if each.name.startswith(f"{each.leader} to ")]
    return reading.county.people.get(alone[0].leader) if alone else None


def _ask_the_coordinator(reading: Reading, order: OrderRelief, tail: str, why: str) -> None:
    person, deployment = reading.person, order.of(reading.county)
    require_asking_relief(reading.county, person, deployment)
    require_no_relief_ordered(reading.county, deployment)
    asked, what = reading.county.duty.on_call or reading.approvers[0], f"relief of {deployment.leader}{tail}"
    reading.ordering = True
    ask(
        reading,
        what,
        f"{person.name} asks for the {what} ({deployment.name})",
        [yes(reading, "Approve", [order])],
        [why] if why else [],
        of=asked,
        dismiss="Refuse",
        on_behalf_of=person.name,
    )
    reading.reply(Card(f"NOT ORDERED YET. The {what} has gone to {asked} to approve."))


@shape(_NEEDS_RELIEF)
def _crew_needs_relief(reading: Reading, scan: Scanner) -> bool:
    if not (reading.plan.deployments.relief_days and scan.finds(_NEEDS_RELIEF)):
        return False
    units = [unit for unit in read_assigned(reading, scan) if not unit.is_person]
    if not units or scan.take(_NEEDS_RELIEF) is None:
        return False
    incident = incident_of(reading, units[0])
    if incident.destination is None:
        return False
    for unit in units:
        access.require_report(reading.person, unit, incident)
    told = reading.others(*reading.dispatchers, *leaders_away(reading.county, incident.number))
    card = Card(
        f"Relief is asked for at {incident.name}: {listed(unit.label for unit in units)}",
        present(
            reading.keep(scan.rest()),
            "Nothing is ordered. The leader and dispatch arrange it, for when the team is off shift.",
        ),
        footer=f"From {reading.person.name}. When it is done, type: UNIT crew swap: RANK NAME, RANK NAME",
    )
    reading.tell(Notice(card, incident.number, sender=True, people=told))
    return True
