"""The relief of crews that have gone outside the county."""

from collections.abc import Iterator

from domain.outside import events
from domain.scene.events import PassportChanged
from handlers.cards import Card
from handlers.notices import Notice
from handlers.registry import announces
from handlers.turn import Turn
from handlers.units.cards import people_of
from handlers.wording import listed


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


@announces(events.ReliefDue)
def _relief_due(turn: Turn, event: events.ReliefDue) -> Iterator[Notice]:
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
