"""Rebuilds live state from the journal. A snapshot only shortens that, and can be thrown away."""

import hashlib
import json
import logging
from functools import cache

from pydantic import TypeAdapter, ValidationError
from sqlalchemy import Connection, delete, insert, select

from domain.model.county import County
from storage.db import journal
from storage.db.schema import snapshots

log = logging.getLogger("storage.snapshots")

_COUNTY = TypeAdapter(County)


@cache
def _shape() -> str:
    """A snapshot from a release whose state had other fields is ignored, never migrated."""
    return hashlib.sha256(json.dumps(_COUNTY.json_schema(), sort_keys=True).encode()).hexdigest()


def save(connection: Connection, county: County, seq: int) -> None:
    connection.execute(delete(snapshots))
    state = _COUNTY.dump_json(county).decode()
    connection.execute(insert(snapshots), {"seq": seq, "shape": _shape(), "state": state})


def is_outdated(connection: Connection) -> bool:
    return connection.scalar(select(snapshots.c.shape)) not in (None, _shape())


def load(connection: Connection) -> County:
    county, seq = County(), 0
    # Worked out even with no snapshot, or it would hold up whichever input saves the first.
    row, shape = connection.execute(select(snapshots)).first(), _shape()
    if row and row.shape == shape:
        try:
            county, seq = _COUNTY.validate_json(row.state), row.seq
        except ValidationError:
            log.error("The snapshot cannot be read, so the whole journal is replayed")
    for entry in journal.entries(connection, after=seq, chat_of=()):
        entry.event.apply(county, entry.at)
    return county
