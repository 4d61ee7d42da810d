"""Tells of a leader's relief being ordered, and of crews that are due for relief or swapped."""

from collections.abc import Iterator

from domain.events import outside
from domain.events.scene import PassportChanged
from domain.outside.deployments import (
    leaders_away,
)
from handlers.dialogue.registry import announces
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.recipients import people_of
from handlers.messages.wording import listed


@announces(outside.ReliefOrdered)
def _ordered(turn: Turn, event: outside.ReliefOrdered) -> Iterator[Notice]:
    deployment = turn.county.deployments[event.deployment]
    stays = (
        () if deployment.leaderless else (f"{deployment.leader} leads until the relief reports on scene.",)
    )
    card = Card(
        f"A relief leader is being found for {deployment.name}", stays, footer=f"Ordered by {event.by}"
    )
    alert = turn.others(deployment.leader, *turn.dispatchers)
    yield Notice(card, event.incident, sender=True, room=True, alert=alert)


@announces(PassportChanged)
def _swapped(turn: Turn, event: PassportChanged) -> Iterator[Notice]:
    if event.swapped:
        card = Card(f"{event.resource.label}, new crew: {', '.join(member.name for member in event.members)}")
        yield Notice(
            card,
            event.incident,
            people=turn.others(*turn.dispatchers, *leaders_away(turn.county, event.incident)),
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
    people = (
        *turn.dispatchers,
        *leaders_away(turn.county, incident.number),
        *people_of(turn.county, event.resources),
    )
    yield Notice(card, incident.number, people=people)
