import json
import re

import pytest
import typer
from typer.testing import CliRunner

from bot.cli.plan import check, init
from storage.plans import EXAMPLE, load_plan
from tests.playing import Game

app = typer.Typer()
app.command()(init)
app.command()(check)


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("TONEOUT_PLAN", raising=False)
    (tmp_path / "roster.csv").write_text("Dept,Sta,Unit,Y,X\nAlder VFD,1,Brush 1,30.5,-97.5\n")
    return lambda line: CliRunner().invoke(app, line, catch_exceptions=False)


def test_init_makes_a_plan_that_passes_check(run, tmp_path):
    made = run("init oak --preset williamson --units roster.csv")
    assert (made.exit_code, "Oak: 1 agency, 1 station, 1 unit, 0 people." in made.stdout) == (0, True)
    assert (tmp_path / "oak/people.csv").read_text() == "name,agency,roles,slack_id,telegram_id\n"

    checked = run("check --plan oak --json")
    plan = json.loads(checked.stdout)
    assert (checked.exit_code, plan["agencies"], plan["people"]) == (0, ["Alder"], [])
    assert (
        plan["stations"][0].items() >= {"agency": "Alder", "station": "1", "lat": 30.5, "lon": -97.5}.items()
    )
    assert plan["units"][0].items() >= {"unit": "Brush 1", "kind": "engine", "type": 6}.items()
    assert any("Alder has no officer" in warning for warning in plan["warnings"])


def test_init_lists_an_agency_once_however_the_files_spell_it(run, tmp_path):
    (tmp_path / "people.csv").write_text("name,agency,roles\nic,Alder Volunteer Fire Department,officer\n")

    made = run("init oak --preset williamson --units roster.csv --people people.csv")

    assert "Agencies:\n  Alder, for Alder VFD; Alder Volunteer Fire Department\n\n" in made.stdout


def test_an_imported_county_fills_an_order(run, tmp_path):
    (tmp_path / "members.csv").write_text(
        "Name,Dept,Rank,Slack\nic,County,Chief,U01\nalder,Alder,Chief,U02\n"
    )
    (tmp_path / "stations.csv").write_text("Dept,Station,Y,X\nAlder VFD,1,30.5,-97.5\nCounty,1,30.6,-97.6\n")
    run("init oak --preset williamson --stations stations.csv --units roster.csv --people members.csv")
    with Game(load_plan(tmp_path / "oak")) as game:
        game.play("ic: activate Grass fire\nic: need a brush truck\nalder taps Accept")
        assert game.requests()[0]["slots"][0]["filled_by"] == {"agency": "Alder", "unit": "Brush 1"}


def test_every_switched_off_line_of_county_toml_can_be_switched_on(run, tmp_path):
    run("init oak --preset williamson")
    file = tmp_path / "oak/county.toml"
    text, lines = re.subn(r"(?m)^# (?=\[|\w+ = )", "", file.read_text())
    file.write_text(text)
    assert (lines > 10, run("check --plan oak").exit_code) == (True, 0)


def test_init_overwrites_nothing(run, tmp_path):
    (tmp_path / "oak").mkdir()
    (tmp_path / "oak/people.csv").write_text("mine")
    assert run("init oak --preset williamson --units roster.csv").exit_code == 2
    assert {path.name: path.read_text() for path in (tmp_path / "oak").iterdir()} == {"people.csv": "mine"}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("init oak --preset nowhere", "williamson"),
        ("init oak --preset williamson --units missing.csv", "no such file"),
        ("init oak --preset williamson --units .", "cannot be read"),
        ("init oak --preset williamson --timezone Central", "America/Chicago"),
        ("init oak --preset williamson --column agency", "agency=OWNER"),
        ("init oak --preset williamson --column agncy=Dept", '"agency"'),
        ("init roster.csv --preset williamson", "cannot be written"),
        ("check --plan oak", "no such folder"),
    ],
)
def test_bad_input_is_explained_and_writes_nothing(run, tmp_path, line, message):
    result = run(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert not (tmp_path / "oak").exists()


def test_a_failed_check_exits_1_in_words_and_in_json(run, tmp_path):
    run("init oak --preset williamson")
    (tmp_path / "oak/units.csv").write_text("agency,unit,kind\nAlder,E1,engin\n")
    words, data = run("check --plan oak"), run("check --plan oak --json")
    assert (words.exit_code, data.exit_code) == (1, 1)
    assert f"error: {json.loads(data.stdout)['errors'][0]}" in words.stdout


def test_check_takes_the_plan_from_settings(run, tmp_path):
    assert "bundled example" in run("check").stderr
    (tmp_path / ".env").write_text(f"TONEOUT_PLAN={EXAMPLE}\n", encoding="utf-16")
    result = run("check")
    assert (result.exit_code, result.stderr) == (0, "")
    assert "Example County" in result.stdout
