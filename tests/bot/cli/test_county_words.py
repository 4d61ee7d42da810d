"""An admin finds the county's gaps with `export --format misread`, and closes them in the plan."""

import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from typer.testing import CliRunner

from bot.cli import app
from bot.support.plans import inspect_plan
from domain.events.conversation import LineMisread
from handlers.documents.folds.misread_lines import misread_lines
from storage.db.journal_reader import JournalReader
from storage.db.texts import REMOVED
from storage.plans import EXAMPLE
from tests.playing import Game

TESTS = Path(__file__).parents[2]
OPEN = "ic: activate CR 200\n"


@pytest.fixture
def county(tmp_path):
    def with_words(table):
        folder = shutil.copytree(EXAMPLE, tmp_path / "county", dirs_exist_ok=True)
        with (folder / "county.toml").open("a", encoding="utf-8") as file:
            file.write(f"\n[local_words]\n{table}\n")
        return folder

    return with_words


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


@pytest.mark.parametrize(
    ("key", "meaning", "cause"),
    [
        ("old blue", "to the zzyzx", "no word that Toneout knows"),
        ("10-17", "10-76", "itself a local word"),
        ("old blue", "Birch Engine 99", "no such unit"),
        ("old blue", "Alder Engine 11", "no such unit"),
        ("old blue", "Birch Zephyr", "no such unit"),
        ("old blue", "E77", "no such unit"),
        ("cancel", "need", "shadow a plain command word"),
        ("board", "busy", "shadow a plain command word"),
        ("on scene", "enroute", "shadow the plain words for on scene"),
        ("out", "available", 'shadow part of "out of service"'),
        ("e21", "Birch Engine 11", "shadow the call sign of Cedar Engine 21"),
        ("birch", "Cedar", "shadow the name of Birch"),
        ("tanker", "tender", "put it under [words]"),
        ("76", "enroute", "shadow a number"),
        ("man down", "busy", "shadow words of danger"),
        ("!!", "need", "has no word in it"),
    ],
)
def test_check_refuses_a_local_word_by_its_key_and_cause(county, key, meaning, cause):
    (error,) = map(str, inspect_plan(county(f'"{key}" = "{meaning}"'), review=False).errors)

    assert error.startswith(f'county.toml line 10: The local word "{key}" ')
    assert cause in error


def test_the_manuals_words_and_harmless_repeats_are_taken(county):
    page = (TESTS.parent / "docs/local-words.md").read_text(encoding="utf-8")
    (table,) = re.findall(r"```toml\n\[local_words\]\n(.*?)```", page, re.DOTALL)
    more = '"10-22" = "cancel"\nrolling = "enroute"\n"status 2" = "enroute"\n"10-77" = "eta"\n"10-2" = "10-4"'

    result = run("check", "--plan", county(table + more))

    assert "Errors: 0. Warnings: 0." in result.stdout


def test_a_plan_that_check_refuses_does_not_run(county):
    folder = county('cancel = "need"')

    assert run("check", "--plan", folder).exit_code == 1
    assert "would shadow" in run("drill", "--plan", folder).stderr


def found(script, *, without=()):
    with Game() as game:
        game.play(script)
        with game.database.reading() as connection:
            journal = JournalReader(connection)
            entries = (entry for entry in journal.entries() if not isinstance(entry.event, without))
            return misread_lines(entries, journal.spell_out, REMOVED)


@pytest.mark.parametrize("without", [(), (LineMisread,)], ids=["today", "before lines were noted"])
def test_each_line_comes_with_what_was_chosen(without):
    script = f"""
        admin: zorp
        {OPEN}
        birch: Brush 11 10-10
        birch taps Busy
        cedar: flim flam
        cedar: Engine 21 oos
        elm: Engine 99 enroute
        wait 6m
        elm: board
        ic: need engines
        ic taps 2
    """

    lines = found(script, without=without)

    assert [(each.person, each.incidents, each.text, each.tapped, each.typed_next) for each in lines] == [
        ("admin", (), "zorp", "", ""),
        ("birch", (1,), "Brush 11 10-10", "Busy", ""),
        ("cedar", (1,), "flim flam", "", "Engine 21 oos"),
        ("elm", (1,), "Engine 99 enroute", "", ""),
        ("ic", (1,), "need engines", "2", ""),
    ]


@pytest.mark.parametrize(
    "script",
    [
        "ic: need 2 tenders",
        "ic: activate",
        f"{OPEN}ic: close it out",
        f"{OPEN}ic: need 1 dozer\nic: need 1 dozer",
        f"{OPEN}ic says: could use 2 tenders",
        f"{OPEN}ic: note I did not understand the wind",
        f"{OPEN}cedar: greivance the chief was rude",
        f"{OPEN}cedar: the chief was rude\ncedar: grievance 1: the chief was rude",
        f"{OPEN}cedar: my code is K7QM-2XWP thanks",
        f"{OPEN}cedar: secret wibble sauce\nadmin: redact wibble\nadmin taps Redact",
        f"{OPEN}ic: close\nic: debrief\nwait 10m\nic: nobody listened to me",
        "visitor: zorp",
    ],
)
def test_what_is_private_or_not_about_wording_is_left_out(script):
    assert found(script) == []


def test_a_private_line_is_not_shown_as_what_came_next():
    (line,) = found(f"{OPEN}cedar: flim flam\ncedar: he was so rude\ncedar: grievance 1: he was so rude")

    assert (line.text, line.typed_next) == ("flim flam", "")


def test_the_commonest_come_first_and_a_word_that_was_added_is_no_longer_unknown(tmp_path, county):
    url = f"sqlite:///{tmp_path}/toneout.db"
    with Game(url=url) as game:
        game.play(f"admin: zorp\n{OPEN}birch: ole betsy oos\nelm: flim\nbirch: Ole Betsy OOS")

    whole, one = (run("export", *which, "--format", "misread", "--db", url).stdout for which in ([], ["1"]))
    with Game(url=url, folder=county('"ole betsy" = "Birch Engine 11"'), start="at 2026-07-05 14:00") as game:
        game.play("birch: ole betsy oos\nexpect birch sees Birch Engine 11: out of service")
    later = run("export", "--format", "misread", "--db", url).stdout

    assert re.findall(r"^ +(\d) +(.*)", whole, re.MULTILINE) == [
        ("2", "ole betsy"),
        ("1", "zorp"),
        ("1", "flim"),
        ("2", "“Ole Betsy OOS”"),
        ("1", "“flim”"),
        ("1", "“zorp”"),
    ]
    assert "2026-07-04 14:00, admin (County), no incident open" in whole
    assert "[local_words]" in whole
    assert "zorp" not in one
    assert "2  ole betsy" not in later


@pytest.mark.parametrize("release", ["0.2.0", "0.3.0"])
def test_a_releases_database_can_be_exported(release, tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.db")) as old:
        old.executescript((TESTS / f"storage/releases/{release}.sql").read_text(encoding="utf-8"))

    result = run("export", "--format", "misread", "--db", f"sqlite:///{tmp_path}/old.db")

    assert result.stdout.startswith("Misread lines: ")
    assert "by mistake" not in result.stdout
