"""Rebuilds live state from the journal. A snapshot only shortens that, and can be thrown away."""

import hashlib
import json
import logging
from functools import cache

from pydantic import TypeAdapter, ValidationError
from sqlalchemy import Connection, delete, insert, select

from domain.model.county import County
from storage.db import journal
from storage.db.prepared import Prepared
from storage.db.schema import snapshots

log = logging.getLogger("storage.snapshots")

_COUNTY = TypeAdapter(County)
_SAVED = Prepared(select(snapshots.c.seq, snapshots.c.shape, snapshots.c.state))
_SAVED_SHAPE = Prepared(select(snapshots.c.shape))


@cache
def _shape() -> str:
    """A snapshot from a release whose state had other fields is ignored, never migrated."""
    return hashlib.sha256(json.dumps(_COUNTY.json_schema(), sort_keys=True).encode()).hexdigest()


def save(connection: Connection, county: County, seq: int) -> None:
    connection.execute(delete(snapshots))
    state = _COUNTY.dump_json(county).decode()
    connection.execute(insert(snapshots), {"seq": seq, "shape": _shape(), "state": state})


def is_outdated(connection: Connection) -> bool:
    return any(shape != _shape() for (shape,) in _SAVED_SHAPE.run(connection))


def load(connection: Connection) -> County:
    county, seq = County(), 0
    # Worked out even with no snapshot, or it would hold up whichever input saves the first.
    current = _shape()
    for saved_at, shape, state in _SAVED.run(connection):
        try:
            if shape == current:
                county, seq = _COUNTY.validate_json(state), saved_at
        except ValidationError:
            log.error("The snapshot cannot be read, so the whole journal is replayed")
    for entry in journal.entries(connection, after=seq, chat_of=()):
        entry.event.apply(county, entry.at)
    return county
