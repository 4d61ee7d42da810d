"""Holds what one database transaction of the engine reads and records."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from datetime import datetime

from sqlalchemy import Connection

from domain.admin.commands import Observation, RecordObservation
from domain.commands import Command
from domain.events.base import Event
from domain.execute import TONEOUT, Actor, execute
from domain.model.county import County
from domain.model.plan import Person
from handlers.dialogue.turn import Turn
from storage.db.journal_reader import JournalReader
from storage.db.texts import Texts


@dataclass
class Transaction:
    connection: Connection
    texts: Texts
    turn: Turn
    journal: Callable[[], AbstractContextManager[JournalReader]]
    accounts: Mapping[tuple[str, str], Person]
    """Who held each chat account when the transaction began."""
    key: str = ""
    """Of the input, if there is one."""
    heard: list[Event] = field(default_factory=list)

    def execute(self, command: Command, actor: Actor = TONEOUT) -> None:
        execute(self.turn.ledger, actor, command)

    def observe(self, seen: Observation) -> None:
        self.execute(RecordObservation(seen=seen))

    @property
    def events(self) -> Sequence[Event]:
        return self.turn.events

    @property
    def county(self) -> County:
        return self.turn.county

    @property
    def now(self) -> datetime:
        return self.turn.now
