import json
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from bot.cli import app
from bot.support.settings import Settings, load_settings
from storage.plans import EXAMPLE

ROOT = Path(__file__).parents[3]
SCRIPT = """# a comment
at 2026-07-04 14:00
ic: activate CR 200, grass

ic: need 1 brush truck from Birch and a STEN
ic says: wind is picking up
birch taps Decline
captain taps Accept
ic: need a task force
birch: need a tender
"""


@pytest.fixture
def toneout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for field in Settings.model_fields.values():
        monkeypatch.delenv(field.alias, raising=False)
    (tmp_path / "fire.drill").write_text(SCRIPT)
    return lambda *arguments, **options: CliRunner().invoke(app, arguments, catch_exceptions=False, **options)


def test_a_drill_as_json(toneout):
    result = json.loads(toneout("drill", "fire.drill", "--json").stdout)

    outcomes = {step["line"]: step["outcome"] for step in result["steps"]}
    assert outcomes == {
        2: "done",
        3: "done",
        5: "done",
        6: "logged",
        7: "done",
        8: "done",
        9: "asked",
        10: "refused",
    }
    offer = next(message for message in result["steps"][2]["messages"] if message["to"] == "birch")
    assert offer["buttons"] == ["Accept", "Decline"]
    (incident,) = result["incidents"]
    assert (incident["number"], incident["name"], incident["open"], incident["commander"]) == (
        1,
        "CR 200",
        True,
        "ic",
    )
    (request,) = incident["requests"]
    assert (request["line"], request["package"], request["mode"], request["status"]) == (
        5,
        None,
        "immediate",
        "open",
    )
    assert request["slots"] == [
        {"kind": "engine", "types": [3, 4, 5, 6], "position": None, "filled_by": None},
        {
            "kind": "overhead",
            "types": [],
            "position": "STEN",
            "filled_by": {"agency": "Elm", "person": "captain"},
        },
    ]
    assert [(o["agency"], o["result"]) for o in request["offers"]] == [
        ("Birch", "declined"),
        ("Elm", "accepted"),
        ("Alder", "pending"),
    ]
    assert result["units"][0] == {
        "agency": "Alder",
        "station": "1",
        "unit": "Engine 1",
        "kind": "engine",
        "type": 1,
        "crew": 4,
        "status": "available",
        "incident": None,
    }


def test_export_gives_the_drills_json_without_steps_and_lines(toneout):
    drilled = json.loads(toneout("drill", "fire.drill", "--json", "--db", "sqlite:///toneout.db").stdout)
    del drilled["steps"], drilled["incidents"][0]["requests"][0]["line"]

    assert json.loads(toneout("export", "--format", "json").stdout) == drilled
    assert toneout("export", "cr 200", "--format", "txt", "--out", "log.txt").stdout == ""
    assert "ic (Alder, Drill) said: wind is picking up" in Path("log.txt").read_text()


def test_a_second_drill_on_one_database_carries_on(toneout):
    toneout("drill", "fire.drill", "--db", "sqlite:///d.db")

    result = toneout("drill", "--db", "sqlite:///d.db", input="ic taps Accept\nexpect ic sees Roster for")

    assert result.exit_code == 0


def test_a_drill_never_takes_its_database_from_the_environment(toneout):
    assert toneout("drill", "fire.drill", env={"TONEOUT_DATABASE_URL": "sqlite:///live.db"}).exit_code == 0
    assert list(Path().glob("*.db")) == []


@pytest.mark.parametrize(
    ("script", "status", "message"),
    [
        ("ic: activate X\nexpect duty sees unicorn", 1, "line 2: duty was not sent “unicorn”"),
        ("ic: activate X\nwait 1s\nexpect duty sees activated", 1, "line 3"),
        ("ic: activate X\nexpect duty does not see activated", 1, "duty was sent"),
        ("expect dutty does not see anything", 1, "nobody called “dutty”"),
        ("birch taps Accept", 1, "no button"),
        ("ic: board\nwait soon\njump", 2, "line 2: “soon” is not a wait"),
        ("at noon", 2, "line 1: “noon” is not a time"),
        ("at 2026-07-04 14:00\nic: board\nat 2026-07-04 13:00", 2, "cannot go back"),
    ],
)
def test_a_failed_expectation_is_1_and_a_bad_script_2(toneout, script, status, message):
    result = toneout("drill", input=script)

    assert result.exit_code == status
    assert message in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["drill", "missing.drill"], "missing.drill"),
        (["drill", "fire.drill", "--plan", "nowhere"], "nowhere"),
        (["drill", "fire.drill", "--plan", "broken"], "county.toml"),
        (["drill", "fire.drill", "--db", "d.db"], "not a URL"),
        (["export", "--format", "json"], "no database at toneout.db"),
        (["export", "7", "--db", "sqlite:///played.db"], "no incident “7”. Give a number: 1 (CR 200)"),
        (["export", "--db", "sqlite:///played.db", "--out", "played.db"], "the database itself"),
        (["export", "--db", "sqlite:///played.db", "--out", "no/such/file"], "cannot be written"),
        (["export", "--format", "docx"], "docx"),
        (["manifest", "--url", "example"], "https://"),
    ],
)
def test_a_mistake_ends_in_its_cause(toneout, arguments, message):
    shutil.copytree(EXAMPLE, "broken")
    Path("broken/county.toml").write_text('name = "Unfinished')
    toneout("drill", "--db", "sqlite:///played.db", input="ic: activate CR 200")

    result = toneout(*arguments)

    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert not Path("toneout.db").exists()


def test_the_demo_reaches_the_roster_and_shows_markup_as_text(toneout):
    assert "Roster for CR 200" in toneout("drill", str(ROOT / "docs/drills/wildland.drill")).stdout
    assert "[bold]Gin[/red]" in toneout("drill", input="ic: activate [bold]Gin[/red]").stdout.split("╭")[1]


def test_the_manifest_is_json(toneout):
    assert json.loads(toneout("manifest").stdout)["settings"]["socket_mode_enabled"] is True


def test_the_example_env_file_names_every_setting():
    example = (ROOT / ".env.example").read_text()

    assert [field.alias for field in Settings.model_fields.values() if f"{field.alias}=" not in example] == []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_env_file_is_read_as_notepad_saves_it(toneout, encoding, monkeypatch):
    text = (
        "# café\r\nTONEOUT_PLAN = C:\\plans\\new county \r\nSLACK_BOT_TOKEN=“xoxb-1”\r\nTONEOUT_LISTEN=:1\r\n"
    )
    Path(".env").write_bytes(text.encode(encoding))
    monkeypatch.setenv("TONEOUT_LISTEN", ":2")

    settings = load_settings()

    assert str(settings.plan) == "C:\\plans\\new county"
    assert (settings.secrets, settings.address) == (["xoxb-1"], ("127.0.0.1", 2))
