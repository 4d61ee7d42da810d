"""The examples in docs/record.md, and the command line's mistakes."""

import inspect
import json
import re
import shlex
from pathlib import Path

import pytest
from typer.testing import CliRunner

from bot.cli import app
from bot.cli.export import Format
from handlers.documents.catalog import DOCUMENTS
from handlers.documents.exports import agency_report, json_county, json_safety
from handlers.documents.transcripts.csv_table import COLUMNS
from tests.handlers.documents.making import words
from tests.playing import Game

MANUAL = (Path(__file__).parents[3] / "docs/record.md").read_text(encoding="utf-8")
SETTING = """
    ic: activate CR 200, 40 acres of grass, staging High school, at 30.61 -97.87
    duty taps Acknowledge
    ic: need Birch Tender 11
    birch: accept
    wait 30m
"""


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    url = f"sqlite:///{tmp_path_factory.mktemp('record')}/toneout.db"
    with Game(url=url) as game:
        game.play(f"{SETTING}\nelm: activate ../Mill Road")
    return url


@pytest.fixture
def toneout(database, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(app, [*shlex.split(line), "--db", database])


def test_every_chat_example_is_understood(county):
    table = MANUAL.partition("## In chat")[2].partition("\n\nWith no")[0]
    examples = [
        each for row in re.findall(r"^\| (`.*?) \|", table, re.M) for each in re.findall("`(.*?)`", row)
    ]
    county.play(SETTING)
    # The period that begins earlier has to be begun first.
    examples.sort(key=lambda line: line == "new period")

    outcomes = {line: county.play(f"duty: {line}").outcome for line in examples}

    assert len(outcomes) > 25
    assert {line: outcome for line, outcome in outcomes.items() if outcome != "done"} == {"form": "asked"}


def test_every_command_line_example_works(toneout):
    lines = re.findall("^toneout (export .*)", MANUAL, re.M)

    assert [(line, toneout(line).exit_code) for line in lines] == [(line, 0) for line in lines]
    assert sorted(path.name for path in Path("briefings").iterdir()) == [
        f"incident-{n}-ics201.pdf" for n in (1, 2)
    ]
    assert "Birch Tender 11 committed" in words(Path("tender.pdf").read_bytes())
    assert len(list(Path("messages").glob("*.xml"))) == 3
    assert "555-01" not in Path("transcript.html").read_text(encoding="utf-8")
    assert "Mill Road" in Path("everything.csv").read_text(encoding="utf-8")
    assert '"Birch","1","1"' in Path("year.csv").read_text(encoding="utf-8")


def test_a_pdf_can_be_piped(toneout):
    assert "AFTER-ACTION REVIEW" in words(toneout("export 1 --format review").stdout_bytes)


def test_the_manual_names_every_format_column_and_key(toneout):
    def keys(value):
        inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
        return {*(value if isinstance(value, dict) else ()), *(key for each in inner for key in keys(each))}

    whole = json.loads(toneout("export --format json").stdout)
    # These are keyed by the county's own names.
    whole["rotations"] = {}
    whole["incidents"] = [each | {"posts": {}, "duty_officers": {}} for each in whole["incidents"]]
    written = set(re.findall(r'"(\w+)":', inspect.getsource(json_county) + inspect.getsource(json_safety)))
    columns = {*COLUMNS.split(), *agency_report.COLUMNS.split()} - {"from"}

    assert {*DOCUMENTS} < {*Format}
    assert {name for name in keys(whole) | written | columns if f"`{name}`" not in MANUAL} == set()
    assert [kind for kind in Format if not re.search(f"(`|--format ){kind}\\b", MANUAL)] == []


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("1 --format edxl", "Name a folder"),
        ("--format ics214", "There are 2 incidents"),
        ("--format ics214 --out log.pdf", "is one file"),
        ("1 --format ics214 --for 'Birch Tendr 11'", "Nearest: Birch Tender 11"),
        ("1 --format ics214 --period 2", "no operational period 2"),
        ("1 --format ics205 --request 1", "not made for one request"),
        ("1 --format ics213rr --request 9", "has no request 9"),
        ("1 --format txt --period 1", "are for the ICS forms"),
        ("1 --format report", "not one incident"),
        ("--format report --from 2026-07-05 --to 2026-07-01", "is after"),
        ("--format json --shared", "always the whole record"),
    ],
)
def test_a_mistake_names_its_cause(toneout, line, cause):
    result = toneout(f"export {line}")

    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
