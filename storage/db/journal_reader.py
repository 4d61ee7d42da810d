"""Reads the journal for documents and exports, on a connection of its own."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager

from sqlalchemy import Connection

from domain.events.base import Entry
from storage.db import files, journal
from storage.db.database import Database
from storage.db.texts import Texts


class JournalReader:
    def __init__(self, connection: Connection) -> None:
        self.connection, self._texts = connection, Texts(connection)

    def entries(self, chat_of: Collection[int] | None = None) -> Iterable[Entry]:
        return journal.entries(self.connection, chat_of=chat_of)

    def spell_out(self, text: str) -> str:
        return self._texts.spell_out(text)

    def file(self, ref: str) -> bytes | None:
        return files.content(self.connection, ref)

    def head(self) -> journal.Head:
        return journal.head(self.connection)


@contextmanager
def open_journal(database: Database) -> Iterator[JournalReader]:
    # A database in memory has only the one connection, and only drills use it, on one thread.
    own = Database(database.url, create=False) if database.path or database.shared else None
    try:
        with (own or database).reading() as connection:
            yield JournalReader(connection)
    finally:
        if own:
            own.close()
