"""An incident's transcript as plain text: both platforms, in the order that Toneout heard them."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from domain.activation.events import Activated, Closed
from domain.conversation.events import Heard, Told
from domain.events import Entry
from domain.plan import Plan
from handlers.wording import printable

_DID = {
    "talk": "said",
    "command": "typed",
    "tap": "tapped",
    "form": "filled in",
    "location": "shared a location",
    "edit": "edited a message to",
    "deletion": "deleted a message",
}
_LINE_BREAK = re.compile(r"\r\n|[\n\r\v\f\x85\u2028\u2029]")
_LATE = timedelta(minutes=1)


@dataclass(frozen=True)
class Line:
    at: datetime
    how: Literal["talk", "command", "tap", "form", "location", "edit", "deletion", "notice"]
    speaker: str
    text: str
    agency: str | None = None
    platform: str | None = None
    to: tuple[str, ...] = ()
    buttons: tuple[str, ...] = ()
    typed_at: datetime | None = None
    """Given only when it reached Toneout late."""


def lines(entries: Iterable[Entry], spell_out: Callable[[str], str]) -> Iterator[Line]:
    said: dict[str, str] = {}
    for entry in entries:
        event = entry.event
        if isinstance(event, Heard):
            text = spell_out(event.text)
            if event.how == "deletion":
                text = said.get(event.message, "")
            elif event.how != "tap":
                said[event.message] = text
            late = event.typed_at if event.typed_at and entry.at - event.typed_at > _LATE else None
            speaker = spell_out(event.speaker)
            yield Line(entry.at, event.how, speaker, text, event.agency, event.platform, typed_at=late)
        elif isinstance(event, Told):
            buttons = tuple(map(spell_out, event.buttons))
            yield Line(entry.at, "notice", "Toneout", spell_out(event.text), to=event.to, buttons=buttons)


def transcript(plan: Plan, entries: Iterable[Entry], spell_out: Callable[[str], str]) -> str:
    """`entries` are those of one incident."""
    entries = list(entries)

    def stamp(moment: datetime) -> str:
        return moment.astimezone(plan.zone).isoformat(" ", "seconds")

    out = []
    for entry in entries:
        if isinstance(entry.event, Activated):
            out += ["DRILL: an exercise, not a real incident"] if entry.event.exercise else []
            out += [f"Incident {entry.event.incident}: {entry.event.name}", plan.name]
            out.append(f"Activated {stamp(entry.at)} by {entry.event.by}")
        elif isinstance(entry.event, Closed):
            out.append(f"Closed {stamp(entry.at)} by {entry.event.by}")
    out += [f"Times are county time ({plan.timezone}). Cards appear as they stood when first sent.", ""]
    for line in lines(entries, spell_out):
        who = f"Toneout to {', '.join(line.to)}"
        if line.how != "notice":
            late = f" at {stamp(line.typed_at)}" if line.typed_at else ""
            platform = (line.platform or "").title()
            who = f"{line.speaker} ({line.agency or 'not enrolled'}, {platform}) {_DID[line.how]}{late}"
        # Later lines are indented, so that nobody can type what looks like another's entry.
        first, *rest = _LINE_BREAK.split(f"{who}: {line.text}")
        rest += [" ".join(f"[{label}]" for label in line.buttons)] if line.buttons else []
        out += [f"{stamp(line.at)}  {first}", *(f"    {more}" for more in rest)]
    return "".join(f"{printable(line)}\n" for line in out)
