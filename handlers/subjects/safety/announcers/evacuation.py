"""Who is told of an order to evacuate or stop work."""

from collections.abc import Iterator

from domain.events.safety import SafetyChased, SafetyMessageSent
from handlers.dialogue.registry import announces
from handlers.dialogue.turn import Turn
from handlers.messages.notices import Live, Notice


@announces(SafetyMessageSent)
def _sent(turn: Turn, event: SafetyMessageSent) -> Iterator[Notice]:
    incident, about = turn.county.incidents[event.incident], str(event.number)
    everyone = turn.others(*event.to, *incident.participants)
    yield Notice(
        Live("safety", incident.number, about=about), people=everyone, room=True, urgent=True, first=True
    )
    yield Notice(
        Live("safety_roll", incident.number, about=about),
        sender=True,
        people=turn.others(*incident.commanders),
        urgent=True,
    )


@announces(SafetyChased)
def _chased(turn: Turn, event: SafetyChased) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    message = incident.scene.safety_messages[event.number - 1]
    about = f"{event.number}:{message.chased}"
    yield Notice(
        Live("safety", incident.number, about=about),
        people=tuple(message.waiting_on),
        urgent=True,
        first=True,
    )
    yield Notice(
        Live("safety_roll", incident.number, about=about),
        people=(message.by, *incident.commanders),
        urgent=True,
    )
