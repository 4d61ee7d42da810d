"""Announces that a hand-over is asked for, has failed, or is taken."""

from collections.abc import Iterator

from domain.events import coordination
from handlers.dialogue.registry import (
    announces,
)
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import (
    contact_of,
    present,
)
from handlers.subjects.coordination.cards import who_coordinates


@announces(coordination.HandOverAsked)
def _asked(turn: Turn, event: coordination.HandOverAsked) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    asking = Live("hand_over", incident.number, about=event.to)
    yield Notice(asking, people=(event.to,), urgent=True)
    card = Card(
        f"{event.to} is being asked to take over {incident.name}",
        (f"Until they do, nothing changes. {who_coordinates(turn.view, incident)}",),
    )
    yield Notice(card, incident.number, sender=True, quiet=True)


@announces(coordination.HandOverFailed)
def _failed(turn: Turn, event: coordination.HandOverFailed) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    why = "cannot take it" if event.declined else "has not answered"
    card = Card(
        f"{incident.name} is NOT HANDED OVER: {event.to} {why}",
        present(
            who_coordinates(turn.view, incident),
            None if event.declined else f"Call: {contact_of(turn.view, event.to)}",
        ),
    )
    yield Notice(card, incident.number, people=(event.by,), urgent=True)


@announces(coordination.TakenOver)
def _taken(turn: Turn, event: coordination.TakenOver) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    sign = incident.team.designators.get(event.by)
    card = Card(
        f"{contact_of(turn.view, event.by)} is now coordinating {incident.name}"
        + (f" as {sign}" if sign else ""),
        present(f"{event.relieved} is relieved of it." if event.relieved else None),
    )
    alert = turn.others(event.relieved, *incident.commanders)
    yield Notice(card, incident.number, sender=True, room=True, alert=alert)
