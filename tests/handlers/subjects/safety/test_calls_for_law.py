"""No urgent call for law enforcement reaches nobody, however it is put. Model-written and model-labelled."""

import pytest

from tests.playing import Game, example_of

URGENT = [
    "need law enforcement code 3",
    "need PD now",
    "need the cops here now, guy has a gun",
    "shots fired",
    "shots fired shots fired",
    "send the sheriff, we're being shot at",
    "get me a deputy code 3",
    "police code 3",
    "code 3 law enforcement",
    "code 3 for PD, violent subject",
    "need LE code 3",
    "need SO code 3 combative patient",
    "need law code three",
    "can we get law enforcement code 3?",
    "can you start the sheriff code 3",
    "law enforcement needed code 3",
    "we need police, man with a knife",
    "need cops asap",
    "need law enforcement code 3 no weapons seen",
    "need law enforcement, not safe here",
    "need law enforcement and 2 ambulances, shots fired",
    "need 2 ambulances and law enforcement code 3",
    "need an ambulance and PD code 3",
    "expedite law enforcement",
    "step up PD to code 3",
    "upgrade law enforcement to code 3",
    "have the sheriff respond code 3",
    "patient has a gun",
    "we are being attacked",
    "man with a gun, send help",
    "active shooter",
    "where is PD? need them code 3",
    "Engine 11 needs law enforcement code 3",
    "Engine 11 on scene, violent subject, need PD",
    "need police officers code 3",
    "need highway patrol code 3",
    "call 911 we need police",
    "he wont drop the knife need PD code 3",
    "dont come in need police code 3",
    "code six code three",
    "need backup code 3",
    "POLICE NOW!!!",
    "mayday mayday shots fired",
    "2nd alarm, shots fired",
    "move back, he has a gun",
    "need 3 ambulances for an active shooter",
    "PD is needed now",
]
NOT_URGENT = [
    "send everyone to the police station now",
    "need 2 engines to Le Grand now",
    "need a tender code 3 at Sheriff Road",
    "assign birch as deputy now",
    "start CHP for traffic control",
    "sheriff is coming code 3",
    "PD on scene",
    "no shots fired",
    "we dont need law enforcement",
    "need 2 engines code 3",
    "need a nail gun",
    "need deputy chief now",
    "cancel PD code 3",
    "no need for PD",
    "PD on scene now",
    "talked to PD, need 2 engines code 3",
    "need 2 engines now, PD has the road closed",
    "need 2 engines code 3 to meet PD at the gate",
    "Engine 11 on scene with PD now",
]
WAYS = ["firefighter says", "firefighter", "firefighter texts", "ic says", "ic"]


def reaches_dispatch(game, step):
    game.play(step)
    return any(title in game.sent("dispatch") for title in ("START LAW ENF", "MAY NEED LAW ENF"))


@pytest.fixture
def scene():
    with Game.after("ic: activate Mill Street\nduty taps Acknowledge", example_of("sonoma")) as game:
        yield game


@pytest.mark.parametrize("line", URGENT)
def test_an_urgent_call_reaches_dispatch_at_once(scene, line):
    assert [way for way in WAYS if not reaches_dispatch(scene, f"{way}: {line}")] == []


@pytest.mark.parametrize("line", NOT_URGENT)
def test_other_talk_of_the_police_raises_no_alarm(scene, line):
    assert [way for way in WAYS if reaches_dispatch(scene, f"{way}: {line}")] == []


@pytest.mark.parametrize("line", ["need 300 ambulances, shots fired", "need 0 engines, he has a gun"])
def test_a_refusal_of_the_rest_does_not_undo_the_call(scene, line):
    assert reaches_dispatch(scene, f"ic: {line}")
    assert scene.requests() == []
