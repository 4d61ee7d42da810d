"""`redact`: an admin finds a line that should never have been typed, and removes it with a tap."""

from collections.abc import Iterator, Sequence
from typing import Protocol, cast

from domain.events.conversation import Redacted
from domain.model.values import Refused, Text
from domain.queries import access
from handlers.dialogue.registry import announces, button, command, tap
from handlers.dialogue.turn import Turn
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.subjects.admin.cards import REDACTION_LIMITS

MOST_SHOWN = 5


class Redactable(Protocol):
    def lines_with(self, words: str, most: int) -> Sequence[tuple[int, int | None, Text]]: ...

    def redact(self, entry: int, by: str) -> Redacted: ...


@command("redact")
def find_line(turn: Turn, scan: Scanner) -> None:
    access.require_admin(turn.person, "redact a line")
    if not (words := scan.rest()):
        raise Refused("Say which line, by some of its words.", "Try: redact WORDS")
    found = cast(Redactable, turn.texts).lines_with(words, MOST_SHOWN + 1)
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
    turn.tell(Notice(card, people=(turn.person.name,), journaled=False))
    turn.outcome = "asked"


@tap("redact")
def _redact(turn: Turn, arguments: list[str]) -> None:
    access.require_admin(turn.person, "redact a line")
    turn.ledger.record(cast(Redactable, turn.texts).redact(int(arguments[0]), turn.person.name))


@announces(Redacted)
def _redacted(turn: Turn, event: Redacted) -> Iterator[Notice]:
    card = Card(f"{event.by} redacted entry {event.entry} of the record", (REDACTION_LIMITS,))
    yield Notice(card, event.incident, people=(event.by,))
