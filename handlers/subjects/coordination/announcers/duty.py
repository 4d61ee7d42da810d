"""Announces who is on call, a heads-up, and each step of the readiness poll."""

from collections.abc import Iterator

from domain.events import coordination
from handlers.dialogue.registry import (
    announces,
)
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.recipients import on_call_or_approvers, people_at
from handlers.messages.wording import (
    contact_of,
    listed,
)
from handlers.subjects.coordination.cards import NOBODY_ON_CALL, polled_agencies


@announces(coordination.OnCallSet)
def _on_call_set(turn: Turn, event: coordination.OnCallSet) -> Iterator[Notice]:
    title = f"{event.person} is on call, and is paged first" if event.person else NOBODY_ON_CALL
    yield Notice(
        Card(title, footer=f"Set by {event.by}"),
        sender=True,
        people=turn.others(event.person, *turn.dispatchers),
    )


@announces(coordination.HeadsUp)
def _heads_up(turn: Turn, event: coordination.HeadsUp) -> Iterator[Notice]:
    told = on_call_or_approvers(turn.county)
    card = Card(
        f"Heads-up: {event.text}",
        ("Nothing is activated, and nobody is asked to respond.",),
        footer=f"From {contact_of(turn.view, event.by)}",
    )
    yield Notice(card, people=told, urgent=True)
    yield Notice(
        Card(
            f"Heads-up sent to {listed(told) or 'nobody: the county has no coordinator'}. Nothing is "
            "activated."
        ),
        sender=True,
    )


def _ask_silent_agencies(turn: Turn) -> Iterator[Notice]:
    running = turn.county.duty.poll
    for agency in polled_agencies(turn.view):
        if running and agency not in running.answers:
            yield Notice(Live("poll_question", 0, about=agency), people=people_at(turn.county, agency))


@announces(coordination.PollBegan)
def _poll_began(turn: Turn, event: coordination.PollBegan) -> Iterator[Notice]:
    yield from _ask_silent_agencies(turn)
    yield Notice(Live("poll", 0), sender=True, people=turn.others(*turn.coordinators))


@announces(coordination.PollChased)
def _poll_chased(turn: Turn, event: coordination.PollChased) -> Iterator[Notice]:
    yield from _ask_silent_agencies(turn)
    yield Notice(Live("poll", 0), people=turn.coordinators)


@announces(coordination.PollAnswered)
def _poll_answered(turn: Turn, event: coordination.PollAnswered) -> Iterator[Notice]:
    yield Notice(
        Card(f"Noted: {event.agency} can send {listed(event.units) or 'nothing'}"), sender=True, quiet=True
    )


@announces(coordination.PollEnded)
def _poll_ended(turn: Turn, event: coordination.PollEnded) -> Iterator[Notice]:
    officers = (name for agency in polled_agencies(turn.view) for name in people_at(turn.county, agency))
    yield Notice(
        Card("The county is back at normal readiness"),
        sender=True,
        people=turn.others(*officers, *turn.coordinators),
        quiet=True,
    )
