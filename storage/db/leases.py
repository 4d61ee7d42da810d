"""Stores which instance holds each job that only one may do, and timestamps that instances share."""

from collections.abc import Collection
from datetime import datetime, timedelta

from sqlalchemy import Connection, delete, func, insert, select, update

from storage.db.schema import leases

ALIVE = "mark: alive"
"""When some instance last ran."""
PURGE_OWED = "mark: purge"
"""Redacted words may still lie in the database's files."""
_INSTANCE = "instance: "


def renew(connection: Connection, holder: str, wanted: Collection[str], span: timedelta) -> set[str]:
    """Returns those now held, and frees the holder's others. Time is the server's, which all share."""
    now = connection.execute(select(func.clock_timestamp())).scalar_one()
    lapsed = (leases.c.holder != "") & (leases.c.until < now)
    connection.execute(delete(leases).where((leases.c.holder == holder) | lapsed))
    free = set(wanted) - set(connection.scalars(select(leases.c.name)))
    if free:
        connection.execute(insert(leases), [{"name": n, "holder": holder, "until": now + span} for n in free])
    return free


def count_instances(connection: Connection, me: str, span: timedelta) -> int:
    """How many have called this within `span`, with the caller."""
    renew(connection, me, [f"{_INSTANCE}{me}"], span)
    return connection.execute(select(func.count()).where(leases.c.name.startswith(_INSTANCE))).scalar_one()


def mark(connection: Connection, name: str, at: datetime) -> None:
    if not connection.execute(update(leases).where(leases.c.name == name).values(until=at)).rowcount:
        connection.execute(insert(leases), {"name": name, "holder": "", "until": at})


def marked(connection: Connection, name: str) -> datetime | None:
    at: datetime | None = connection.scalar(select(leases.c.until).where(leases.c.name == name))
    return at


def unmark(connection: Connection, name: str, at: datetime) -> None:
    """Unless it has been marked again since."""
    connection.execute(delete(leases).where(leases.c.name == name, leases.c.until == at))
