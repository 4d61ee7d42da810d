"""Reads `test page`, `readiness`, `reload` and `redact`, and their buttons."""

from typing import cast

from domain.admin.commands import AnswerTestPage, RedactLine, ReloadPlan, SendTestPage
from domain.model.values import Refused
from domain.queries import access
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import button, tap, verb
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.notices import CheckPlatforms, Notice
from handlers.subjects.admin.responders import Redactable

MOST_SHOWN = 5


@verb("test page|testpage|page test")
def send_test_page(reading: Reading, scan: Scanner) -> None:
    scan.finish("test page")
    reading.number = None
    reading.do(SendTestPage())


@tap("tested")
def _test_page_tapped(reading: Reading, arguments: list[str]) -> None:
    reading.do(AnswerTestPage(number=int(arguments[0])))


@verb("readiness|doctor")
def readiness(reading: Reading, scan: Scanner) -> None:
    scan.eat("?")
    scan.finish("readiness")
    access.require_admin_or_coordinator(reading.person, "check readiness")
    reading.number = None
    reading.tell(CheckPlatforms())


@verb("reload|reload plan|reload the plan")
def reload(reading: Reading, scan: Scanner) -> None:
    scan.finish("reload")
    reading.do(ReloadPlan())


@verb("redact")
def find_line(reading: Reading, scan: Scanner) -> None:
    """Lists the lines that hold the words. Only a tap removes one."""
    access.require_admin(reading.person, "redact a line")
    if not (words := scan.rest()):
        raise Refused("Say which line, by some of its words.", "Try: redact WORDS")
    found = cast(Redactable, reading.texts).lines_with(words, MOST_SHOWN + 1)
    if not found:
        raise Refused("No line holds those words.", "Try fewer of them.")
    shown = found[:MOST_SHOWN]
    card = Card(
        "Which line is to be removed? This cannot be undone.",
        tuple(f"{entry}: {text}" for entry, _, text in shown),
        footer="These are the newest. Type more of the words for others." if found[MOST_SHOWN:] else "",
        buttons=tuple(button(f"Redact {entry}", "redact", entry, style="danger") for entry, _, _ in shown),
    )
    # To the admin alone, and in no transcript: showing it in the room would spread it.
    reading.tell(Notice(card, people=(reading.person.name,), journaled=False))
    reading.outcome = "asked"


@tap("redact")
def _redact_tapped(reading: Reading, arguments: list[str]) -> None:
    reading.do(RedactLine(entry=int(arguments[0])))
