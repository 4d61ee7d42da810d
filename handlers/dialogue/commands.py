"""Commands that let a button hold what is no change of state. Their responders do the work."""

from collections.abc import Callable
from typing import Literal

from domain.commands import OpenCommand
from domain.model.incident import Incident
from domain.model.values import Refused, Text
from handlers.dialogue import button_data
from handlers.dialogue.context import Context, NoIncident
from handlers.dialogue.reading import Reading, consult
from handlers.dialogue.registry import PROMPTS, TAPS, tap
from handlers.dialogue.turn import Turn, responds
from handlers.language.scanner import NotUnderstood
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice


class DialogueCommand(OpenCommand):
    def decide(self, ledger: object) -> None:
        """Whatever it leads to is a command of its own, and is checked as one."""


class ReadLine(DialogueCommand, stored_as="dialogue.read_line"):
    """How a reader describes a choice. `choices` replaces it with commands when the question is asked."""

    line: Text
    taker: str = ""
    """The name given to `prompted` for what reads it, with any arguments after colons."""


def read_line(context: Context, command: ReadLine) -> None:
    name, *arguments = (command.taker or "line").split(":")
    context.confirmed, context.overheard, context.ordering = not command.taker, False, False
    consult(context, PROMPTS[name], arguments, context.texts.spell_out(command.line))


responds(ReadLine)(read_line)


class Tap(DialogueCommand, stored_as="dialogue.tap"):
    """Does what a plain button does. A look-up is answered so, for whoever asks and as things are then."""

    action: str


@responds(Tap)
def _tap(turn: Turn, command: Tap) -> None:
    code, arguments = button_data.read(command.action)
    if code not in TAPS:
        raise button_data.UnknownButton
    consult(turn, TAPS[code], arguments)


def look_up(code: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """For what shows something of an open incident, given it and any numbers. Calling it gives a `Tap`."""

    def enter(show: Callable[..., None]) -> Callable[..., None]:
        @tap(code)
        def tapped(reading: Reading, arguments: list[str]) -> None:
            show(reading, reading.enter(int(arguments[0])), *map(int, arguments[1:]))

        def give(reading: Reading, incident: Incident, *numbers: int) -> None:
            reading.do(Tap(action=":".join(map(str, (code, incident.number, *numbers)))))

        return give

    return enter


class Reply(DialogueCommand, stored_as="dialogue.reply"):
    """A few words to the sender, about the commands beside it."""

    incident: int | None
    title: Text
    lines: tuple[Text, ...] = ()


@responds(Reply)
def _reply(turn: Turn, command: Reply) -> None:
    turn.tell(Notice(Card(command.title, command.lines), command.incident, sender=True))


class ShowCard(DialogueCommand, stored_as="dialogue.show_card"):
    incident: int | None
    key: str
    """Of a live card."""


@responds(ShowCard)
def _show_card(turn: Turn, command: ShowCard) -> None:
    turn.tell(Notice(Live.parse(command.key), command.incident, sender=True))


class Refuse(DialogueCommand, stored_as="dialogue.refuse"):
    """For a choice that cannot be done. It is offered all the same, and says why when it is chosen."""

    cause: Text
    hint: Text = ""
    kind: Literal["refused", "not_understood", "no_incident"] = "refused"

    @classmethod
    def of(cls, context: Context, refusal: Refused) -> "Refuse":
        if isinstance(refusal, NoIncident):
            return cls(cause="", kind="no_incident")
        return cls(
            cause=context.keep(refusal.cause),
            hint=context.keep(refusal.hint),
            kind="not_understood" if isinstance(refusal, NotUnderstood) else "refused",
        )


@responds(Refuse)
def _refuse(turn: Turn, command: Refuse) -> None:
    if command.kind == "no_incident":
        raise NoIncident
    raise (NotUnderstood if command.kind == "not_understood" else Refused)(command.cause, command.hint)
