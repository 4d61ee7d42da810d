import pytest

from handlers.dialogue import registry
from handlers.subjects.conversation.readers.help import COMMAND_MENU, TOPICS
from tests.playing import Game, example_of, example_plan

SPEAKERS = {"officer": "ic", "coordinator": "duty", "admin": "admin"}
EXAMPLES = [
    (topic, example) for topic in TOPICS if topic.applies(example_plan()) for example in topic.examples
]


@pytest.mark.parametrize(("topic", "example"), EXAMPLES, ids=[example for _, example in EXAMPLES])
def test_every_example_in_help_works(fire, topic, example):
    fire.play("ic: need 2 engines from Cedar\nic: Ladder 1 dispatched")
    name = "cedar" if topic.heading == "Answer an offer" else SPEAKERS[topic.roles[0]]
    unit = "Alder Ladder 1" if example.startswith("release") else "Cedar Engine 21"
    line = example.replace("AGENCY UNIT", unit).replace("AGENCY", "Cedar").replace("UNIT", "Ladder 1")
    line = line.replace("WORDS", "from Cedar")

    played = fire.play(f"{name}: {line.replace('PERSON', 'elm').replace('NAME', 'probie')}")

    assert played.outcome == ("asked" if example.startswith(("remove", "redact")) else "done"), fire.sent(
        name
    )


@pytest.mark.parametrize(("preset", "heading"), [("sonoma", "Alarms"), ("monterey", "From outside")])
def test_a_presets_own_examples_are_shown_and_work(preset, heading):
    (topic,) = (each for each in TOPICS if each.heading == heading)
    with Game(folder=example_of(preset)) as game:
        game.play(f"birch: activate Ridge\nduty: help\nexpect duty sees {heading}")

        assert [game.play(f"duty: {example}").outcome for example in topic.examples] == ["done", "done"]


@pytest.mark.parametrize("command", [command for command, _ in COMMAND_MENU])
def test_every_command_in_telegrams_menu_is_understood_alone(fire, command):
    fire.play(f"ic: need a ladder\nic: {'' if command == 'aid' else command}")

    assert fire.last.outcome in ("done", "asked")
    assert "not understand" not in fire.sent("ic")


def test_help_fits_the_role(county):
    county.play("""
        firefighter: help
        expect firefighter sees enroute
        expect firefighter does not see need
        duty: help
        expect duty sees AGENCY declines
        ic: help
        expect ic does not see AGENCY declines
    """)


def test_a_verb_alone_is_answered_with_no_blank_in_the_reply(fire):
    ends_it = ("close", "end incident")
    for verb in (verb for verb in registry.MAIN_VERBS if verb not in ends_it):
        fire.play(f"duty: {verb}")

        assert fire.sent("duty"), verb
        assert "“”" not in fire.sent("duty"), verb
        fire.play("duty: board")  # ends a prompt, which would take the next verb as its answer
