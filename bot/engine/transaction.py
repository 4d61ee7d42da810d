"""Holds what one database transaction of the engine reads and records."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from datetime import datetime

from sqlalchemy import Connection

from domain.events.base import Event
from domain.events.ledger import Ledger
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

    @property
    def ledger(self) -> Ledger:
        return self.turn.ledger

    @property
    def county(self) -> County:
        return self.turn.county

    @property
    def now(self) -> datetime:
        return self.turn.now
