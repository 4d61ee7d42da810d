"""Appends to and reads the journal. Each entry's hash covers the one before it."""

import hashlib
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache

from pydantic import ValidationError
from sqlalchemy import Connection, bindparam, false, insert, literal, select

from domain.events.base import Entry, Event, incident_of
from domain.events.catalog import EVENT_TYPES
from domain.events.conversation import Heard, Told
from storage.db.database import DatabaseError
from storage.db.prepared import Prepared
from storage.db.schema import journal

_PAGE = 2000
_ADD = Prepared(insert(journal))
_LAST = Prepared(select(journal.c.seq, journal.c.hash, journal.c.at).order_by(journal.c.seq.desc()).limit(1))


@dataclass(frozen=True)
class Head:
    seq: int = 0
    hash: str = ""
    at: datetime | None = None

    def __str__(self) -> str:
        return f"{self.seq}:{self.hash}"


def head(connection: Connection) -> Head:
    rows = _LAST.run(connection)
    return Head(*rows[0]) if rows else Head()


def append(connection: Connection, last: Head, at: datetime, events: Iterable[Event]) -> Head:
    rows = []
    for event in events:
        body = event.model_dump_json()
        last = Head(last.seq + 1, link(last.hash, at, event.stored_as, body), at)
        rows.append(
            {
                "seq": last.seq,
                "at": at,
                "kind": event.stored_as,
                "incident": incident_of(event),
                "body": body,
                "hash": last.hash,
            }
        )
    if rows:
        _ADD.run(connection, *rows)
    return last


def link(previous: str, at: datetime, kind: str, body: str) -> str:
    moment = at.astimezone(UTC).isoformat(timespec="microseconds")
    return hashlib.sha256("\n".join((previous, moment, kind, body)).encode()).hexdigest()


def entries(
    connection: Connection,
    *,
    after: int = 0,
    chat_of: Collection[int] | None = None,
) -> Iterator[Entry]:
    """`chat_of` leaves out all other incidents' messages, which are most entries and change no state."""
    page = _page(None if chat_of is None else tuple(chat_of))
    # By pages, because PostgreSQL's driver would otherwise hold the whole journal in memory.
    more = True
    while more:
        rows = page.run(connection, {"after": after})
        more, after = len(rows) == _PAGE, rows[-1][0] if rows else after
        for seq, at, kind, body in rows:
            try:
                event = EVENT_TYPES[kind].model_validate_json(body)
            except (KeyError, ValidationError):
                raise DatabaseError(
                    f"Journal entry {seq} ({kind}) cannot be read. It is damaged, or from a newer Toneout."
                ) from None
            yield Entry(at, event)


@lru_cache(maxsize=16)
def _page(chat_of: tuple[int, ...] | None) -> Prepared:
    query = select(journal.c.seq, journal.c.at, journal.c.kind, journal.c.body)
    if chat_of is not None:
        not_chat = (journal.c.kind != Heard.stored_as) & (journal.c.kind != Told.stored_as)
        theirs = journal.c.incident.in_([literal(number) for number in chat_of]) if chat_of else false()
        query = query.where(not_chat | theirs)
    return Prepared(query.where(journal.c.seq > bindparam("after")).order_by(journal.c.seq).limit(_PAGE))
