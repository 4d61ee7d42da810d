"""Checks the journal's hash chain, and the texts and files that its entries refer to."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, Row, String, select, type_coerce

from domain.events.conversation import FileSaved, Redacted
from storage.db import files, journal, schema
from storage.db.journal import Head
from storage.db.texts import references, salted_hash

_PAGE = 1000
_J = schema.journal.c
# As stored, because a time that has been altered may no longer be a time.
_ROWS = select(_J.seq, type_coerce(_J.at, String).label("at"), _J.kind, _J.incident, _J.body, _J.hash)


@dataclass(frozen=True)
class Verdict:
    head: Head
    """The last entry that checks out."""
    redactions: int = 0
    fault: str = ""


def verify(connection: Connection, kept: Head | None = None) -> Verdict:
    """`kept` is a head that was written down earlier. The fault named is the first."""
    redactions = _redactions(connection)
    removed = {name for event in redactions for name in (*event.texts, *event.files)}
    last = Head()
    for page in _pages(connection):
        damaged = _damaged_texts(connection, (str(row.body) for row in page), removed)
        for row in page:
            fault = _broken_link(connection, last, row) or _lost_content(connection, row, damaged, removed)
            if not fault and kept and row.seq == kept.seq and not row.hash.startswith(kept.hash):
                fault = f"Entry {row.seq} does not match the head given: it or an earlier one was rewritten."
            if fault:
                return Verdict(last, len(redactions), fault)
            last = Head(row.seq, row.hash)
    snapshot = connection.scalar(select(schema.snapshots.c.seq)) or 0
    reached = max(kept.seq if kept else 0, snapshot, _last_input(connection))
    cut = f"Entry {last.seq + 1} is missing: the journal ends before it, and once reached {reached}."
    return Verdict(last, len(redactions), cut if reached > last.seq else "")


def _last_input(connection: Connection) -> int:
    seq = schema.inbox.c.seq
    return connection.scalar(select(seq).order_by(seq.desc()).limit(1)) or 0


def _pages(connection: Connection) -> Iterator[Sequence[Row[*tuple[Any, ...]]]]:
    query = _ROWS.order_by(_J.seq).limit(_PAGE)
    page = connection.execute(query).all()
    while page:
        yield page
        page = connection.execute(query.where(_J.seq > page[-1].seq)).all()


def _redactions(connection: Connection) -> list[Redacted]:
    found = []
    for body in connection.scalars(select(_J.body).where(_J.kind == Redacted.stored_as)):
        try:
            found.append(Redacted.model_validate_json(body))
        except ValueError:
            continue  # the chain will name it
    return found


def _follows(previous: str, row: Row[*tuple[Any, ...]]) -> bool:
    try:
        at = datetime.fromisoformat(f"{row.at}+00:00")
        return bool(journal.link(previous, at, row.kind, row.body) == row.hash)
    except (TypeError, ValueError):
        return False


def _broken_link(connection: Connection, last: Head, row: Row[*tuple[Any, ...]]) -> str:
    expected = last.seq + 1
    if row.seq == expected and _follows(last.hash, row):
        filed = json.loads(row.body).get("incident") == row.incident
        return "" if filed else f"Entry {row.seq} was altered: it is filed under another incident."
    for page in _pages(connection):
        for other in page:
            if other.seq != expected and _follows(last.hash, other):
                return f"Entry {expected} was reordered: it now stands at {other.seq}."
    return f"Entry {expected} is missing." if row.seq > expected else f"Entry {row.seq} was altered."


def _damaged_texts(connection: Connection, holders: Iterable[str], removed: set[str]) -> dict[str, str]:
    """What is wrong, by hash, with the texts that these refer to, or with any text inside those."""
    wanted = sorted({digest for holder in holders for digest in references(holder)} - removed)
    damaged = dict.fromkeys(wanted, "is missing, and no redaction accounts for it")
    nesting = {}
    for start in range(0, len(wanted), _PAGE):
        query = select(schema.texts).where(schema.texts.c.hash.in_(wanted[start : start + _PAGE]))
        for text in connection.execute(query).all():
            if salted_hash(text.salt, text.words) != text.hash:
                damaged[text.hash] = "was altered"
            else:
                del damaged[text.hash]
                nesting[text.hash] = text.words
    inner = _damaged_texts(connection, nesting.values(), removed) if nesting else {}
    for digest, words in nesting.items() if inner else ():
        if faults := [inner[each] for each in references(words) if each in inner]:
            damaged[digest] = faults[0]
    return damaged


def _lost_content(
    connection: Connection, row: Row[*tuple[Any, ...]], damaged: dict[str, str], removed: set[str]
) -> str:
    for digest in references(row.body) if damaged else ():
        if digest in damaged:
            return f"The text of entry {row.seq} {damaged[digest]}."
    if (
        row.kind == FileSaved.stored_as
        and (saved := FileSaved.model_validate_json(row.body)).ref not in removed
    ):
        content = files.content(connection, saved.ref)
        if content is None:
            return f"The file of entry {row.seq} is missing, and no redaction accounts for it."
        if not isinstance(content, bytes) or files.digest(content) != saved.sha256:
            return f"The file of entry {row.seq} was altered."
    return ""
