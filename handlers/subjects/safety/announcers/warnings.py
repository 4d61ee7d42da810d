"""Tells every crew when a warning is set or cleared."""

from collections.abc import Iterator

from domain.events.safety import WarningCleared, WarningSet
from domain.model.incident import Incident
from handlers.dialogue.registry import announces
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.recipients import crews_of
from handlers.subjects.safety.cards.danger import warning_lines


@announces(WarningSet)
def _set(turn: Turn, event: WarningSet) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    others = warning_lines(incident, but=event.number)
    card = Card(
        f"{incident.name}. WARNING: {event.text}",
        ("Still in force:", *others) if others else (),
        footer=f"Warning {event.number}, set by {event.by}",
    )
    yield _to_every_crew(turn, incident, card)


@announces(WarningCleared)
def _cleared(turn: Turn, event: WarningCleared) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"{incident.name}. Warning {event.number} is CLEARED: {event.text}",
        ("Still in force:", *warning_lines(incident))
        if incident.warnings
        else ("No warning is in force now.",),
        footer=f"Cleared by {event.by}",
    )
    yield _to_every_crew(turn, incident, card)


def _to_every_crew(turn: Turn, incident: Incident, card: Card) -> Notice:
    crews = crews_of(turn.county, incident, [a.resource for a in incident.active_assignments])
    alert = turn.others(*crews, *incident.commanders)
    return Notice(card, incident.number, sender=True, room=True, alert=alert, urgent=True)
