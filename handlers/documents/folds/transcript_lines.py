"""Lists what was said and sent in an incident, line by line."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from heapq import merge

from domain.events.base import Entry
from domain.events.conversation import Heard, SharedFile, Told
from domain.events.record import Noted, PeriodBegan
from handlers.documents.folds.redaction import MEDICAL, PRIVATE, Redactor

VERB_FOR = {
    "talk": "said",
    "command": "typed",
    "tap": "tapped",
    "form": "filled in",
    "location": "shared a location",
    "edit": "edited a message to",
    "deletion": "deleted a message",
    "note": "noted",
    "period": "began",
}
_SLOW = timedelta(minutes=1)


@dataclass
class Line:
    number: int
    """From 1, in the order that Toneout heard them. Later entries never change it."""
    at: datetime
    how: str
    speaker: str
    text: str
    agency: str | None = None
    platform: str | None = None
    to: tuple[str, ...] = ()
    buttons: tuple[str, ...] = ()
    typed_at: datetime | None = None
    """Given only when it reached Toneout late. For a note, when the thing happened."""
    index: int = 0
    """Its place among the incident's entries."""
    late: bool = False
    """It was fetched after an outage, or is a note entered afterwards."""
    files: tuple[SharedFile, ...] = ()
    in_thread: bool = False
    reply_to: "Line | None" = None
    original: "Line | None" = None
    """The line that this edits or deletes."""
    changes: list["Line"] = field(default_factory=list)

    @property
    def when(self) -> datetime:
        """When it happened, which for a late line is before Toneout heard it."""
        return self.typed_at if self.late and self.typed_at else self.at

    @property
    def who(self) -> str:
        if self.how == "notice":
            return f"Toneout to {', '.join(self.to)}"
        where = filter(None, (self.agency or "not enrolled", (self.platform or "").title()))
        return f"{self.speaker} ({', '.join(where)})"


def heard_order(entries: Sequence[Entry], words: Redactor) -> list[Line]:
    lines: list[Line] = []
    said: dict[str, Line] = {}
    for index, entry in enumerate(entries):
        event, number = entry.event, len(lines) + 1
        if isinstance(event, Heard):
            lines.append(_heard(number, entry.at, event, words, said))
        elif isinstance(event, Told):
            buttons = tuple(map(words, event.buttons))
            lines.append(
                Line(number, entry.at, "notice", "Toneout", words(event.text), None, None, event.to, buttons)
            )
        elif isinstance(event, Noted) and event.happened_at:
            note = Line(number, entry.at, "note", event.by, words(event.text), event.agency)
            note.typed_at, note.late = event.happened_at, True
            lines.append(note)
        elif isinstance(event, PeriodBegan):
            agency = next((line.agency for line in reversed(lines) if line.speaker == event.by), None)
            began = Line(
                number, entry.at, "period", event.by, f"operational period {event.period.number}", agency
            )
            if event.period.begins < entry.at:
                began.typed_at, began.late = event.period.begins, True
            lines.append(began)
        if len(lines) == number:
            lines[-1].index = index
    return lines


def time_order(lines: Sequence[Line]) -> list[Line]:
    """Late lines go where they happened. An edit or deletion is left to its original's `changes`."""
    own = [line for line in lines if line.original is None]
    late = sorted((line for line in own if line.late), key=lambda line: line.when)
    return list(merge((line for line in own if not line.late), late, key=lambda line: line.when))


def with_changes(lines: Sequence[Line]) -> Iterator[Line]:
    for line in time_order(lines):
        yield line
        yield from line.changes


def _heard(number: int, at: datetime, event: Heard, words: Redactor, said: dict[str, Line]) -> Line:
    text = words(event.text)
    line = Line(number, at, event.how, words(event.speaker), text, event.agency, event.platform)
    if event.typed_at and (event.late or at - event.typed_at > _SLOW):
        line.typed_at = event.typed_at
    line.late = event.late
    if text not in (PRIVATE, MEDICAL):
        line.files = tuple(file.model_copy(update={"name": words(file.name)}) for file in event.files)
    if event.how in ("edit", "deletion"):
        if original := said.get(event.message):
            line.text = text if event.how == "edit" else (original.changes or [original])[-1].text
            line.original = original
            original.changes.append(line)
    elif event.how != "tap":
        line.in_thread, line.reply_to = bool(event.reply_to), said.get(event.reply_to)
        if event.message:
            said[event.message] = line
    return line
