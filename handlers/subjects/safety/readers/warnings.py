"""Reads the commands that list and clear an incident's warnings."""

from domain.model.incident import Incident
from domain.model.values import Refused
from domain.safety.commands.warnings import ClearWarning, SetWarning
from handlers.dialogue.commands import look_up
from handlers.dialogue.context import Context
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import verb
from handlers.language.scanner import Scanner, Unclear
from handlers.messages.cards import Card
from handlers.subjects.safety.cards.danger import warning_lines


def add(context: Context, incident: Incident, words: str) -> None:
    """One that is in force already is sent again, and not listed twice."""
    same = (
        text for text in incident.warnings if context.texts.spell_out(text).casefold() == words.casefold()
    )
    context.do(SetWarning(incident=incident.number, text=next(same, None) or context.keep(words)))


@verb("warnings|list warnings|show warnings|hazards")
def show(reading: Reading, scan: Scanner) -> None:
    scan.eat("?")
    scan.finish("warnings")
    _show_warnings(reading, reading.incident())


@look_up("warnings")
def _show_warnings(reading: Reading, incident: Incident) -> None:
    if incident.warnings:
        reading.reply(
            Card(
                f"Warnings at {incident.name}", warning_lines(incident), footer="To end one: clear warning N"
            )
        )
    else:
        reading.reply(
            Card(f"No warning is in force at {incident.name}", footer="To add one: set warning TEXT")
        )


@verb("clear warning|clear warnings|cancel warning|remove warning|lift warning|end warning")
def clear(reading: Reading, scan: Scanner) -> None:
    numbers = []
    while scan.eat("#", ",", "and", "number") or scan.word().number is not None:
        numbers += [number] if (number := scan.number()) is not None else []
    scan.finish("clear warning 1")
    _clear(reading, reading.incident(lambda i: bool(i.warnings)), numbers)


@verb("clear all warnings|clear the warnings")
def clear_all(reading: Reading, scan: Scanner) -> None:
    scan.finish("clear all warnings")
    incident = reading.incident()
    _clear(reading, incident, list(incident.scene.warnings))


def _clear(reading: Reading, incident: Incident, numbers: list[int]) -> None:
    if not incident.warnings:
        raise Refused(f"No warning is in force at {incident.name}.")
    clearings = [
        ClearWarning(incident=incident.number, number=number)
        for number in dict.fromkeys(numbers or incident.scene.warnings)
    ]
    if not numbers and len(clearings) > 1:
        choices = [*((f"Clear {each.number}", [each]) for each in clearings), ("Clear all", clearings)]
        raise Unclear(
            "Which warning is over?", choices, [*map(reading.texts.spell_out, warning_lines(incident))]
        )
    for clearing in clearings:
        reading.do(clearing)
