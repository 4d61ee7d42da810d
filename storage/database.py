"""Opening the database, bringing its schema up to date, and its transactions."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import URL, Connection, create_engine, event, inspect, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.pool import StaticPool

THROW_AWAY = "sqlite://"
_EXAMPLE = "Give one such as sqlite:///toneout.db"


class DatabaseError(Exception):
    """The database cannot be used. The message is one line, with the cause and the fix."""


class Database:
    """One connection, for one thread at a time."""

    def __init__(self, url: str, *, create: bool = True) -> None:
        address = _address(url)
        self.path = file_of(url)
        self.name = str(self.path or "the throw-away database")
        if not create and not (self.path and self.path.is_file()):
            raise DatabaseError(f"There is no database at {self.name}. Check TONEOUT_DATABASE_URL.")
        # Errors name the statement but never its values, which hold what people typed.
        self._engine = create_engine(
            address, poolclass=StaticPool, hide_parameters=True, connect_args={"check_same_thread": False}
        )
        event.listen(self._engine, "connect", _configure)
        try:
            self._connection = self._engine.connect()
            self._migrate(create=create)
        except BaseException as error:
            self._engine.dispose()
            if isinstance(error, DBAPIError | sqlite3.Error):
                cause = getattr(error, "orig", error)
                raise DatabaseError(f"{self.name} cannot be used: {cause}. Check the path.") from None
            raise

    def close(self) -> None:
        self._connection.close()
        self._engine.dispose()

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        # The write lock is taken first, so that what is read is still true when it is acted on.
        with self._connection.begin():
            self._connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield self._connection

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self._connection.begin():
            self._connection.exec_driver_sql("BEGIN")
            yield self._connection

    def _migrate(self, *, create: bool) -> None:
        config = Config()
        config.set_main_option("script_location", "storage:migrations")
        known = [script.revision for script in ScriptDirectory.from_config(config).walk_revisions()]
        with self.reading() as connection:
            found = MigrationContext.configure(connection).get_current_revision()
            foreign = found is None and (not create or inspect(connection).get_table_names())
        if foreign:
            raise DatabaseError(f"{self.name} is not a Toneout database. Check the path.")
        if found is not None and found not in known:
            raise DatabaseError(
                f"{self.name} was written by a newer Toneout (schema {found}). Upgrade this program."
            )
        if found != known[0]:
            with self.writing() as connection:
                config.attributes["connection"] = connection
                command.upgrade(config, "head")


def file_of(url: str) -> Path | None:
    name = _address(url).database
    return Path(name) if name and name != ":memory:" else None


def _address(url: str) -> URL:
    try:
        address = make_url(url.strip())
    except (ArgumentError, ValueError):
        # The text is not repeated, because a mistyped URL may still hold a password.
        raise DatabaseError(f"The database setting is not a URL. {_EXAMPLE}") from None
    if address.drivername not in ("sqlite", "sqlite+pysqlite"):
        raise DatabaseError(f"Toneout stores its data in SQLite, not {address.drivername}. {_EXAMPLE}")
    return address


def _configure(connection: sqlite3.Connection, _record: Any) -> None:
    connection.isolation_level = None  # the driver's own BEGIN comes late, and never before DDL
    for pragma in ("busy_timeout=2000", "journal_mode=WAL", "synchronous=FULL"):
        connection.execute(f"PRAGMA {pragma}")
