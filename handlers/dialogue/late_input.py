"""Says whether input is too old to act on, and asks its sender whether it still stands."""

from datetime import timedelta

from domain.events.activation import Activated, ParticularsSet
from domain.events.base import Event
from domain.events.ordering import Requested
from domain.events.safety import SafetyMessageSent
from handlers.dialogue.questions import ask, what_they_meant
from handlers.dialogue.turn import Turn
from handlers.messages.inbound import Typed


def _is_an_order(event: Event) -> bool:
    """An outside order may be stopped at its incident's new particulars, before it requests anything."""
    outside = isinstance(event, ParticularsSet) and event.particulars.destination is not None
    return outside or isinstance(event, Requested | Activated | SafetyMessageSent)


def ask_if_it_stands(turn: Turn, typed: Typed, attempt: Turn) -> None:
    """Its button holds what the line means now, so "cancel that" cannot come to mean a newer request."""
    done = attempt.events
    turn.ordering = any(map(_is_an_order, done))
    minutes = (turn.now - (typed.typed_at or turn.now)) // timedelta(minutes=1)
    span = f"{minutes // 60} hours" if minutes >= 120 else f"{minutes} minutes"
    why = "came while I was cut off" if typed.late else f"took {span} to arrive"
    how = "talk" if attempt.talk else "overheard" if attempt.overheard else "addressed"
    taker = f"resend:{how}:{turn.replying_to.key if turn.replying_to else ''}"
    label = "Order it now" if turn.ordering else "Do it now"
    again = what_they_meant(turn, label, typed.text, taker).model_copy(update={"is_yes": True})
    ask(
        turn,
        typed.text,
        f"NOT ACTED ON: this {why}. Does it still stand? {typed.text}",
        [again],
        names_itself=True,
    )
