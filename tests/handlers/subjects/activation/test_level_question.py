"""An activation that waits in the question "Which level?" is a command, with all that the line said."""

import pytest

from tests.playing import Game, example_of


@pytest.fixture
def game():
    with Game(folder=example_of("genesee")) as game:
        yield game


def test_the_particulars_and_what_was_left_out_outlast_a_restart(game):
    game.play("""
        ic: activate Quarry Lane, silo fire, staging the co-op, commander Zebedee
        restart
        ic taps Level 1
        expect ic sees Nobody called “Zebedee” is enrolled
        expect duty sees Level 1, for Quarry Lane in Alder: silo fire
        expect duty sees the co-op
    """)

    assert (game.state.incidents[1].name, game.state.incidents[1].commander) == ("Quarry Lane", "ic")


def test_an_unnamed_incident_takes_the_time_of_the_tap(game):
    game.play("ic: activate mutual aid\nwait 1m\nic taps Level 2")

    assert game.state.incidents[1].name == "Alder 14:01"


def test_the_waiting_name_is_stored_as_text_that_can_be_redacted(game):
    game.play("ic: activate Quarry Lane, silo fire")

    (waiting,) = game.state.conversations.waiting.values()
    assert waiting.question.choices[0].commands
    assert "Quarry" not in waiting.question.model_dump_json()
