"""A PAR, called and answered as crews type it. Model-written and model-labelled."""

import pytest

from tests.playing import Game

FIRE = """
    ic: activate Depot Street
    ic: Engine 11, Engine 21, Ladder 21 dispatched
    birch: Engine 11 on scene with 3
    cedar: Engine 21 on scene with 4
    cedar: Ladder 21 on scene with 4
    ic: assign captain as safety officer
"""
BOTH = {"Engine 21": "accounted", "Ladder 21": "accounted"}
ANSWERS = {
    "cedar: E21 par 4 / L21 par 4": BOTH,
    "cedar says: engine 21 par 4 ladder 21 par 4": BOTH,
    "cedar: par 4 on engine 21 par 4 on ladder 21": BOTH,
    "cedar: engine 21 and ladder 21 par 4 each": BOTH,
    "cedar: 4 on engine 21 and 4 on ladder 21": BOTH,
    "cedar: e21 4 of 4, l21 4 of 4": BOTH,
    "cedar: engine 21 par 4 ladder 21 still counting": {"Engine 21": "accounted"},
    "cedar: engine 21 par 4, no par ladder 21": BOTH | {"Ladder 21": "short"},
    "cedar: engine 21 is good with 4 but ladder 21 only has 3": BOTH | {"Ladder 21": "short"},
    "cedar: Ladder two one has parr with four": {"Ladder 21": "accounted"},
    "birch: all 3 accounted for on engine 11": {"Engine 11": "accounted"},
    "birch says: engine 11 all 3 accounted for": {"Engine 11": "accounted"},
    "birch: engine 11 to command, par of three": {"Engine 11": "accounted"},
    "birch: me plus 2, all accounted for": {"Engine 11": "accounted"},
    "birch says: got all 3 of mine": {"Engine 11": "accounted"},
    "birch: 11 has par": {"Engine 11": "accounted"},
    "birch: engine 11 only has 2 of 3 cant find garcia": {"Engine 11": "short"},
    "birch: engine 11 par 3 except i cant see davis": {"Engine 11": "short"},
    "birch: everyone but hall is out": {"Engine 11": "short"},
    "cedar says: ladder 21 i only count 3 of 4 cant find kowalski": {"Ladder 21": "short"},
    "cedar: no par ladder 21 we are short a man": {"Ladder 21": "short"},
    "cedar: no par for engine 21, one never came out": {"Engine 21": "short"},
    "cedar: engine 21 still counting ladder 21 only has 3": {"Ladder 21": "short"},
    "ic: engine 21 only has 3 of 4": {"Engine 21": "short"},
    "ic says: no par from ladder 21 yet": {},
    "ic says: only have 1 of 4, engine 21 answer up": {},
    "ic says: engine 11 do you have par": {},
    "birch says: is engine 11 accounted for": {},
    "birch says: got one out": {},
    "birch says: engine 11 has 1 on the roof": {},
    "birch says: all good here": {},
    "birch says: cant find keys": {},
    "cedar says: ladder 21 is at 4": {},
}


@pytest.fixture
def fire():
    with Game.after(FIRE) as game:
        yield game


def par_of(game):
    return game.state.incidents[1].scene.par


@pytest.mark.parametrize(("line", "answers"), ANSWERS.items())
def test_an_answer_counts_the_crews_that_it_is_about_and_no_other(fire, line, answers):
    fire.play(f"ic: par\n{line}")

    rolls = par_of(fire).rolls.values()
    assert {roll.resource.name: roll.answer for roll in rolls if roll.answer != "outstanding"} == answers


@pytest.mark.parametrize(
    ("line", "is_called"),
    [
        ("ic: give me a par on all crews", True),
        ("ic: I need a head count on every crew right now", True),
        ("ic: can i get a roll call?", True),
        ("ic: fire is knocked down, give me a par", True),
        ("ic says: all crews give me a par\nic taps Start PAR", True),
        ("ic says: all crews give me a par", False),
        ("ic: we'll do a par after overhaul", False),
        ("ic: if they come out, give me a par", False),
        ("ic: dont give me a par", False),
        ("ic: no need for a par", False),
        ("ic: head count is 12", False),
    ],
)
def test_a_par_is_called_in_other_words(fire, line, is_called):
    fire.play(line)

    assert (par_of(fire) is not None) == is_called


def test_a_mayday_during_a_par_alarms_command_and_counts_every_crew_again(fire):
    fire.play("ic: par\ncedar: Engine 21 par 4\nbirch says: mayday")

    assert all("MAYDAY at Depot Street" in fire.sent(name) for name in ("ic", "captain", "duty"))
    assert {roll.answer for roll in par_of(fire).rolls.values()} == {"outstanding"}


@pytest.mark.parametrize(("who", "reports"), [("birch", 1), ("dogwood", 0)])
def test_a_stuck_door_is_a_danger_only_to_a_crew_on_scene(fire, who, reports):
    fire.play(f"{who}: we can't get out, bay door is stuck")

    assert (len(fire.state.danger_reports), par_of(fire)) == (reports, None)


@pytest.mark.parametrize("words", ["going in for a bottle change", "is swapping bottles"])
def test_a_bottle_change_in_other_words(fire, words):
    fire.play(f"cedar: ladder 21 {words}\nexpect cedar sees Ladder 21: air bottle")
