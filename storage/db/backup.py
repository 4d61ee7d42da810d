"""Backs up and restores the database. A backup is a SQLite file, whichever kind it came from."""

import os
import shutil
import tempfile
from contextlib import closing
from pathlib import Path

from sqlalchemy import Connection, delete, insert, select

from storage.db import journal, schema
from storage.db.database import Database, DatabaseError
from storage.db.journal import Head
from storage.db.verification import verify


def back_up(database: Database, target: Path) -> Head:
    """As of one moment, without holding up the bot. The file appears whole or not at all."""
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".toneout-") as folder:
        draft = Path(folder, "backup.db")
        draft.touch(0o600)
        with closing(_at(draft)) as copy, database.reading() as source, copy.writing() as into:
            _copy(source, into)
            head = journal.head(into)
        os.replace(draft, target)
    return head


def restore(backup: Path, url: str) -> Head:
    """Only into a database that has no record, so that none is ever overwritten."""
    with tempfile.TemporaryDirectory() as folder:
        # Opening brings the schema up to date, which must not be done to the backup itself.
        draft = shutil.copyfile(backup, Path(folder, "backup.db"))
        try:
            copy = _at(draft, create=False)
        except DatabaseError as error:
            raise DatabaseError(str(error).replace(str(draft), str(backup))) from None
        with closing(copy), copy.reading() as source:
            if fault := verify(source).fault:
                raise DatabaseError(f"{backup} is damaged, so nothing was restored. {fault}")
            with closing(Database(url)) as database, database.served(), database.writing() as into:
                if journal.head(into).seq:
                    raise DatabaseError(
                        f"There is already a record in {database.name}, so nothing was restored. "
                        "Move it aside, or name a new database in TONEOUT_DATABASE_URL."
                    )
                if database.shared:
                    into.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = 0")
                _copy(source, into)
                if database.shared:
                    into.exec_driver_sql("SELECT setval('outbox_id_seq', max(id)) FROM outbox")
                return journal.head(into)


def _at(path: Path, *, create: bool = True) -> Database:
    return Database(f"sqlite:///{path}".replace("%", "%25").replace("?", "%3F"), create=create)


def _copy(source: Connection, into: Connection) -> None:
    for table in schema.metadata.sorted_tables:
        into.execute(delete(table))
        at_once = 1 if table is schema.files else 1000
        for rows in (
            source.execute(select(table).execution_options(yield_per=at_once)).mappings().partitions()
        ):
            into.execute(insert(table), [dict(row) for row in rows])
