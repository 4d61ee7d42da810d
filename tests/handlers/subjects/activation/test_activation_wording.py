"""Activations as officers type them: a table of line and command, and what follows an order in one."""

from pathlib import Path

import pytest

from domain.activation.commands import ActivateIncident
from domain.conversation.commands import AskQuestion
from domain.model.values import Refused
from handlers.typed_lines import read_typed
from tests.handlers.test_router import reading_for
from tests.playing import Game, example_of

TABLE = Path(__file__).with_name("activations.txt").read_text(encoding="utf-8")
LABELS = {"command_post": "cp=", "size_up": "~"}


def read(game, line):
    with game.drill.engine.reading() as tx:
        reading = reading_for(tx, "ic")
        try:
            read_typed(reading, line)
        except Refused:
            return {"nothing"}
        for step in reading.steps:
            if isinstance(step, ActivateIncident):
                return described(step, reading.texts.spell_out)
        asks = [step.question for step in reading.steps if isinstance(step, AskQuestion)]
        offered = any("Activate" in reading.texts.spell_out(question.title) for question in asks)
        return {"tap" if offered else "nothing"}


def described(command, spell_out):
    given = command.particulars
    facts = {LABELS.get(detail, f"{detail}=") + spell_out(text) for detail, text in given.details.items()}
    others = {
        "level=": given.level,
        "in=": given.agency,
        "commander=": given.commander,
        "at=": given.position and given.position.lat,
        "!": spell_out(command.order),
    }
    return {command.name or "unnamed", *facts, *(f"{key}{value}" for key, value in others.items() if value)}


def test_each_line_is_read_as_its_command(county):
    rows = [row.split(" => ") for row in TABLE.splitlines() if row and not row.startswith("#")]

    found = [(line, read(county, line), set(meant.split(" | "))) for line, meant in rows]

    assert len(rows) > 120
    assert not "\n".join(f"{line}: {sorted(got)}" for line, got, meant in found if got != meant)


def test_an_order_in_an_activation_is_placed_and_read_back(county):
    county.play("""
        ic: activate Quarry Road barn fire need 2 tenders staging at the gin
        expect duty sees Mutual aid activated for Quarry Road in Alder: barn fire
        expect ic sees Request 1 for Quarry Road: 2 tenders
    """)


def test_what_is_left_in_the_size_up_is_done_by_one_tap(county):
    county.play("ic: activate Elk Flat, lines down one tender, barn fire stage feed store, engine 1 on it")
    assert county.requests() == []

    county.play("ic taps Do all")

    incident = county.json["incidents"][0]
    assert incident["details"]["staging"] == "feed store"
    assert [slot["kind"] for slot in incident["requests"][0]["slots"]] == ["tender"]
    assert [each["unit"] for each in county.json["units"] if each["status"] == "on_scene"] == ["Engine 1"]


@pytest.mark.parametrize(
    ("words", "offered"),
    [
        (" cp at the gate 2 tenders", ["need 2 tenders"]),
        (" barn fire tankers needed", ["need tankers"]),
        (", dozer to start with", ["need 1 dozer"]),
        (" barn fire command is on the driveway", ["set command post the driveway"]),
        (", engine 1 on scene of a barn fire", ["engine 1 on scene"]),
        (", may need 2 tenders", []),
        (", no tankers needed", []),
        (", 2 trucks collided", []),
        (", dispatch is sending 2 tenders", []),
        (", 2 engines on scene", []),
        (", Engine 1 is not on scene yet", []),
        (", fire in early stage spreading east", []),
        (", staging at 0600", []),
    ],
)
def test_only_what_may_be_a_command_is_offered_after_activating(county, words, offered):
    county.play(f"ic: activate Elk Flat{words}")

    waiting = county.state.conversations.waiting.values()
    with county.drill.engine.reading() as tx:
        spell_out = reading_for(tx, "ic").texts.spell_out
        assert [spell_out(each.question.about) for each in waiting] == offered


def test_cancel_that_means_the_order_and_not_the_offer_beside_it(county):
    county.play("ic: activate Elk Flat barn fire stage feed store need 2 engines\nic: cancel that")

    assert county.requests()[0]["status"] == "cancelled"


def test_units_already_sent_are_recorded_with_the_order(county):
    county.play("ic: activate caliche pit need 2 tenders engine 1 and brush 1 already dispatched")

    assigned = {each.resource.label for each in county.state.incidents[1].active_assignments}
    assert assigned == {"Alder Engine 1", "Alder Brush 1"}
    assert len(county.requests()[0]["slots"]) == 2


@pytest.mark.parametrize(
    ("line", "name", "agency"),
    [
        ("spin up an incident for alder, name it Windmill", "Windmill", "Alder"),
        ("new incident route 49 grass fire in birch", "route 49", "Birch"),
        ("activate for birch grass fire on route 9", "route 9", "Birch"),
        ("activate for cedar hollow", "cedar hollow", None),
    ],
)
def test_a_coordinator_gives_the_jurisdiction_without_commas(county, line, name, agency):
    county.play(f"duty: {line}")

    assert (county.state.incidents[1].name, county.state.incidents[1].agency) == (name, agency)


@pytest.mark.parametrize(("answer", "exercise"), [("A drill", True), ("A real incident", False)])
def test_drill_after_the_name_is_asked_about(county, answer, exercise):
    county.play("ic: activate oak hollow drill")
    assert not county.state.incidents

    county.play(f"ic taps {answer}")
    assert county.state.incidents[1].exercise is exercise


def test_a_refused_order_is_asked_about_and_the_page_still_goes(county):
    county.play("""
        ic: activate Quarry Road need 200 tenders
        expect duty sees Mutual aid activated for Quarry Road
        expect ic sees NOT ORDERED: “need 200 tenders”
        wait 2m
        expect duty sees They typed: need 200 tenders
    """)

    assert county.requests() == []


def test_an_order_waits_with_its_activation_for_the_level():
    with Game(folder=example_of("genesee")) as game:
        game.play("ic: activate Mill Street need 2 engines\nic taps Level 1")

        assert len(game.requests()[0]["slots"]) == 2


@pytest.mark.parametrize(
    "line", ["establishing CR 200 command", "need to activate mutual aid", "new call Oak"]
)
def test_loose_words_from_a_commander_open_no_second_incident_without_a_tap(fire, line):
    assert fire.play(f"ic: {line}").outcome == "asked"
    assert list(fire.state.incidents) == [1]


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("set cp the gate staging the ball field on tac 3", "Command post: the gate Staging: the ball field"),
        ("staging is at the church", "Staging: the church"),
        ("move staging to the church", "Staging: the church"),
        ("cp is the red barn and we're on tac 3", "Command post: the red barn Channel: tac 3"),
        ("set staging the church, need 2 tenders", "Request 1 for CR 200: 2 tenders"),
        ("need 2 tenders, staging is at the church", "Staging: the church"),
        ("staging at the church, need 2 tenders", "Request 1 for CR 200: 2 tenders"),
    ],
)
def test_the_commander_sets_fields_in_plain_words(fire, line, shown):
    fire.play(f"ic: {line}\nexpect ic sees {shown}")


@pytest.mark.parametrize(
    "line",
    [
        "ic: staging is full",
        "ic: staging is at the church?",
        "ic: staging is not at the church",
        "ic: staging at 0600",
        "ic: need Brush 11 to north staging at 0600",
        "ic: need 2 tenders, staging at the church",
        "ic: brush 1 in staging at the school",
        "birch: staging is at the church",
    ],
)
def test_a_remark_about_staging_sets_nothing(fire, line):
    before = dict(fire.state.incidents[1].details)

    fire.play(line)

    assert fire.state.incidents[1].details == before


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("ic: close, false alarm", "false alarm"),
        ("ic: fire is out, close", "fire is out"),
        ("ic: fire's out, close it out\nexpect ic sees Close incident 1\nic taps Close it", "fire's out"),
        ("ic: close, after overhaul\nexpect ic sees Close incident 1\nic taps Close it", "after overhaul"),
    ],
)
def test_a_reason_for_closing_is_kept(fire, script, reason):
    fire.play(f"{script}\nexpect ic sees Reason: {reason}")

    assert not fire.state.open_incidents


def test_a_reason_for_closing_does_not_override_a_par(fire):
    fire.play("ic: Engine 1 on scene\nic: par\nic: close, false alarm\nexpect ic sees was not closed")

    assert fire.state.incidents[1].open


@pytest.mark.parametrize(
    "line", ["open an incident at Oak Lane", "staging is at the church", "close, false alarm"]
)
def test_loose_words_take_a_tap_where_direct_messages_are_the_room(fire, line):
    with fire.drill.engine.reading() as tx:
        reading = reading_for(tx, "ic")
        reading.overheard = True

        assert reading.read(line)
        assert reading.outcome == "asked"
        assert not reading.only_commands
