"""Lines that are recorded but not acted on, because their sender is over the rate limit."""

import re
from typing import Literal

from domain.operations.questions import prompt_for
from handlers.dialogue.reading import consult
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.inbound import Inbound, Submitted, Tapped, Typed
from handlers.subjects.safety.readers import life_safety

Pace = Literal["allowed", "too fast", "already told"]
TOO_FAST = Card(
    "Too many messages at once, so that one was NOT ACTED ON.",
    ("Wait a few seconds and send it again. Buttons, PAR answers and emergencies always go through.",),
)
_SAFETY = re.compile(r"\b(?:par|mayday|emergency|evacuat\w+|stop)\b", re.IGNORECASE)


def held_back(turn: Turn, inbound: Inbound, pace: Pace) -> bool:
    """For input over the sender's rate. False if it must be handled all the same."""
    if turn.sender and isinstance(inbound, Tapped | Submitted):
        return False
    if turn.sender and isinstance(inbound, Typed):
        under_par = turn.replying_to is not None and turn.replying_to.kind.startswith("par")
        if under_par or _SAFETY.search(inbound.text) or prompt_for(turn.county, turn.sender):
            return False
        if consult(turn, life_safety.read, inbound.text):
            return True
    # A stranger's flood is not worth the disk, and an answer to each line would be a flood of ours.
    turn.outcome = "refused" if turn.sender or pace == "too fast" else "ignored"
    if pace == "too fast":
        turn.reply(TOO_FAST)
    return True
