import pytest

from tests.playing import Game, example_of, plan_in


@pytest.mark.parametrize(
    ("line", "reply"),
    [("call the sheriff for traffic", "how urgent?"), ("notify the sheriff", "is being notified")],
)
def test_with_codes_and_responsibilities_only_one_reader_takes_a_line_about_the_sheriff(line, reply):
    plan = plan_in(example_of("gaston")).model_copy(update={"law": plan_in(example_of("sonoma")).law})
    with Game(plan) as game:
        game.play(f"ic: activate First Street\nic: {line}")
        assert reply in game.sent("ic")
