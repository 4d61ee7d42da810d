"""The inputs already acted on, so that a repeat changes nothing and an edit finds its original."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, bindparam, insert, select

from domain.values import Text
from storage.schema import inbox

_ADD = insert(inbox)
_SEEN = select(inbox.c.key).where(inbox.c.key == bindparam("key"))


@dataclass(frozen=True)
class Said:
    message: str
    """Empty for an input that cannot be edited, such as a tap."""
    incident: int | None
    text: Text


def has(connection: Connection, key: str) -> bool:
    return connection.scalar(_SEEN, {"key": key}) is not None


def add(connection: Connection, key: str, at: datetime, seq: int, said: Said) -> None:
    connection.execute(_ADD, {"key": key, "at": at, "seq": seq, **vars(said)})


def latest(connection: Connection, message: str) -> Said | None:
    query = select(inbox.c.message, inbox.c.incident, inbox.c.text).where(inbox.c.message == message)
    row = connection.execute(query.order_by(inbox.c.seq.desc()).limit(1)).first()
    return Said(*row) if row else None
