"""However it is put, a call for help is heard. Model-written and model-labelled."""

import pytest

from tests.playing import Game, example_of


@pytest.fixture
def scene():
    script = """
        ic: activate First Street
        ic: Engine 11, Ladder 11 dispatched
        ic: need Engine 21, Engine 31 and Engine 22
        birch: accept
        cedar: accept with 3 eta 8
        duty: Engine 21, Engine 22, Engine 31 on scene
        ic: assign safety as safety officer
        cedar: Engine 31 passport: captain, nozzle, backup
    """
    with Game.after(script, example_of("gaston")) as game:
        yield game


@pytest.mark.parametrize(
    "step",
    [
        "birch says: missing one",
        "birch: par 3",
        "ic says: missing one",
        "safety says: missing one",
        "safety: we have a firefighter missing",
        "birch: mayday mayday mayday",
        "birch says: MAYDAY, floor collapse",
        "birch says: firefighter down",
        "birch says: Engine 21 missing Probie",
        "birch says: Engine 22 is short one",
        "cedar says: no par",
        "birch says: Engine 21 does not have par",
        "cedar: negative par, one missing",
        "cedar says: nozzle is missing",
        "birch: Engine 21 par 3 of 4",
        "ic: Engine 21 par 4, Engine 31 par 2",
        "ic: release Engine 22\nbirch: mayday mayday, floor collapse",
        "ic: par\ncedar: 2",
    ],
)
def test_an_alarm_reaches_the_coordinator_and_holds_the_incident_open(scene, step):
    scene.play("ic: par" * ("par 4," in step))
    scene.play(step)

    assert "MISSING at First Street" in scene.sent("duty") or "MAYDAY at First Street" in scene.sent("duty")
    assert scene.play("ic: close").outcome == "refused"


@pytest.mark.parametrize(
    "line",
    [
        "Engine 21 is missing a nozzle",
        "missing one hiker",
        "nobody is missing",
        "we are short on water",
        "the hydrant cap is missing",
        "no mayday, all fine",
        "is anyone missing?",
    ],
)
def test_other_talk_raises_none(scene, line):
    assert scene.play(f"birch says: {line}").outcome == "logged"
    assert scene.state.incidents[1].scene.par is None


def test_a_mayday_outlasts_a_full_par_until_command_ends_it(scene):
    scene.play("""
        birch: mayday
        ic: Engine 11, Ladder 11, Engine 21, Engine 22, Engine 31 has par
        expect ic does not see PAR complete
        birch: alarm over
        expect birch sees Only command or a safety officer
        safety: alarm over
        expect ic sees PAR complete
    """)


def test_a_crew_cannot_end_its_own_alarm_by_shrinking_its_passport(scene):
    scene.play("""
        cedar: par 2
        cedar: Engine 31 crew 2
        cedar: par 2
        expect ic does not see now accounted for
        ic: Engine 31 par 2
        expect duty sees now accounted for
    """)


def test_someone_who_joins_after_the_answer_must_be_counted(scene):
    scene.play("""
        ic: par
        birch: Engine 21 par 4
        firefighter: pov, joining Engine 21
        ic: Engine 11, Ladder 11, Engine 22, Engine 31 has par
        expect ic does not see PAR complete
        birch: Engine 21 par 5
        expect ic sees PAR complete
    """)


def test_a_unit_that_left_without_answering_is_named_to_the_end(scene):
    scene.play("""
        ic: par
        ic: Engine 11, Ladder 11, Engine 21, Engine 22 has par
        ic: release Engine 31
        expect birch sees NO ANSWER from Cedar Engine 31
        ic: close
        expect duty sees NOT ACCOUNTED FOR: Cedar Engine 31
        expect chief sees Return to quarters
    """)


def test_what_follows_a_count_is_still_heard(scene):
    scene.play("""
        ic: par
        birch: Engine 21 par 4 one injured
        expect ic sees one injured
        ic: Engine 11 par 4, need a tender
        expect ic sees Order 1 tender?
        ic: par?
        expect ic sees 3 of 5 outstanding
    """)


@pytest.mark.parametrize(
    "step",
    [
        "safety says: everyone evacuate the building",
        "safety says: all units evacuate, roof is sagging",
        "safety says: emergency traffic, evacuate",
        "safety says: abandon the structure",
        "safety says: get out of the building",
        "safety: roof is sagging, evacuate the building",
        "safety says: evacuate division 2",
        "safety says: I want them to evacuate that side\nsafety taps All crews",
    ],
)
def test_a_safety_officers_evacuation_goes_to_every_crew(scene, step):
    scene.play(step)

    assert "EVACUATE at First Street" in scene.sent("cedar")


def test_a_debrief_waits_for_a_leader_who_still_has_a_crew_at_work(scene):
    scene.play("""
        ic: release Engine 22
        expect birch sees Start debrief
        expect birch does not see 1 of 4
    """)


def test_a_debrief_that_was_begun_takes_words_that_look_like_commands(scene):
    scene.play("""
        ic: release Engine 31
        cedar: debrief
        cedar: need more tenders earlier
        cedar: Engine 31 out of service for a while, as I backed into a pole
        expect cedar sees 3 of 4
        ic: log
        expect ic does not see tenders earlier
    """)

    assert scene.status("Engine 31") == "available"


@pytest.mark.parametrize(
    "line", ["I need a stress debriefing for my crew", "need medical check", "need cism"]
)
def test_a_request_for_support_stays_private(scene, line):
    scene.play(f"cedar: {line}\nexpect duty sees PRIVATE\nic: log\nexpect ic does not see {line}")


def test_a_crew_driving_home_hears_its_release_and_not_the_debrief():
    with Game() as game:
        game.play("ic: activate CR 200\nic: need Tender 11\nbirch: accept\nbirch: Tender 11 on scene")
        shown = [each for each in game.play("ic: release Tender 11").shown if each.to == "birch"]
        heard = [each.card.title for each in shown if not (each.quiet or each.edit)]
        assert heard == ["Birch Tender 11: released from CR 200. Return to quarters."]
        assert "Debrief on CR 200, 1 of 4" in game.sent("birch")
