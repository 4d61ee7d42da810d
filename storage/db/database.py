"""Opens the database, migrates its schema, and begins its transactions."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, inspect, make_url, text
from sqlalchemy.exc import ArgumentError, DataError, DBAPIError, IntegrityError, StatementError
from sqlalchemy.pool import NullPool, StaticPool

from storage.db.prepared import Prepared

THROW_AWAY = "sqlite://"
MIGRATIONS = Path(__file__).with_name("migrations")
_REVISION = text("SELECT version_num FROM alembic_version")
_EXAMPLE = "Give one such as sqlite:///toneout.db or postgresql://toneout@localhost/toneout"
_POSTGRES = "postgresql+psycopg"
# The server ends a session that stalls while it holds the lock, so a frozen instance cannot stop the rest.
_TAKE_WRITE_LOCK = (
    "SELECT extract(epoch FROM clock_timestamp()) FROM ("
    "SELECT set_config('idle_in_transaction_session_timeout', '5s', true) AS idle,"
    " set_config('lock_timeout', '6s', true) AS wait, pg_advisory_xact_lock(8663688)) AS turn"
)
_REPEATABLE_READ = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
_NETWORK_TIMEOUTS = {"connect_timeout": "3", "tcp_user_timeout": "5000", "keepalives_idle": "5"}


class DatabaseError(Exception):
    """The database cannot be used. The message is one line, with the cause and the fix."""


class Database:
    """One connection, for one thread at a time. A lost one is opened again by the next transaction."""

    def __init__(self, url: str, *, create: bool = True) -> None:
        address = _address(url)
        self.url, self.path, self.shared = url, file_of(url), is_shared(url)
        self.name = str(self.path or "the throw-away database")
        self._fix = "Check TONEOUT_DATABASE_URL." if self.shared else "Check the path."
        if self.shared:
            self.name = f"the PostgreSQL database {address.database or ''}".strip()
        elif not create and not (self.path and self.path.is_file()):
            raise DatabaseError(f"There is no database at {self.name}. Check TONEOUT_DATABASE_URL.")
        self._server_offset: float | None = None
        self._begin_writing = Prepared(text(_TAKE_WRITE_LOCK if self.shared else "BEGIN IMMEDIATE"))
        self._begin_reading = Prepared(text(_REPEATABLE_READ if self.shared else "BEGIN"))
        self._engine = _postgres(address) if self.shared else _sqlite(address)
        try:
            self._connection = self._engine.connect()
            self._migrate(create=create)
        except BaseException as error:
            if hasattr(self, "_connection"):
                self._connection.close()
            self._engine.dispose()
            if isinstance(error, DBAPIError | sqlite3.Error):
                raise DatabaseError(f"{self.name} cannot be used: {cause_of(error)}. {self._fix}") from None
            raise

    def close(self) -> None:
        self._connection.close()
        self._engine.dispose()

    def now(self) -> datetime:
        """A server's own time, as of the last write, so that instances agree whatever their clocks say."""
        if self.shared and self._server_offset is None:
            with self.writing():
                pass
        offset = self._server_offset
        return datetime.now(UTC) if offset is None else datetime.fromtimestamp(time.monotonic() + offset, UTC)

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        # The write lock is taken first, so that what is read is still true when it is acted on.
        with self._connection.begin():
            for (server_time,) in self._begin_writing.run(self._connection):
                self._server_offset = float(server_time) - time.monotonic()
            yield self._connection

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self._connection.begin():
            self._begin_reading.run(self._connection)
            yield self._connection

    @contextmanager
    def served(self) -> Iterator[None]:
        """Keeps a second bot, or a restore, off a SQLite file. The system frees the lock after a crash."""
        if self.path is None:
            yield
            return
        # SQLite's own lock, on a file beside the database, works the same on every system.
        with closing(sqlite3.connect(f"{self.path.resolve()}-lock", timeout=0.5)) as lock:
            try:
                lock.execute("PRAGMA journal_mode=OFF")
                lock.execute("BEGIN EXCLUSIVE")
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                    raise DatabaseError(f"{self.name}-lock cannot be used: {cause_of(error)}.") from None
                raise DatabaseError(
                    f"Toneout is already running on {self.name}. Stop it first. "
                    "Several instances need PostgreSQL."
                ) from None
            yield

    def purge(self, *, rebuild: bool) -> bool:
        """Clears deleted rows out of the files. False if a reader is in the way.

        Freed space is zeroed as it is freed, but only a rebuild is sure to leave no stray copy.
        """
        if self.shared:
            with self._engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
                connection.exec_driver_sql("VACUUM texts, files, outbox, snapshots")
            return True
        with self._connection.begin():
            if rebuild:
                self._connection.exec_driver_sql("VACUUM")
            self._connection.exec_driver_sql("PRAGMA busy_timeout=50")
            try:
                return not self._connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").one()[0]
            finally:
                self._connection.exec_driver_sql("PRAGMA busy_timeout=2000")

    def _migrate(self, *, create: bool) -> None:
        known = revisions()
        with self.reading() as connection:
            tables = inspect(connection).get_table_names()
            found = connection.scalar(_REVISION) if "alembic_version" in tables else None
            encoding = connection.scalar(text("SHOW server_encoding")) if self.shared else "UTF8"
        # It may still be read, so that what it holds can be moved.
        if create and encoding != "UTF8":
            move = " Move the record to it with toneout backup and toneout restore." if found else ""
            raise DatabaseError(
                f"{self.name} is encoded as {encoding}, not UTF-8, so it cannot hold all that people type. "
                f"Make another with: createdb --encoding=UTF8 --locale=C --template=template0 NAME.{move}"
            )
        if found is None and self.shared and not (create or tables):
            raise DatabaseError(f"Toneout has not yet run on {self.name}. {self._fix}")
        if found is None and (tables or not create):
            raise DatabaseError(f"{self.name} is not a Toneout database. {self._fix}")
        if found is not None and found not in known:
            raise DatabaseError(
                f"{self.name} was written by a newer Toneout (schema {found}). Upgrade this program."
            )
        if found != known[-1]:
            with self.writing() as connection:
                _upgrade(connection)


def file_of(url: str) -> Path | None:
    name = _address(url).database
    return Path(name) if name and name != ":memory:" and not is_shared(url) else None


def is_shared(url: str) -> bool:
    """Whether several instances may serve it."""
    return _address(url).drivername == _POSTGRES


def is_our_fault(error: BaseException) -> bool:
    """The database works, and has refused one statement of ours. Waiting will not mend that."""
    return isinstance(error, DataError | IntegrityError) or type(error) is StatementError


def cause_of(error: BaseException) -> str:
    return " ".join(str(getattr(error, "orig", error)).split()).rstrip(".")


def revisions() -> list[str]:
    """Oldest first. Each migration's file name begins with its revision."""
    return sorted(file.name.partition("_")[0] for file in MIGRATIONS.glob("versions/[0-9]*.py"))


def _upgrade(connection: Connection) -> None:
    # Alembic would keep 10 MiB for as long as the bot runs, so only a start that migrates imports it.
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", "storage.db:migrations")
    command.upgrade(config, "head")


def _address(url: str) -> URL:
    try:
        address = make_url(url.strip())
    except (ArgumentError, ValueError):
        # The text is not repeated, because a mistyped URL may still hold a password.
        raise DatabaseError(f"The database setting is not a URL. {_EXAMPLE}") from None
    if address.drivername in ("postgres", "postgresql", _POSTGRES):
        return address.set(drivername=_POSTGRES)
    if address.drivername not in ("sqlite", "sqlite+pysqlite"):
        raise DatabaseError(
            f"Toneout stores its data in SQLite or PostgreSQL, not {address.drivername}. {_EXAMPLE}"
        )
    return address


def _sqlite(address: URL) -> Engine:
    # Errors name the statement but never its values, which hold what people typed.
    engine = create_engine(
        address, poolclass=StaticPool, hide_parameters=True, connect_args={"check_same_thread": False}
    )
    event.listen(engine, "connect", _configure)
    return engine


def _postgres(address: URL) -> Engine:
    address = address.set(query={**_NETWORK_TIMEOUTS, "client_encoding": "utf8", **address.query})
    try:
        # Each statement must see what the last holder of the lock wrote, whatever the server's default.
        return create_engine(
            address, poolclass=NullPool, hide_parameters=True, isolation_level="READ COMMITTED"
        )
    except ImportError:
        raise DatabaseError("PostgreSQL needs its driver. Run: pip install '.[postgres]'") from None


def _configure(connection: sqlite3.Connection, _record: Any) -> None:
    connection.isolation_level = None  # the driver's own BEGIN comes late, and never before DDL
    for pragma in ("busy_timeout=2000", "journal_mode=WAL", "synchronous=FULL", "secure_delete=ON"):
        connection.execute(f"PRAGMA {pragma}")
