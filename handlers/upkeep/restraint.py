"""Lines that are recorded but not acted on: those fetched after an outage, and those of a flood."""

import re
from typing import Literal

from domain.conversation.decisions import prompt_for
from handlers.cards import Card
from handlers.conversation import addressing, record
from handlers.inbound import Inbound, Submitted, Tapped, Typed
from handlers.people import codes
from handlers.registry import EMERGENCIES
from handlers.turn import Turn

LONGEST_COMMAND = 2_000
Pace = Literal["allowed", "too fast", "already told"]
TOO_FAST = Card(
    "Too many messages at once, so that one was NOT ACTED ON.",
    ("Wait a few seconds and send it again. Buttons, PAR answers and emergencies always go through.",),
)
_SAFETY = re.compile(r"\b(?:par|mayday|emergency|evacuat\w+|stop)\b", re.IGNORECASE)
_SEARCH_TO_REDACT = re.compile(r"\s*(?:please\s+)?redact\s+\S", re.IGNORECASE)


def is_emergency(turn: Turn, line: str) -> bool:
    """Acts on it if so."""
    here = turn.number
    line = addressing.for_an_emergency(turn, line[:LONGEST_COMMAND])
    if any(takes(turn, turn.scan(line)) for takes in EMERGENCIES):
        return True
    turn.number = here
    return False


def held_back(turn: Turn, inbound: Inbound, pace: Pace) -> bool:
    """For input over the sender's rate. False if it must be handled all the same."""
    if turn.sender and isinstance(inbound, Tapped | Submitted):
        return False
    if turn.sender and isinstance(inbound, Typed):
        under_par = turn.replying_to is not None and turn.replying_to.kind.startswith("par")
        if under_par or _SAFETY.search(inbound.text) or prompt_for(turn.county, turn.sender):
            return False
        if is_emergency(turn, inbound.text):
            return True
    # A stranger's flood is not worth the disk, and an answer to each line would be a flood of ours.
    turn.outcome = "refused" if turn.sender or pace == "too fast" else "ignored"
    if pace == "too fast":
        turn.reply(TOO_FAST)
    return True


def late(turn: Turn, typed: Typed, *, for_the_bot: bool) -> None:
    turn.outcome = "logged" if turn.sender or turn.number else "ignored"
    if turn.sender is None:
        return
    if turn.number is None and not codes.is_surely_a_code(typed.text):
        likely = turn.likely_incidents()
        turn.number = likely[0].number if len(likely) == 1 else None
    when, words = turn.view.time(typed.typed_at or turn.now), turn.keep(as_recorded(typed.text))
    if for_the_bot:
        title = f"Your message of {when} came while I was cut off, so it was NOT ACTED ON."
        turn.reply(Card(title, (words, "If it still stands, send it again.")))
    elif turn.number in turn.county.incidents:
        record.relay(turn, f"(late, typed {when}) {words}")


def as_recorded(line: str) -> str:
    """The search for a line to redact would otherwise put the same words back in the record."""
    return "redact (words not kept)" if _SEARCH_TO_REDACT.match(line) else line
