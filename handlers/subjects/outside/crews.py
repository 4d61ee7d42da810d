"""The relief of crews that have gone outside the county."""

from collections.abc import Iterator

from domain.events import outside
from domain.events.scene import PassportChanged
from domain.queries import access
from handlers.dialogue.registry import announces, shape
from handlers.dialogue.turn import Turn
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.recipients import people_of
from handlers.messages.wording import listed, present
from handlers.subjects.scene.grammar import incident_of, read_assigned

_NEEDS_RELIEF = any_of("needs relief|need relief|needs a relief crew|needs a crew swap|requests relief")


@shape()
def _needs_relief(turn: Turn, scan: Scanner) -> bool:
    if not (turn.plan.deployments.relief_days and scan.finds(_NEEDS_RELIEF)):
        return False
    units = [unit for unit in read_assigned(turn, scan) if not unit.is_person]
    if not units or scan.take(_NEEDS_RELIEF) is None:
        return False
    incident = incident_of(turn, units[0])
    if incident.destination is None:
        return False
    for unit in units:
        access.require_report(turn.person, unit, incident)
    told = turn.others(*turn.dispatchers, *_leaders(turn, incident.number))
    card = Card(
        f"Relief is asked for at {incident.name}: {listed(unit.label for unit in units)}",
        present(
            turn.keep(scan.rest()),
            "Nothing is ordered. The leader and dispatch arrange it, for when the team is off shift.",
        ),
        footer=f"From {turn.person.name}. When it is done, type: UNIT crew swap: RANK NAME, RANK NAME",
    )
    turn.tell(Notice(card, incident.number, sender=True, people=told))
    return True


def _leaders(turn: Turn, incident: int) -> tuple[str, ...]:
    return tuple(
        d.leader for d in turn.county.deployments.values() if d.incident == incident and not d.returned_at
    )


@announces(PassportChanged)
def _swapped(turn: Turn, event: PassportChanged) -> Iterator[Notice]:
    if event.swapped:
        card = Card(f"{event.resource.label}, new crew: {', '.join(member.name for member in event.members)}")
        yield Notice(
            card, event.incident, people=turn.others(*turn.dispatchers, *_leaders(turn, event.incident))
        )


@announces(outside.ReliefDue)
def _relief_due(turn: Turn, event: outside.ReliefDue) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"Relief is due at {incident.name}: {listed(r.label for r in event.resources)}",
        (
            f"These crews have been out {turn.plan.deployments.relief_days:g} days.",
            "Arrange it through the leader and dispatch, for when the team is off shift or demobilizing.",
        ),
        footer="When it is done, type: UNIT crew swap: RANK NAME, RANK NAME",
    )
    people = (*turn.dispatchers, *_leaders(turn, incident.number), *people_of(turn.county, event.resources))
    yield Notice(card, incident.number, people=people)
