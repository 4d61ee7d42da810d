"""Stores messages to send, and the refs of those sent, so that they can be edited and replied to."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from datetime import datetime
from typing import Any, Literal

from sqlalchemy import (
    BigInteger,
    ColumnElement,
    Connection,
    bindparam,
    cast,
    delete,
    func,
    insert,
    literal_column,
    select,
    update,
)

from storage.db.prepared import Prepared
from storage.db.schema import outbox

State = Literal["held", "pending", "sent", "failed"]
"""A held row is a fallback, which is sent only if its batch does not get through."""
FIRST, URGENT, AWAITED, ORDINARY, EDIT = range(5)
"""Priorities: life safety; offers and orders; answers and alerts; talk and the rest; changes to a card."""


@dataclass(frozen=True)
class Row:
    queued_at: datetime
    priority: int
    platform: str
    lane: str
    """Rows of one lane go one at a time, by priority and then in order."""
    batch: str
    """Shared by one notice's copies to one person."""
    incident: int | None
    live: str
    """The key of a card that is drawn when it is sent."""
    parcel: dict[str, Any]
    """What to send: an `OutboxItem` as JSON, under its column's name."""
    state: State = "pending"
    ref: str = ""
    digest: str = ""
    """Of the card as it was last sent."""
    tried: bool = False
    """An attempt may have arrived without our hearing of it."""
    id: int = 0


def _rows_with(*names: str, only: ColumnElement[bool] | None = None) -> Callable[..., list[Row]]:
    """Makes a query that takes a connection and a value for each named column. Its rows come oldest first."""
    query = select(*(outbox.c[each.name] for each in fields(Row))).order_by(outbox.c.id)
    query = query.where(*(outbox.c[name] == bindparam(name) for name in names))
    prepared = Prepared(query if only is None else query.where(only))
    return lambda connection, *values: [
        Row(*row) for row in prepared.run(connection, dict(zip(names, values, strict=True)))
    ]


_PENDING = outbox.c.state == "pending"
_with_id = _rows_with("id")
pending = _rows_with(only=_PENDING)
pending_in = _rows_with("lane", only=_PENDING)
sent_on = _rows_with("platform", only=outbox.c.ref != "")
copies = _rows_with("live", "lane", only=outbox.c.state != "failed")
showing = _rows_with("incident", "live")
batch = _rows_with("batch")
_FIRST_OF_EACH = (
    select(func.min(cast(outbox.c.priority, BigInteger) * 2**32 + outbox.c.id) % 2**32)
    .where(_PENDING)
    .group_by(outbox.c.lane, outbox.c.ref == literal_column("''"))
)
_HEADS = Prepared(
    select(outbox.c.id, outbox.c.priority, outbox.c.ref)
    .where(outbox.c.id.in_(_FIRST_OF_EACH))
    .order_by(outbox.c.priority, outbox.c.id)
)
_LIVE_CARDS = select(outbox.c.id, outbox.c.live, outbox.c.digest).where(
    outbox.c.live != "", outbox.c.state == "sent"
)
_LIVE_CARDS_OF = Prepared(_LIVE_CARDS.where(outbox.c.incident == bindparam("incident")))
_LIVE_CARDS_OF_NONE = Prepared(_LIVE_CARDS.where(outbox.c.incident.is_(None)))
_CHANGE = Prepared(update(outbox).where(outbox.c.id == bindparam("row")))
_ADD = Prepared(insert(outbox))
_HELD = outbox.c.state == "held"
_RELEASE = update(outbox).where(_HELD, outbox.c.queued_at <= bindparam("before")).values(state="pending")
_DROP_HELD = Prepared(delete(outbox).where(_HELD, outbox.c.batch == bindparam("name")))


def add(connection: Connection, rows: Iterable[Row]) -> None:
    if values := [{name: value for name, value in vars(row).items() if name != "id"} for row in rows]:
        _ADD.run(connection, *values)


def get(connection: Connection, row_id: int) -> Row | None:
    return next(iter(_with_id(connection, row_id)), None)


def change(connection: Connection, row_id: int, **values: object) -> None:
    _CHANGE.run(connection, {"row": row_id, **values})


def heads(connection: Connection) -> list[tuple[int, int, str]]:
    """The id, priority and ref of the next message and the next edit of each lane, most pressing first."""
    return [(row_id, priority, ref) for row_id, priority, ref in _HEADS.run(connection)]


def live_key_of(connection: Connection, platform: str, ref: str) -> str:
    """Which live card a message is, or is part of. A card of several has the ref CHAT:FIRST,SECOND."""
    chat, _, message = ref.rpartition(":")
    query = select(outbox.c.ref, outbox.c.live).where(outbox.c.platform == platform, outbox.c.live != "")
    if whole := connection.execute(query.where(outbox.c.ref == ref)).first():
        return str(whole.live)
    several = query.where(outbox.c.ref > f"{chat}:", outbox.c.ref < f"{chat};", outbox.c.ref.contains(","))
    found = connection.execute(several).all()
    return next((live for refs, live in found if message in refs.rpartition(":")[2].split(",")), "")


def live_cards(connection: Connection, incident: int | None) -> Sequence[tuple[int, str, str]]:
    """The id, key and digest of each live card that is up to date as far as the outbox knows."""
    found = (_LIVE_CARDS_OF_NONE if incident is None else _LIVE_CARDS_OF).run(
        connection, {"incident": incident}
    )
    return [(row_id, live, digest) for row_id, live, digest in found]


def queue_edits(connection: Connection, row_ids: Sequence[int]) -> None:
    if row_ids:
        _CHANGE.run(connection, *({"row": n, "state": "pending", "priority": EDIT} for n in row_ids))


def mark_pending_as_tried(connection: Connection, platform: str) -> None:
    connection.execute(update(outbox).where(_PENDING, outbox.c.platform == platform).values(tried=True))


def release_held(connection: Connection, before: datetime) -> int:
    return connection.execute(_RELEASE, {"before": before}).rowcount


def drop_held(connection: Connection, batch_name: str) -> None:
    _DROP_HELD.run(connection, {"name": batch_name})


def backlog(connection: Connection, platforms: Sequence[str]) -> tuple[int, datetime | None]:
    """How many new messages wait, and since when. An edit's row is as old as its message, so is left out."""
    query = select(func.count(), func.min(outbox.c.queued_at))
    count, oldest = connection.execute(
        query.where(_PENDING, outbox.c.ref == "", outbox.c.platform.in_(platforms))
    ).one()
    return count, oldest


def delete_for_incident(connection: Connection, incident: int, before: datetime) -> None:
    """Drops an incident's rows, and those of no incident that are older than `before`."""
    unattached = outbox.c.incident.is_(None) & (outbox.c.queued_at < before)
    connection.execute(delete(outbox).where((outbox.c.incident == incident) | unattached))
