"""Setting, listing and clearing the warnings to an incident's crews."""

from collections.abc import Iterator

from domain.events.danger import WarningCleared, WarningSet
from domain.model.incident import Incident
from domain.model.values import Refused
from domain.safety.commands import warnings
from handlers.dialogue.registry import announces, command
from handlers.dialogue.turn import Turn
from handlers.language.scanner import Scanner, Unclear
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.recipients import crews_of


def add(turn: Turn, incident: Incident, words: str) -> None:
    """One that is in force already is sent again, and not listed twice."""
    same = (text for text in incident.warnings if turn.texts.spell_out(text).casefold() == words.casefold())
    warnings.add(turn.ledger, turn.person, incident, next(same, None) or turn.keep(words))


def _lines(incident: Incident, but: int = 0) -> tuple[str, ...]:
    return tuple(f"{n}. {text}" for n, text in incident.scene.warnings.items() if n != but)


@command("warnings|list warnings|show warnings|hazards")
def show(turn: Turn, scan: Scanner) -> None:
    scan.eat("?")
    scan.finish("warnings")
    incident = turn.incident()
    if incident.warnings:
        turn.reply(
            Card(f"Warnings at {incident.name}", _lines(incident), footer="To end one: clear warning N")
        )
    else:
        turn.reply(Card(f"No warning is in force at {incident.name}", footer="To add one: set warning TEXT"))


@command("clear warning|clear warnings|cancel warning|remove warning|lift warning|end warning")
def clear(turn: Turn, scan: Scanner) -> None:
    numbers = []
    while scan.eat("#", ",", "and", "number") or scan.word().number is not None:
        numbers += [number] if (number := scan.number()) is not None else []
    scan.finish("clear warning 1")
    incident = turn.incident(lambda i: bool(i.warnings))
    in_force = incident.scene.warnings
    if not in_force:
        raise Refused(f"No warning is in force at {incident.name}.")
    if not numbers and len(in_force) > 1:
        choices = [(f"Clear {n}", [f"clear warning {n}"]) for n in in_force]
        choices += [("Clear all", [f"clear warning {', '.join(map(str, in_force))}"])]
        raise Unclear("Which warning is over?", choices, [turn.texts.spell_out(x) for x in _lines(incident)])
    for number in dict.fromkeys(numbers or in_force):
        warnings.clear(turn.ledger, turn.person, incident, number)


@command("clear all warnings|clear the warnings")
def clear_all(turn: Turn, scan: Scanner) -> None:
    scan.finish("clear all warnings")
    clear(turn, turn.scan(", ".join(map(str, turn.incident().scene.warnings))))


@announces(WarningSet)
def _set(turn: Turn, event: WarningSet) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    others = _lines(incident, but=event.number)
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
        ("Still in force:", *_lines(incident)) if incident.warnings else ("No warning is in force now.",),
        footer=f"Cleared by {event.by}",
    )
    yield _to_every_crew(turn, incident, card)


def _to_every_crew(turn: Turn, incident: Incident, card: Card) -> Notice:
    crews = crews_of(turn.county, incident, [a.resource for a in incident.active_assignments])
    alert = turn.others(*crews, *incident.commanders)
    return Notice(card, incident.number, sender=True, room=True, alert=alert, urgent=True)
