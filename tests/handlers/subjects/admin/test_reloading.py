"""`reload`, which a story cannot tell because the files change half way."""

import shutil

import pytest

from bot.platforms.drill.player import Drill
from storage.plans import EXAMPLE, load_plan


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(EXAMPLE, tmp_path / "county")


@pytest.fixture
def game(county, folder):
    county.drill = Drill(county.database, load_plan(folder), folder)
    county.play("ic: activate CR 200, staging High school\nduty taps Acknowledge\nic: need Birch Tender 11")
    return county


def drop(folder, words):
    for file in (folder / "units.csv", folder / "people.csv"):
        file.write_text("".join(line for line in file.read_text().splitlines(True) if words not in line))


def test_it_says_what_changed_and_nothing_else(game, folder):
    drop(folder, "Ladder 1,")
    with (folder / "county.toml").open("a") as rules:
        rules.write("[timing]\nanswer_minutes = 3\n")

    game.play("admin: reload")

    assert game.sent("admin").splitlines() == [
        "The new plan is in force",
        "Units removed: Alder Ladder 1.",
        "Rules changed: timing.",
    ]
    game.play("restart\nadmin: reload\nexpect admin sees have not changed")


def test_a_bad_plan_changes_nothing(game, folder):
    before = game.state.plan
    drop(folder, "Tender 11")
    (folder / "county.toml").write_text("name = ")

    assert game.play("admin: reload\nexpect admin sees the old one stays in force").outcome == "refused"

    assert "county.toml" in game.sent("admin")
    game.play("restart\nbirch taps Accept\nexpect ic sees Roster for")
    assert game.state.plan == before


def test_a_committed_unit_that_is_removed_finishes_its_incident(game, folder):
    game.play("birch taps Accept")
    drop(folder, "Tender 11")

    game.play("""
        admin: reload
        expect admin sees Still assigned until released: Birch Tender 11 at CR 200
        restart
        birch: Tender 11 on scene
        ic: board
        expect ic sees On scene (1)
        ic: release Birch Tender 11
        expect birch sees Return to quarters
        ic: need Birch Tender 11
        expect ic sees Birch has no unit
    """)

    assert game.requests()[0]["slots"][0]["filled_by"] == {"agency": "Birch", "unit": "Tender 11"}


def test_an_offer_of_a_removed_unit_is_withdrawn_and_the_next_is_asked(game, folder):
    drop(folder, "Tender 11")

    game.play("admin: reload\nexpect birch sees Do not respond")

    assert game.offers() == [("Tender 11", "withdrawn"), ("Tender 2", "pending")]


def test_a_removed_agency_is_released_by_radio(game, folder):
    game.play("birch taps Accept")
    drop(folder, "Birch")

    game.play("admin: reload\nic: release Birch Tender 11")

    assert "Tell Birch Tender 11 by radio or phone" in game.sent("duty")


def test_an_incident_outlives_its_commander_and_host_agency(game, folder):
    drop(folder, "Alder")

    game.play("admin: reload\nbirch taps Accept\nduty: need wildland strike team\nwait 30m\nduty: close")

    assert not game.json["incidents"][0]["open"]
    assert game.offers() == [("Tender 11", "accepted")]


def test_a_unit_reported_out_of_service_stays_so(game, folder):
    game.play("ic: Ladder 1 out of service")
    drop(folder, "Brush 11")

    game.play("admin: reload")

    assert game.status("Ladder 1") == "out_of_service"
