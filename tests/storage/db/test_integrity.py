"""Verifying, redacting, backing up and restoring, on each kind of database."""

from contextlib import closing

import pytest
from sqlalchemy import select
from typer.testing import CliRunner

from bot.cli import app
from storage.db import journal, redaction, schema, snapshots
from storage.db.database import Database
from tests.playing import Game

PATIENT = "Zebulon Quartermain"


@pytest.fixture
def game(url):
    with Game(url=url) as game:
        game.play(f"""
            ic: activate CR 200, grass by the old gin
            ic says: the patient is {PATIENT}
            ic: need Birch Tender 11
            birch taps Accept
        """)
        yield game


def toneout(url, *arguments):
    return CliRunner().invoke(app, [*map(str, arguments), "--db", url])


def sql(game, *statements):
    with game.database.writing() as connection:
        for statement in statements:
            connection.exec_driver_sql(statement)


def everything(game):
    """Each row of each table and, for SQLite, each byte of its files."""
    with game.database.reading() as connection:
        rows = [connection.execute(select(table)).all() for table in schema.metadata.sorted_tables]
    path = game.database.path
    stored = [file.read_bytes() for file in path.parent.glob(f"{path.name}*")] if path else []
    return "\n".join([*(repr(tuple(row)) for table in rows for row in table), *map(repr, stored)])


SWAP = [f"UPDATE journal SET seq = {new} WHERE seq = {old}" for old, new in ((4, 0), (6, 4), (0, 6))]
DAMAGE = [
    (["UPDATE journal SET body = body || ' ' WHERE seq IN (9, 12)"], "Entry 9 was altered"),
    (["UPDATE journal SET at = '2020-01-01 00:00:00.000000' WHERE seq = 8"], "Entry 8 was altered"),
    (["UPDATE journal SET incident = 7 WHERE seq = 7"], "Entry 7 was altered"),
    (SWAP, "Entry 4 was reordered: it now stands at 6"),
    (["DELETE FROM journal WHERE seq = 3"], "Entry 3 is missing"),
    (
        ["UPDATE texts SET words = 'activate X' WHERE words = 'activate CR 200, grass by the old gin'"],
        "2 was alt",
    ),
    (["DELETE FROM texts"], "The text of entry 2 is missing"),
    (["DELETE FROM journal WHERE seq > 1"], "Entry 2 is missing"),
]


def test_verify_names_the_first_entry_at_fault(game, url):
    assert toneout(url, "verify").exit_code == 0

    # Each is no later in the journal than the one before, which is left in place.
    for statements, named in DAMAGE:
        sql(game, *statements)
        result = toneout(url, "verify")
        assert (result.exit_code, named in result.stdout) == (1, True), result.output


def test_only_a_head_kept_elsewhere_exposes_a_rewrite(game, url):
    kept = toneout(url, "verify").stdout.partition("Head: ")[2].strip()
    game.play("ic: board")
    assert "matches the head" in toneout(url, "verify", "--head", kept).stdout
    with game.database.writing() as connection:
        entries, head = list(journal.entries(connection)), journal.Head()
        connection.exec_driver_sql("DELETE FROM journal")
        for entry in entries:
            head = journal.append(connection, head, entry.at.replace(year=2025), [entry.event])

    assert toneout(url, "verify").exit_code == 0
    assert "rewritten" in toneout(url, "verify", "--head", kept).stdout
    assert "is missing" in toneout(url, "verify", "--head", f"9999:{'0' * 16}").stdout
    assert toneout(url, "verify", "--head", "12").exit_code == 2


def test_a_line_redacted_in_chat_leaves_the_database_and_the_chain_still_verifies(game, url):
    game.play(
        f"duty says: you wrote the patient is {PATIENT}, take that out\nadmin: redact {PATIENT.lower()}"
    )
    with game.database.writing() as connection:
        snapshots.save(connection, snapshots.load(connection), journal.head(connection).seq)
    assert PATIENT in everything(game)

    game.play(f"admin taps {game.buttons('admin')[-1]}\nexpect admin sees admin redacted entry")
    assert redaction.purge_if_owed(game.database, quiet=False)

    assert PATIENT.lower() not in everything(game).lower()
    assert "Redactions: 1" in toneout(url, "verify").stdout
    game.play("restart\nic: log\nexpect ic sees [removed]\nexpect ic sees old gin\nexpect ic sees redacted")


def test_pieces_of_a_line_go_with_it_and_the_board_is_drawn_again(game, url):
    game.play(f"ic: set staging the {PATIENT} house\nic: note fire is in the attic")
    entry = toneout(url, "redact", "house").stdout.split()[0]

    assert toneout(url, "redact", "--entry", entry, "--by", "ic").exit_code == 2
    assert toneout(url, "redact", "--entry", entry, "--by", "admin").exit_code == 0

    assert f"{PATIENT} house" not in everything(game)
    assert any(shown.edit and "[removed]" in shown.text for shown in game.play("wait 1s").shown)
    assert "attic" in everything(game)
    assert toneout(url, "verify").exit_code == 0
    assert "no text left" in toneout(url, "redact", "--entry", entry, "--by", "admin").stderr


def test_only_an_admin_redacts_and_a_refused_search_is_not_kept(fire):
    fire.play(f"duty: redact {PATIENT}\nexpect duty sees Only an admin")

    assert PATIENT not in everything(fire)


def test_a_backup_made_during_a_write_restores_to_either_kind_and_carries_on(game, url, postgres, tmp_path):
    backup = tmp_path / "night.backup"
    with game.database.writing() as connection:
        connection.exec_driver_sql("DELETE FROM journal")
        assert toneout(url, "backup", backup).exit_code == 0
        connection.rollback()
    assert "exists" in toneout(url, "backup", backup).stderr
    assert "already a record" in toneout(url, "restore", backup).stderr

    for new in (f"sqlite:///{tmp_path}/new.db", postgres.new_url()):
        assert toneout(new, "restore", backup).exit_code == 0
        assert toneout(new, "verify").stdout == toneout(url, "verify").stdout
        with Game(url=new) as restored:
            assert restored.state == game.state
            restored.play("ic: need Cedar Ladder 21\ncedar taps Accept\nexpect cedar sees ORDERS")


def test_a_damaged_backup_or_another_file_restores_nothing(game, url, tmp_path):
    sql(game, "DELETE FROM journal WHERE seq = 3")
    toneout(url, "backup", tmp_path / "damaged")
    (tmp_path / "notes").write_text("not SQLite at all " * 20)

    for file, cause in (("damaged", "Entry 3 is missing"), ("notes", "not a database"), ("none", "No such")):
        result = toneout(f"sqlite:///{tmp_path}/new.db", "restore", tmp_path / file)
        assert (result.exit_code, cause in result.stderr) == (2, True), result.output
    assert not (tmp_path / "new.db").exists()


def test_two_engines_on_one_database_each_see_what_the_other_decided(game, url):
    with Game(url=url) as other:
        other.play("ic: need Cedar Ladder 21\ncedar taps Accept")
        game.play("duty: Cedar accepts Ladder 21")

        assert game.state == other.state
        assert len(game.state.incidents[1].assignments) == 2
    with closing(Database(url)) as database, database.reading() as connection:
        assert snapshots.load(connection) == game.state
