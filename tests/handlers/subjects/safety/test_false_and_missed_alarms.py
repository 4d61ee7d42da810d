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
    with Game(folder=example_of("gaston")) as game:
        game.play(WORKING_FIRE)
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
