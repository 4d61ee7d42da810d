"""One input being acted on: it executes commands, and gathers what is to be sent."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from domain.commands import Command
from domain.events.base import Event
from domain.events.ledger import Ledger
from domain.execute import Actor, execute
from handlers.dialogue.context import Context, FollowUp
from handlers.dialogue.reading import consult
from handlers.messages.notices import Effect, ForReceipt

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
    effects: list[Effect] = field(default_factory=list)
    for_receipt: list[ForReceipt] = field(default_factory=list)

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

    def tell(self, message: Effect | ForReceipt) -> None:
        if isinstance(message, ForReceipt):
            self.for_receipt.append(message)
        else:
            self.effects.append(message)

    def then(self, follow_up: FollowUp) -> None:
        consult(self, follow_up)
