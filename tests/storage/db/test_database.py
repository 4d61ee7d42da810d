import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import select, text

from domain.events.base import EVENT_TYPES
from storage.db import journal, outbox, schema, snapshots
from storage.db.database import MIGRATIONS, Database, DatabaseError, revisions
from tests.playing import Game


@pytest.fixture
def stored(url):
    """A database that holds one incident with an order."""
    with Game(url=url) as game:
        game.play("ic: activate CR 200, grass by the old gin\nic says: a private remark\nic: need 2 tenders")
        yield game.database


def edit(database, statement):
    with database.writing() as connection:
        connection.execute(text(statement))


def test_the_migrations_build_the_schema_that_the_code_uses(stored):
    with stored.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), schema.metadata) == []
        if stored.path:
            assert connection.exec_driver_sql("PRAGMA journal_mode").scalar() == "wal"
            assert connection.exec_driver_sql("PRAGMA synchronous").scalar() == 2


def test_the_migrations_file_names_give_their_revisions_in_order():
    newest_first = [script.revision for script in ScriptDirectory(MIGRATIONS).walk_revisions()]

    assert revisions() == newest_first[::-1]


def test_a_database_that_is_up_to_date_opens_without_alembic(tmp_path):
    url = f"sqlite:///{tmp_path}/county.db"
    Database(url).close()
    code = f"import sys, storage.db.database as d; d.Database({url!r}); print('alembic' in sys.modules)"

    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


def test_a_newer_database_is_refused(stored):
    edit(stored, "UPDATE alembic_version SET version_num = '9999'")

    with pytest.raises(DatabaseError, match="newer Toneout"):
        Database(stored.url)


def test_an_entry_from_a_newer_release_is_refused_rather_than_skipped(stored):
    edit(stored, "UPDATE journal SET kind = 'incident.teleported' WHERE seq = 3")

    with stored.reading() as connection, pytest.raises(DatabaseError, match="entry 3"):
        snapshots.load(connection)


def test_a_second_bot_on_one_file_is_refused_until_the_first_has_gone(tmp_path):
    url = f"sqlite:///{tmp_path}/county.db"
    with closing(Database(url)) as first, closing(Database(url)) as second:
        with first.served(), pytest.raises(DatabaseError, match="already running"), second.served():
            pass
        with second.served():
            pass


def test_another_programs_database_is_left_alone(tmp_path):
    with closing(sqlite3.connect(tmp_path / "other.db")) as other:
        other.execute("CREATE TABLE recipes (name)")

    with pytest.raises(DatabaseError, match="not a Toneout database"):
        Database(f"sqlite:///{tmp_path}/other.db")


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("toneout.db", "not a URL"),
        ("mysql://user:hunter2@127.0.0.1/db", "not mysql"),
        ("postgresql://user:hunter2@/db?host={}", "cannot be used"),
        ("sqlite:///{}/missing/county.db", "unable to open"),
        ("sqlite:///{}/notes.txt", "not a database"),
    ],
)
def test_a_bad_address_names_its_cause(tmp_path, url, cause):
    (tmp_path / "notes.txt").write_text("not SQLite at all " * 20)

    with pytest.raises(DatabaseError, match=cause) as error:
        Database(url.format(tmp_path))
    assert "hunter2" not in str(error.value)


def test_each_entry_is_chained_to_the_one_before(stored):
    with stored.reading() as connection:
        rows = connection.execute(select(schema.journal).order_by("seq")).all()

    assert len(rows) > 10
    for before, row in zip(["", *(row.hash for row in rows)], rows, strict=False):
        assert row.hash == journal.link(before, row.at, row.kind, row.body)
        assert row.hash != journal.link(before, row.at, row.kind, row.body + " ")


def test_typed_words_are_in_one_table_and_the_record_opens_without_them(stored):
    with stored.reading() as connection:
        dumps = {
            name: str([*map(tuple, connection.execute(select(t)))])
            for name, t in schema.metadata.tables.items()
        }
    assert {name for name, dump in dumps.items() if "private remark" in dump or "old gin" in dump} == {
        "texts"
    }

    edit(stored, "DELETE FROM texts WHERE words LIKE '%private remark%'")
    with Game(url=stored.url) as game:
        game.play("ic: log\nexpect ic sees said: [removed]\nexpect ic sees old gin")


@pytest.mark.parametrize("damage", ["shape = 'older'", "state = '{\"incidents\": 3}'", "state = 'x'"])
def test_a_snapshot_that_cannot_be_used_is_passed_over(stored, damage):
    with stored.writing() as connection:
        county = snapshots.load(connection)
        snapshots.save(connection, county, journal.head(connection).seq)
        connection.exec_driver_sql(f"UPDATE snapshots SET {damage}")

        assert snapshots.load(connection) == county


def test_stored_names_are_not_class_names():
    assert all("." in name and name.islower() for name in EVENT_TYPES)


def test_a_reply_to_any_part_of_a_long_card_finds_the_card(stored):
    with stored.writing() as connection:
        card, other = [row for row in outbox.sent_on(connection, "drill") if row.live][:2]
        outbox.change(connection, card.id, ref="-100:7,8,19")
        outbox.change(connection, other.id, ref="-1001:1,9")
        found = {n: outbox.live_key_of(connection, card.platform, f"-100:{n}") for n in (7, 8, 19, 1, 9)}

    assert found == {7: card.live, 8: card.live, 19: card.live, 1: "", 9: ""}


@pytest.mark.parametrize("encoding", ["LATIN1", "SQL_ASCII"])
def test_a_postgresql_database_that_is_not_utf8_is_refused_before_anything_is_made(postgres, encoding):
    postgres.execute(f"CREATE DATABASE {encoding} ENCODING '{encoding}' TEMPLATE template0")
    url = f"postgresql://toneout@/{encoding.lower()}?host={postgres.folder}"

    with pytest.raises(DatabaseError, match=f"encoded as {encoding}, not UTF-8.*createdb"):
        Database(url)
    with pytest.raises(DatabaseError, match="has not yet run"):
        Database(url, create=False)
