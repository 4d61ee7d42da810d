"""What each release wrote must open whole in every later one."""

import json
import sqlite3
import subprocess
import sys
from base64 import b64encode
from contextlib import closing
from importlib.metadata import version
from pathlib import Path

import pytest

from domain.events.base import EVENT_TYPES
from storage.db import backup, journal
from storage.db.verification import verify
from tests.playing import Game

RELEASES = Path(__file__).with_name("releases")
DUMPS = sorted({*RELEASES.glob("*.sql"), RELEASES / f"{version('toneout')}.sql"})


@pytest.mark.parametrize("dump", DUMPS, ids=lambda dump: dump.stem)
def test_a_releases_database_opens_whole_and_its_incident_carries_on(dump, url, tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.db")) as old:
        old.executescript(dump.read_text(encoding="utf-8"))
        (entries,) = old.execute("SELECT count(*) FROM journal").fetchone()
    backup.restore(tmp_path / "old.db", url)

    with Game(url=url) as game:
        with game.database.reading() as connection:
            assert len(list(journal.entries(connection))) >= entries
            verdict = verify(connection)
        assert (verdict.fault, verdict.redactions) == ("", 1)
        assert game.status("Tender 11") == "on_scene"
        game.play("cedar taps Accept\nexpect cedar sees ORDERS\nic: log\nexpect ic sees Peña reports wind")
        (page,) = (shown.content.decode() for shown in game.play("ic: log html").shown if shown.file)
        assert f"data:image/jpeg;base64,{b64encode(b'photo').decode()}" in page
        assert "it was deleted" in page
        assert "by mistake" not in page


@pytest.mark.parametrize("dump", DUMPS, ids=lambda dump: dump.stem)
def test_every_kind_of_event_that_a_release_wrote_is_still_read(dump):
    samples = [json.loads(line) for line in dump.with_suffix(".events.jsonl").read_text().splitlines()]

    assert samples
    for kind, body in samples:
        assert EVENT_TYPES[kind].model_validate_json(json.dumps(body)).stored_as == kind


def test_the_journal_alone_knows_every_kind_of_event():
    """`toneout verify` and `export` load no subject, so nothing else defines the events for them."""
    count = "from storage.db.journal import EVENT_TYPES; print(len(EVENT_TYPES))"
    printed = subprocess.run([sys.executable, "-c", count], capture_output=True, text=True, check=True)

    assert int(printed.stdout) == len(EVENT_TYPES)
