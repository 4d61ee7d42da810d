"""Stores the keys of inputs already acted on, so that a repeat changes nothing and an edit finds its line."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, bindparam, insert, select

from domain.model.values import Text
from storage.db.prepared import Prepared
from storage.db.schema import inbox

_ADD = Prepared(insert(inbox))
_SEEN = Prepared(select(inbox.c.key).where(inbox.c.key == bindparam("key")))


@dataclass(frozen=True)
class Line:
    message: str
    """Empty for an input that cannot be edited, such as a tap."""
    incident: int | None
    text: Text


def has(connection: Connection, key: str) -> bool:
    return bool(_SEEN.run(connection, {"key": key}))


def add(connection: Connection, key: str, at: datetime, seq: int, line: Line) -> None:
    _ADD.run(connection, {"key": key, "at": at, "seq": seq, **vars(line)})


def latest(connection: Connection, message: str) -> Line | None:
    query = select(inbox.c.message, inbox.c.incident, inbox.c.text).where(inbox.c.message == message)
    row = connection.execute(query.order_by(inbox.c.seq.desc()).limit(1)).first()
    return Line(*row) if row else None
