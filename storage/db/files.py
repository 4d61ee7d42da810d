"""Stores shared photos, files and voice notes. Each is fetched after its message is committed."""

import hashlib
import secrets
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, delete, insert, select, update

from storage.db.schema import files


@dataclass(frozen=True)
class PendingFile:
    ref: str
    incident: int
    platform: str
    handle: str
    """What the platform knows the file by."""
    at: datetime


def add_pending(
    connection: Connection, key: str, incident: int, platform: str, handle: str, at: datetime
) -> str:
    file = PendingFile(secrets.token_hex(16), incident, platform, handle, at)
    connection.execute(insert(files), {**vars(file), "input": key})
    return file.ref


def pending(connection: Connection) -> list[PendingFile]:
    query = select(files.c.ref, files.c.incident, files.c.platform, files.c.handle, files.c.at)
    return [
        PendingFile(*row) for row in connection.execute(query.where(files.c.handle > "").order_by(files.c.at))
    ]


def save(connection: Connection, ref: str, fetched: bytes) -> bool:
    """False if it is no longer pending, as after a redaction."""
    waiting = (files.c.ref == ref) & (files.c.handle > "")
    return connection.execute(update(files).where(waiting).values(content=fetched, handle="")).rowcount > 0


def give_up(connection: Connection, ref: str) -> bool:
    return connection.execute(delete(files).where(files.c.ref == ref, files.c.handle > "")).rowcount > 0


def content(connection: Connection, ref: str) -> bytes | None:
    found: bytes | None = connection.scalar(select(files.c.content).where(files.c.ref == ref))
    return found


def digest(fetched: bytes) -> str:
    return hashlib.sha256(fetched).hexdigest()
