"""An upgrade in the middle of an incident: what the older release left waiting still works."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from storage.db import backup
from tests.playing import Game

DUMPS = sorted((Path(__file__).parent / "releases/in_progress").glob("*.sql"))


@pytest.fixture(params=DUMPS, ids=lambda dump: dump.stem)
def game(request, url, tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.db")) as old:
        old.executescript(request.param.read_text(encoding="utf-8"))
        assert old.execute("SELECT count(*) FROM snapshots").fetchone() == (1,)
    backup.restore(tmp_path / "old.db", url)
    with Game(url=url) as game:
        yield game


def test_what_was_not_yet_sent_is_sent(game):
    assert "send Brush 31 to CR 200" in game.sent("dogwood")


def test_its_buttons_still_work(game):
    game.play("""
        cedar taps Accept
        expect cedar sees WARNING: lines down on Oak
        birch taps PAR
        duty taps Acknowledge
    """)

    assert game.offers(2) == [("Ladder 21", "accepted")]
    assert "Tender 11" not in [each["unit"] for each in game.json["incidents"][0]["par"]["outstanding"]]
    assert game.state.incidents[2].page.acknowledged_by == ["duty"]


def test_a_waiting_question_still_orders(game):
    game.play("duty taps Order that only")

    assert [slot["kind"] for slot in game.requests()[-1]["slots"]] == ["engine", "engine"]


def test_an_order_that_waited_for_a_place_goes_out(game):
    game.play("dispatch taps Cedar")

    assert [slot["kind"] for slot in game.requests(2)[0]["slots"]] == ["ambulance"]


def test_a_prompt_still_takes_its_reply(game):
    game.play("maple: Hay barn")

    assert game.state.incidents[3].name == "Hay barn"


def test_its_deadlines_still_fall_due(game):
    game.play("wait 2m\nexpect duty sees has waited on a question")
