"""Removes a line's words from the database. The journal holds only their hash, so it is not touched."""

import json
import re
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, Row, delete, or_, select, update

from domain.events.conversation import Redacted
from domain.model.values import Refused
from storage.db import leases
from storage.db.database import Database
from storage.db.schema import files, inbox, outbox, snapshots, texts
from storage.db.texts import REMOVED, Texts, references

SHORTEST_PIECE = 4
"""Characters. Anything shorter turns up in other texts by chance."""
QUICK_REBUILD = 50_000_000
"""Bytes. A larger file is rebuilt only when no incident is open, because input waits meanwhile."""


def redact(connection: Connection, entry: int, by: str, now: datetime) -> Redacted:
    """Removes the line at that journal entry. The caller journals the result in the same transaction."""
    line = (
        connection.execute(select(inbox).where(inbox.c.seq == entry)).first() if 0 < entry < 2**31 else None
    )
    if line is None:
        raise Refused(f"Entry {entry} is not a line that someone sent.", "Search for its words first.")
    # A message and its edits are one line.
    same = (inbox.c.message == line.message) if line.message else (inbox.c.key == line.key)
    versions = connection.execute(select(inbox).where(same)).all()
    keys = [version.key for version in versions]
    own = connection.execute(select(texts).where(texts.c.input.in_(keys))).all()
    attached = list(connection.scalars(select(files.c.ref).where(files.c.input.in_(keys))))
    if not own and not attached:
        raise Refused(f"Entry {entry} has no text left to redact.")
    whole = {digest for version in versions for digest in references(version.text)}
    lines = [text.words for text in own if text.hash in whole]
    pieces = [text.words for text in own if len(text.words) >= SHORTEST_PIECE]
    first = min(version.seq for version in versions)
    hashes = sorted({*(text.hash for text in own), *_copies(connection, first, lines, pieces)})

    for start in range(0, len(hashes), 500):
        connection.execute(delete(texts).where(texts.c.hash.in_(hashes[start : start + 500])))
    connection.execute(delete(files).where(files.c.input.in_(keys)))
    connection.execute(delete(snapshots))
    _clear_outbox(connection, line.incident, [words for words in lines if " " in words])
    leases.mark(connection, leases.PURGE_OWED, now)
    return Redacted(incident=line.incident, entry=entry, by=by, texts=tuple(hashes), files=tuple(attached))


def purge_if_owed(database: Database, *, quiet: bool) -> bool:
    """Clears the files after a redaction. False if some of that is still owed."""
    with database.reading() as connection:
        owed = leases.marked(connection, leases.PURGE_OWED)
    if owed is None:
        return True
    rebuild = quiet or database.path is None or database.path.stat().st_size < QUICK_REBUILD
    # The quick step goes first, so that a reader in the way does not cost a rebuild at each try.
    if not (database.purge(rebuild=False) and rebuild and database.purge(rebuild=True)):
        return False
    with database.writing() as connection:
        leases.unmark(connection, leases.PURGE_OWED, owed)
    return True


def _holding(words: list[str]) -> re.Pattern[str]:
    either = "|".join(map(re.escape, sorted(words, key=len, reverse=True))) or "(?!)"
    return re.compile(rf"(?<!\w)(?:{either})(?!\w)")


def _copies(connection: Connection, first: int, lines: list[str], pieces: list[str]) -> Iterator[str]:
    """Later texts that quote the line, or that took words from it and not from their own input."""
    quoted, borrowed = _holding([line for line in lines if " " in line]), _holding(pieces)
    later = (
        select(texts.c.hash, texts.c.words, inbox.c.text.label("line"), inbox.c.message)
        .select_from(texts.outerjoin(inbox, inbox.c.key == texts.c.input))
        .where(or_(inbox.c.seq > first, inbox.c.seq.is_(None)))
    )
    spell_out = Texts(connection).spell_out

    def is_copy(text: Row[*tuple[Any, ...]]) -> bool:
        if quoted.search(text.words):
            return True
        found = borrowed.search(text.words)
        part = len(text.words) >= SHORTEST_PIECE and any(text.words in line for line in lines)
        taken = found[0] if found else text.words if part else ""
        # A tap's line quotes the question that it answers, so it is no sign of where words came from.
        own = spell_out(text.line or "").partition(" (for “")[0] if taken else ""
        return bool(taken) and taken not in own

    yield from [text.hash for text in connection.execute(later).all() if is_copy(text)]


def _clear_outbox(connection: Connection, incident: int | None, lines: list[str]) -> None:
    quoted = _holding(lines)

    def cleared(value: Any) -> Any:
        if isinstance(value, dict):
            return {name: cleared(each) for name, each in value.items()}
        if isinstance(value, list):
            return [*map(cleared, value)]
        return quoted.sub(REMOVED, value) if isinstance(value, str) else value

    for row_id, parcel in connection.execute(select(outbox.c.id, outbox.c.parcel)).all():
        if "card" in parcel and json.dumps(card := cleared(parcel["card"])) != json.dumps(parcel["card"]):
            connection.execute(
                update(outbox).where(outbox.c.id == row_id).values(parcel=parcel | {"card": card})
            )
    # A card's digest is of references, which have not changed, so nothing else would draw it again.
    live_cards = (outbox.c.incident == incident) & (outbox.c.live != "")
    connection.execute(update(outbox).where(live_cards).values(digest=""))
