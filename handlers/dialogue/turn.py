"""One input being acted on: it executes commands, and gathers what is to be sent."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from domain.commands import Command
from domain.events.base import Event
from domain.events.ledger import Ledger
from domain.execute import Actor, execute
from domain.model.plan import Plan
from handlers.dialogue.context import Context, FollowUp
from handlers.dialogue.reading import consult
from handlers.messages.cards import Form
from handlers.messages.notices import Effect

C = TypeVar("C", bound=Command)
RESPONDERS: dict[type[Command], Callable[["Turn", Any], None]] = {}


def responds(command: type[C]) -> Callable[[Callable[["Turn", C], None]], Callable[["Turn", C], None]]:
    """A responder takes one command, however it was given. It asks first, or executes it and replies."""

    def enter(responder: Callable[[Turn, C], None]) -> Callable[[Turn, C], None]:
        if RESPONDERS.setdefault(command, responder) is not responder:
            raise TypeError(f"{command.__name__} has two responders")
        return responder

    return enter


@dataclass(kw_only=True)
class Turn(Context):
    ledger: Ledger
    head: str = ""
    """The journal's head when the input came."""
    read_plan: Callable[[], Plan] | None = None
    """Reads the plan's files as they are now. Raises Refused if they cannot be used."""

    effects: list[Effect] = field(default_factory=list)
    form: Form | None = None
    errors: dict[str, str] = field(default_factory=dict)

    @property
    def events(self) -> Sequence[Event]:
        return self.ledger.events

    def execute(self, command: Command) -> Any:
        """Returns what the decision does."""
        return execute(self.ledger, Actor(self.sender, self.old, self.for_real), command)

    def do(self, command: Command) -> None:
        if responder := RESPONDERS.get(type(command)):
            responder(self, command)
        else:
            self.execute(command)

    def tell(self, message: Effect | Form) -> None:
        if isinstance(message, Form):
            self.form = message
        else:
            self.effects.append(message)

    def then(self, follow_up: FollowUp) -> None:
        consult(self, follow_up)
