"""An order in another command's free text is never only filed. Model-written and model-labelled."""

import cProfile

import pytest

from tests.playing import Game, example_of

OFFERED = {
    "need medical evaluation for a firefighter, send an ambulance": "ambulance",
    "need medical evaluation and an ambulance": "ambulance",
    "Brush 11 out of service, need a replacement": "engine",
    "Brush 11 out of service, need a replacement brush truck": "engine",
    "staging level 2 at the church, need a tender": "tender",
    "note hydrant is dead, need a tender": "tender",
    "objectives protect the barn, send a tender": "tender",
    "evacuation order Oak Street, by the mayor, send an ambulance": "ambulance",
}
BESIDE_A_REPORT = {
    "Brush 11 oos no pump send a tender": "tender",
    "Brush 11 oos, need a tender, no hydrants here": "tender",
    "Engine 1 on scene, roll me a dozer": "dozer",
    "Engine 1 on scene, 1 more tender please": "tender",
}
ONLY_REASONS = [
    "pecan: Engine 91 oos, needs a new pump",
    "pecan: Engine 91 oos, cannot start engine",
    "pecan: Engine 91 oos, need to get the engine fixed",
    "ic: Engine 1 on scene, dont need the tender",
    "ic: need medical evaluation for the crew of Engine 1",
    "ic: note dispatch sent 2 tenders",
]


@pytest.fixture
def game():
    with Game.after("ic: activate Mill Road\nic: need 1 brush truck from Birch\nbirch: accept") as game:
        yield game


@pytest.mark.parametrize(("line", "kind"), BESIDE_A_REPORT.items())
def test_the_commanders_order_beside_a_report_is_placed(game, line, kind):
    assert game.play(f"birch: Brush 11 on scene\nic: {line}").outcome == "done"
    assert [slot["kind"] for slot in game.requests()[1]["slots"]] == [kind]


@pytest.mark.parametrize(("line", "kind"), OFFERED.items())
def test_the_commander_orders_it_with_one_tap(game, line, kind):
    game.play(f"birch: Brush 11 on scene\nic: {line}\nexpect ic sees NOT ORDERED YET\nic taps Order it")
    assert [slot["kind"] for slot in game.requests()[1]["slots"]] == [kind]


@pytest.mark.parametrize("line", ONLY_REASONS)
def test_a_reason_is_only_a_reason(game, line):
    assert game.play(line).outcome == "done"
    assert "NOT ORDERED" not in game.sent("ic") + game.sent("pecan")


@pytest.mark.parametrize(
    "tail",
    [
        "to the gate send wrecker",
        "to the gate dozer too",
        "to the 2nd alarm",
        "bring a tender",
        "at the school medic at the gate",
    ],
)
def test_a_place_does_not_swallow_an_order(game, tail):
    assert game.play(f"ic: need 2 engines {tail}").outcome == "asked"


def test_anyone_elses_goes_to_the_commander(game):
    game.play("ic: need Engine 21\ncedar: decline, no crew, send Engine 22\nexpect cedar sees NOT ORDERED")
    game.play("ic taps Approve")
    assert game.offers(3) == [("Engine 22", "pending")]


def test_the_commander_sees_the_order_and_not_the_call_for_support(game):
    game.play("firefighter: need peer support, send an ambulance")
    assert "send an ambulance" in game.sent("ic")
    assert "peer support" not in game.sent("ic")


def test_a_place_that_reopens_is_not_ordered_twice(game):
    game.play(
        "ic: Brush 11 out of service, need a replacement\nexpect ic sees place on request 1 is open again"
    )
    assert "Order it" not in game.buttons("ic")


@pytest.mark.parametrize("text", ["hydrant is dead, need 2 tenders", "cancel the brush truck"])
def test_a_note_is_done_whatever_it_offers(game, text):
    assert game.play(f"ic: note {text}").outcome == "done"
    assert game.buttons("ic")


@pytest.mark.parametrize("report", ["Brush 11 busy", "Engine 99 on scene"])
def test_a_refused_line_says_that_its_order_did_not_go(game, report):
    assert game.play(f"birch: Brush 11 on scene\nbirch: {report}, need a tender here").outcome == "refused"
    assert "NOT ORDERED: “need a tender here”" in game.sent("birch")


@pytest.mark.parametrize(
    ("script", "shown"),
    [
        ("start TF6 at 0600 tomorrow", "planned for Jul 5 06:00, designator “TF6”"),
        ("start TF6 tomorrow\nic taps tomorrow 08:00", "planned for Jul 5 08:00, designator “TF6”"),
        ("start TF6 to the school", "report to “the school”, designator “TF6”"),
        ("start TF6 and 2 tenders", "Order TF6 now?\nNot part of it: “2 tenders”"),
        ("need task force 6 engines", "A task force of what?"),
    ],
)
def test_what_follows_a_regions_task_force_is_read(script, shown):
    with Game(folder=example_of("sonoma")) as game:
        game.play(f"ic: activate Ridge Road, cp the gate\nic: {script}")
        assert shown in game.sent("ic")


def test_a_cancellation_beside_a_report_is_done(game):
    game.play("ic: Engine 1 on scene cancel the brush truck")
    assert game.requests()[0]["status"] == "cancelled"


def test_what_the_plan_lacks_can_go_to_dispatch(game):
    game.play("ic: Engine 1 on scene, need a wrecker\nic taps Do it")
    assert "a wrecker" in game.sent("dispatch")


def test_a_unit_that_is_only_being_asked_is_not_replaced_twice(game):
    game.play("ic: need Engine 21\ncedar: Engine 21 oos, need a replacement")
    assert game.offers(2)[-1] == ("Engine 1", "pending")
    assert "Approve" not in game.buttons("ic")


def test_a_unit_to_release_is_not_ordered(game):
    game.play("ic: need a tender, release Engine 21\nic taps Order that only")
    assert [slot["kind"] for slot in game.requests()[1]["slots"]] == ["tender"]


@pytest.mark.parametrize("piece", ["and", "smoke and", "1 engine and"])
def test_the_search_grows_no_faster_than_the_remark(fire, piece):
    def calls(size):
        with cProfile.Profile() as profile:
            fire.play(f"ic: objectives hold the road {(f'{piece} ' * size)[:size]}")
        return sum(entry.callcount for entry in profile.getstats())

    assert calls(1200) < 4 * calls(400)


@pytest.mark.parametrize(
    ("line", "name", "kind"),
    [
        ("Quarry Road and send me 2 brush trucks", "Quarry Road", "engine"),
        ("River Crossing - hay barn - need three tankers", "River Crossing", "tender"),
        ("Landfill then get me a dozer", "Landfill", "dozer"),
    ],
)
def test_an_order_is_no_part_of_an_incidents_name(county, line, name, kind):
    county.play(f"ic: activate {line}")

    assert county.state.incidents[1].name == name
    assert {slot["kind"] for slot in county.requests()[0]["slots"]} == {kind}


def test_a_name_that_holds_an_order_verb_stays_whole(county):
    county.play("ic: activate Great Need Road")

    assert county.state.incidents[1].name == "Great Need Road"


def test_units_are_no_place_to_report_to(fire):
    assert fire.play("ic: need 2 brush trucks and to water tenders").outcome == "done"
    assert [slot["kind"] for slot in fire.requests()[0]["slots"]] == ["engine"] * 2 + ["tender"] * 2
    assert not fire.requests()[0]["report_to"]


def test_a_teams_designator_is_a_note_and_no_time(fire):
    fire.play("ic: need a tender for 2175A\nexpect ic sees note “for 2175A”")

    assert fire.last.outcome == "done"


@pytest.mark.parametrize(
    "step", ["ic: note we may need a tender", "duty: fill request 1 with 2 Walnut engines"]
)
def test_words_that_order_nothing_are_not_said_to_be_unordered(fire, step):
    fire.play(f"ic: need 4 engines\n{step}")

    assert "NOT ORDERED" not in fire.sent(step.partition(":")[0])
