"""Photos, files and voice notes, kept with the record."""

from sqlalchemy import Connection, select

from storage.schema import files


def content(connection: Connection, ref: str) -> bytes | None:
    found: bytes | None = connection.scalar(select(files.c.content).where(files.c.ref == ref))
    return found
