"""Defines the tables. Any change here needs a migration."""

from datetime import UTC, datetime

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    DateTime,
    Dialect,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
)
from sqlalchemy.types import TypeDecorator


class UtcDateTime(TypeDecorator[datetime]):
    """Stored as UTC with no zone, because SQLite would drop one."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value.astimezone(UTC).replace(tzinfo=None) if value else None

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value.replace(tzinfo=UTC) if value else None


metadata = MetaData()

journal = Table(
    "journal",
    metadata,
    Column("seq", Integer, primary_key=True, autoincrement=False),
    Column("at", UtcDateTime, nullable=False),
    Column("kind", Text, nullable=False),
    Column("incident", Integer),
    Column("body", Text, nullable=False),
    Column("hash", Text, nullable=False),
    Index("journal_by_incident", "incident", "seq"),
)

texts = Table(
    "texts",
    metadata,
    Column("hash", Text, primary_key=True),
    Column("salt", Text, nullable=False),
    Column("words", Text, nullable=False),
    # The input that it came from, so that a line can be found with every piece cut from it.
    Column("input", Text, nullable=False),
)

files = Table(
    "files",
    metadata,
    Column("ref", Text, primary_key=True),
    Column("input", Text, nullable=False),
    Column("incident", Integer, nullable=False),
    Column("at", UtcDateTime, nullable=False),
    Column("platform", Text, nullable=False),
    # Empty once the file has been fetched.
    Column("handle", Text, nullable=False),
    Column("content", LargeBinary),
    Index("files_by_handle", "handle"),
)

leases = Table(
    "leases",
    metadata,
    Column("name", Text, primary_key=True),
    Column("holder", Text, nullable=False),
    Column("until", UtcDateTime, nullable=False),
)

inbox = Table(
    "inbox",
    metadata,
    Column("key", Text, primary_key=True),
    Column("at", UtcDateTime, nullable=False),
    Column("message", Text, nullable=False),
    Column("incident", Integer),
    Column("text", Text, nullable=False),
    Column("seq", Integer, nullable=False),
    Index("inbox_by_message", "message"),
)

outbox = Table(
    "outbox",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("queued_at", UtcDateTime, nullable=False),
    Column("state", Text, nullable=False),
    Column("priority", Integer, nullable=False),
    Column("platform", Text, nullable=False),
    Column("lane", Text, nullable=False),
    Column("batch", Text, nullable=False),
    Column("incident", Integer),
    Column("live", Text, nullable=False),
    # Searched by range, which needs the order of bytes and not a language's.
    Column("ref", Text().with_variant(Text(collation="C"), "postgresql"), nullable=False),
    Column("digest", Text, nullable=False),
    Column("tried", Boolean, nullable=False),
    Column("parcel", JSON, nullable=False),
    Index("outbox_by_state", "state", "lane", "priority", "id"),
    Index("outbox_by_incident", "incident", "state"),
    Index("outbox_by_live", "live"),
    Index("outbox_by_ref", "ref"),
    Index("outbox_by_batch", "batch"),
    sqlite_autoincrement=True,
)

snapshots = Table(
    "snapshots",
    metadata,
    Column("seq", Integer, primary_key=True, autoincrement=False),
    Column("shape", Text, nullable=False),
    Column("state", Text, nullable=False),
)
