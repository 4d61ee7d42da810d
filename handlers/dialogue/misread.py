"""Notes a line that was not understood, and passes it to a person if its sender leaves it."""

from collections.abc import Iterator

from domain.conversation.commands import DropMisreadLines, NoteMisreadLine
from domain.events.conversation import Asked, LineMisread, MisreadEnded, QuestionEnded, QuestionEscalated
from domain.events.people import PlatformSwitched
from handlers.dialogue.context import Context
from handlers.dialogue.registry import announces
from handlers.dialogue.turn import Turn
from handlers.language import join_codes
from handlers.language.phrases import any_of
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import contact_of, listed

_ONLY_ASKING = (Asked, QuestionEscalated, QuestionEnded)
_NOT_FOR_COMMAND = any_of(
    "redact|invite|debrief|grievance|file grievance|file a grievance|committee review|request committee"
)


def note(context: Context, line: str) -> None:
    if (
        context.sender is None
        or context.talk
        or join_codes.read_code(line)
        or context.scan(line).sees(_NOT_FOR_COMMAND)
    ):
        return
    here = [i for i in context.county.open_incidents if i.number == context.number]
    incidents = tuple(incident.number for incident in here or context.likely_incidents())
    context.do(NoteMisreadLine(text=context.keep(line), incidents=incidents))


def drop_if_put_right(turn: Turn) -> None:
    """The sender has since said something that was acted on or passed on. A mere look does not count."""
    done = [event for event in turn.events if not isinstance(event, PlatformSwitched)]
    relayed = any(isinstance(effect, Notice) and effect.relay for effect in turn.effects)
    acted = any(not isinstance(event, _ONLY_ASKING) for event in done) or turn.ordering
    if (acted or relayed) and not any(isinstance(event, LineMisread) for event in done):
        turn.do(DropMisreadLines())


@announces(MisreadEnded)
def _passed_on(turn: Turn, event: MisreadEnded) -> Iterator[Notice]:
    """By direct message and in no incident's transcript, because the line may have been private."""
    if not event.lines:
        return
    first, *more = (f"“{line}”" for line in event.lines)
    where = f" at {event.about}" if event.about else ""
    if event.to:
        card = Card(
            f"From {event.person}{where}, and not understood: {first}",
            (*more, "Nothing was done about it."),
            footer=f"Ask {contact_of(turn.view, event.person)}",
        )
        yield Notice(card, people=event.to, urgent=True)
    title = (
        f"I passed {first} to {listed(event.to)}, as you typed it"
        if event.to
        else f"Nobody can be reached to read {first}: use the radio or phone"
    )
    yield Notice(
        Card(title, (*more, "I did not understand it, and have done nothing else.")), people=(event.person,)
    )
