"""Turns an input into its line in the transcript."""

import re
from typing import Literal

from domain.events.conversation import Heard, SharedFile
from handlers.dialogue.questions import tapped_question
from handlers.dialogue.turn import Turn
from handlers.messages.inbound import Edited, Inbound, Located, Submitted, Tapped, Typed


def heard(turn: Turn, inbound: Inbound, files: tuple[SharedFile, ...] = ()) -> Heard:
    how: Literal["talk", "command", "tap", "form", "location", "edit", "deletion"] = "deletion"
    words = ""
    if isinstance(inbound, Typed):
        talk = turn.outcome == "logged" or not (
            inbound.addressed or turn.overheard or not inbound.source.chat
        )
        how, words = "talk" if talk else "command", inbound.text
    elif isinstance(inbound, Edited):
        how, words = "edit", inbound.text
    elif isinstance(inbound, Tapped):
        how, words = "tap", inbound.label or inbound.action
        words += f" (for “{turn.texts.spell_out(q.about)}”)" if (q := tapped_question(turn, inbound)) else ""
    elif isinstance(inbound, Submitted):
        how, words = "form", "; ".join(f"{name}: {value}" for name, value in inbound.values.items() if value)
    elif isinstance(inbound, Located):
        how, words = "location", f"{inbound.lat}, {inbound.lon}"
    source, sender = inbound.source, turn.sender
    return Heard(
        incident=turn.number,
        how=how,
        speaker=sender.name if sender else turn.keep(source.display_name or source.user or "anonymous"),
        agency=sender.agency if sender else None,
        platform=source.platform,
        text=turn.keep(as_recorded(words)),
        message=source.message,
        reply_to=source.reply_to,
        typed_at=turn.typed_at,
        files=files,
        late=isinstance(inbound, Typed) and inbound.late,
    )


def as_recorded(line: str) -> str:
    """The search for a line to redact would otherwise put the same words back in the record."""
    return "redact (words not kept)" if _SEARCH_TO_REDACT.match(line) else line


_SEARCH_TO_REDACT = re.compile(r"\s*(?:please\s+)?redact\s+\S", re.IGNORECASE)
