"""Input that is too old to act on. Whatever it would have changed is undone, and waits for a tap."""

from datetime import timedelta

from domain.events.activation import Activated, Joined, ParticularsSet
from domain.events.base import Event
from domain.events.conversation import Asked, LineMisread, QuestionEnded
from domain.events.danger import DangerReported
from domain.events.notifications import NotificationDue
from domain.events.ordering import Requested
from domain.events.people import PlatformSwitched
from domain.events.record import Noted
from domain.events.scene import Debriefed, SafetyMessageSent, SupportAsked
from domain.execute import TooOld
from handlers.dialogue.questions import ask, yes
from handlers.dialogue.turn import Turn
from handlers.messages.inbound import Typed

_ONLY_WORDS = (Joined, Asked, QuestionEnded, LineMisread, PlatformSwitched, Noted, DangerReported, Debriefed)


def is_old(turn: Turn, typed: Typed) -> bool:
    """One that was read back after an outage is old at any age, since later lines may have overtaken it."""
    limit = timedelta(minutes=turn.plan.timing.stale_order_minutes)
    return typed.late or turn.now - (typed.typed_at or turn.now) > limit


def require_no_change(turn: Turn) -> None:
    """It goes by what the line did, so no command has to remember to check."""
    if turn.old and not all(map(_may_be_old, turn.events)):
        raise TooOld


def _may_be_old(event: Event) -> bool:
    return isinstance(event, (*_ONLY_WORDS, SupportAsked)) or _calls_the_law(event)


def _calls_the_law(event: Event) -> bool:
    return isinstance(event, NotificationDue) and event.matter.about == "law"


def _is_an_order(event: Event) -> bool:
    """An outside order may be stopped at its incident's new particulars, before it requests anything."""
    outside = isinstance(event, ParticularsSet) and event.particulars.destination is not None
    return outside or isinstance(event, Requested | Activated | SafetyMessageSent)


def ask_if_it_stands(turn: Turn, typed: Typed, attempt: Turn) -> None:
    done = attempt.ledger.events
    turn.ordering = any(map(_is_an_order, done))
    minutes = (turn.now - (typed.typed_at or turn.now)) // timedelta(minutes=1)
    span = f"{minutes // 60} hours" if minutes >= 120 else f"{minutes} minutes"
    why = "came while I was cut off" if typed.late else f"took {span} to arrive"
    how = "talk" if attempt.talk else "overheard" if attempt.overheard else "addressed"
    taker = f"resend:{how}:{turn.replying_to.key if turn.replying_to else ''}"
    again = yes(turn, "Order it now" if turn.ordering else "Do it now", [typed.text])
    ask(
        turn,
        typed.text,
        f"NOT ACTED ON: this {why}. Does it still stand? {typed.text}",
        [again.model_copy(update={"taker": taker})],
    )
