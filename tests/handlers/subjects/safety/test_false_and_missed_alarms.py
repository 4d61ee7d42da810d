"""What a line of danger does, given who says it and where. Model-written and model-labelled."""

import pytest

from tests.playing import Game, example_of

WORKING_FIRE = """
    ic: activate First Street
    ic: Engine 11, Ladder 11, Engine 21, Tanker 21 dispatched
    ic: assign safety as safety officer
    birch: Engine 21 on scene
"""


@pytest.fixture
def scene():
    with Game.after(WORKING_FIRE, example_of("gaston")) as game:
        yield game


def alarms(game, number=1):
    par = game.state.incidents[number].scene.par
    return [alarm.kind for alarm in par.alarms] if par else []


def safety_orders(game):
    return [message.order for message in game.state.incidents[1].scene.safety_messages]


@pytest.mark.parametrize(
    "line",
    [
        "stress debriefing after the mayday, I have been drinking",
        "stress debriefing, I keep seeing the firefighter trapped and I cant sleep",
        "peer support please, I keep hearing mayday mayday",
        "need cism, we were missing one for ten minutes",
        "medical check, I was trapped and breathed smoke",
    ],
)
def test_a_request_for_support_stays_private_whatever_it_tells_of(scene, line):
    scene.play(f"birch: {line}\nexpect duty sees PRIVATE")

    assert {shown.to for shown in scene.last.shown} == {"birch", "duty"}
    assert (scene.state.incidents[1].scene.par, scene.state.danger_reports) == (None, {})


def test_but_it_hides_no_emergency_that_is_happening(scene):
    scene.play("birch: need a medical check, my partner is unconscious\nexpect ic sees POSSIBLE EMERGENCY")
    scene.play("birch: mayday, need a medical check")

    assert alarms(scene) == ["mayday"]


@pytest.mark.parametrize(
    ("steps", "result"),
    [
        ("cedar: accept, one man down so crew of 3\ncedar taps Accept", "accepted"),
        ("cedar: decline we are a man down", "declined"),
    ],
)
def test_an_empty_seat_alerts_nobody_and_the_answer_counts(scene, steps, result):
    scene.play(f"ic: need Engine 31\n{steps}")

    assert (alarms(scene), scene.state.danger_reports) == ([], {})
    assert scene.offers()[0] == ("Engine 31", result)


@pytest.mark.parametrize(
    "step",
    [
        "ic: note mayday was at 1402",
        "ic: note firefighter down at 1402",
        "ic: set staging Mayday Farms",
        "ic says: good work on the mayday everyone",
        "ic: need a chaplain for the injured firefighter",
    ],
)
def test_an_alarm_that_is_over_is_not_raised_again_by_speaking_of_it(scene, step):
    scene.play(f"birch: mayday\nic: alarm over\n{step}")

    assert alarms(scene) == []


def test_a_warning_that_tells_of_a_firefighter_reaches_the_coordinator(scene):
    scene.play("ic: set warning floor collapsed with a firefighter in the hole")

    assert "POSSIBLE EMERGENCY" in scene.sent("duty")
    assert len(scene.state.incidents[1].warnings) == 1


@pytest.mark.parametrize(
    ("step", "tapper"),
    [
        ("ic: release all units, everybody out", "ic"),
        ("ic says: release all units, everybody out", "ic"),
        ("ic says: evacuate exposure B", "ic"),
        ("safety: evacuate the houses on Oak", "safety"),
        ("safety says: all stop at the decon line before rehab", "safety"),
        ("ic says: all stop at the staging area first", "ic"),
        ("ic: stop work at 1700", "ic"),
        ("safety says: wall is going to fall, move", "safety"),
        ("ic: withdraw Engine 21 from the building", "ic"),
        ("ic: all out", "ic"),
    ],
)
def test_an_order_to_every_crew_that_could_mean_something_else_takes_a_tap(scene, step, tapper):
    scene.play(step)
    assert safety_orders(scene) == []

    scene.play(f"{tapper} taps All crews")
    assert len(safety_orders(scene)) == 1


@pytest.mark.parametrize(
    "step",
    [
        "ic says: if you can hear me all crews out now",
        "ic says: anyone inside get out now",
        "safety says: all stop at once, wires down",
        "safety: evacuate now the roof is sagging",
    ],
)
def test_one_that_could_not_is_sent(scene, step):
    scene.play(step)

    assert len(safety_orders(scene)) == 1


@pytest.mark.parametrize(
    "step",
    [
        "ic: evacuation order Depot Street, everyone out, by the mayor",
        "ic says: everyone is out of the building",
        "ic says: everybody out of the street, tanker coming through",
        "safety says: everybody out of the street, tanker coming through",
    ],
)
def test_other_talk_of_getting_out_draws_no_question(scene, step):
    scene.play(step)

    assert (safety_orders(scene), scene.state.conversations.waiting) == ([], {})


@pytest.mark.parametrize(
    "line",
    [
        "one firefighter missing from Engine 11 last seen in the basement",
        "firefighter off Engine 11 is missing, try the basement",
    ],
)
def test_someone_missing_is_counted_against_the_crew_that_is_named_with_all_that_was_said(scene, line):
    scene.play(f"birch says: {line}\nexpect duty sees {line}\nduty: board\nexpect duty sees basement")

    assert [roll.resource.name for roll in scene.state.incidents[1].scene.par.short] == ["Engine 11"]
    assert [each["text"] for each in scene.json["incidents"][0]["emergencies"]] == [line]


def test_someone_missing_from_a_crew_that_cannot_be_told_is_pinned_on_none(scene):
    scene.play("birch says: one firefighter missing from the roof team")

    assert (alarms(scene), scene.state.incidents[1].scene.par.short) == (["missing"], [])


def counted(game):
    rolls = game.state.incidents[1].scene.par.rolls.values()
    return [roll.resource.name for roll in rolls if roll.answer == "accounted"]


def test_a_second_emergency_counts_every_unit_again_and_a_repeated_call_does_not(scene):
    scene.play("ic: Engine 11 on scene\nbirch: mayday\nic: Engine 11 has par\nbirch: mayday mayday")
    assert counted(scene) == ["Engine 11"]

    scene.play("safety: firefighter injured on side C")
    assert counted(scene) == []


def test_a_crew_that_calls_again_after_its_own_count_is_counted_again(scene):
    scene.play("birch: mayday\nbirch: Engine 21 has par\nbirch: mayday")

    assert counted(scene) == []


@pytest.mark.parametrize("line", ["close", "release all"])
def test_an_injury_is_not_said_to_be_someone_missing(scene, line):
    scene.play(f"birch: firefighter injured\nic: {line}")

    assert "THE ALARM STILL STANDS" in scene.sent("ic")
    assert "MISSING" not in scene.sent("ic")


def test_an_order_after_the_alarm_is_placed_as_one_before_it_is(scene):
    scene.play("ic: firefighter down, need 2 ambulances")

    assert alarms(scene) == ["mayday"]
    assert [slot["kind"] for slot in scene.requests()[0]["slots"]] == ["ambulance", "ambulance"]


@pytest.mark.parametrize(
    "line", ["mayday, need a ladder to the side C window", "firefighter down might need an ambulance"]
)
def test_an_order_that_is_less_plain_is_not_placed(scene, line):
    scene.play(f"ic: {line}")

    assert (alarms(scene), scene.requests()) == (["mayday"], [])


@pytest.mark.parametrize(
    "line",
    [
        "get me an ambulance firefighter fell off a ladder",
        "I need an ambulance for a burned firefighter",
        "ambulance for a firefighter with chest pains",
        "need an ambulance for a firefighter, chest pain",
        "firefighter is having a heart attack I need an ambulance here now",
    ],
)
def test_an_ambulance_for_the_injured_is_ordered_with_the_alarm(scene, line):
    scene.play(f"ic: {line}")

    assert alarms(scene) == ["injury"]
    assert [slot["kind"] for slot in scene.requests()[0]["slots"]] == ["ambulance"]


@pytest.mark.parametrize(
    "step",
    [
        "ic says: roof collapsed on the shop need a ladder",
        "ic says: two injured, one critical, need 2 ambulances",
        "birch says: 3 kids missing from the campground",
        "birch says: we are short a man so crew of 2",
        "cedar says: we are short one",
    ],
)
def test_a_size_up_or_an_empty_seat_alerts_nobody(scene, step):
    scene.play(step)

    assert (scene.state.incidents[1].scene.par, scene.state.danger_reports) == (None, {})


@pytest.mark.parametrize(
    "line",
    ["only 2 of 3 here", "I count two should be three", "everybody but Smith", "cant find my probie"],
)
def test_a_short_count_in_any_words_answers_a_par(scene, line):
    scene.play(f"ic: par\nbirch says: {line}\nexpect duty sees {line}")

    assert [roll.resource.name for roll in scene.state.incidents[1].scene.par.short] == ["Engine 21"]


@pytest.mark.parametrize("line", ["3 of 3 here", "used 2 of 3 bottles", "we are down 2 lengths of hose"])
def test_other_numbers_do_not(scene, line):
    scene.play(f"ic: par\nbirch says: {line}")

    assert scene.state.incidents[1].scene.par.short == []


@pytest.mark.parametrize(
    "step", ["safety: get everybody out of there", "safety says: safety to all units get off the roof now"]
)
def test_a_plain_order_from_safety_is_sent_whatever_word_it_begins_with(scene, step):
    scene.play(step)

    assert safety_orders(scene) == ["evacuate"]


def test_an_order_beside_an_evacuation_is_offered(scene):
    scene.play("ic: everybody out, need 2 ambulances\nic taps Order it")

    assert (safety_orders(scene), len(scene.requests())) == (["evacuate"], 1)


def test_an_order_at_the_end_of_a_very_long_call_is_still_offered(scene):
    scene.play(f"ic: mayday {'and so on ' * 150} get me an ambulance\nic taps Order it")

    assert (alarms(scene), len(scene.requests())) == (["mayday"], 1)


@pytest.mark.parametrize("begun", ["", "birch: the hydrant was dry"])
def test_a_debrief_gives_way_when_its_person_is_at_work_again(scene, begun):
    scene.play(f"""
        ic: close
        expect birch sees Debrief on First Street
        {begun}
        ic: activate Mill Road
        ic: Engine 21 dispatched
        expect birch sees debrief 1
        birch: Engine 21 on scene
        birch: no water no air we need out now
        expect ic sees POSSIBLE EMERGENCY at Mill Road
        birch: my partner is trapped
    """)

    assert alarms(scene, 2) == ["trapped"]
    scene.play("birch: debrief 1\nexpect birch sees Debrief on First Street, 1 of")


@pytest.mark.parametrize(
    ("step", "title"),
    [
        ("birch: real world emergency, not a drill, firefighter fell off the tower", "FIREFIGHTER INJURED"),
        ("birch says: no duff, I think the probie is hurt", "POSSIBLE EMERGENCY"),
        ("birch says: this is not a drill, missing one", "FIREFIGHTER MISSING"),
        ("ic says: not a drill, all crews out", "EVACUATE"),
    ],
)
def test_a_real_emergency_in_an_exercise_is_not_marked_as_a_drill(step, title):
    with Game(folder=example_of("gaston")) as game:
        game.play(f"ic: activate exercise Tower\nic: Engine 21 dispatched\nbirch: Engine 21 on scene\n{step}")

        assert f"REAL, NOT AN EXERCISE · {title}" in game.sent("ic")
        assert "DRILL · " not in game.sent("birch").replace("DRILL · birch", "")
