"""A question about an order holds the command, and its checks are made when the button is tapped."""

import pytest


def held(game):
    question = list(game.state.conversations.waiting.values())[-1].question
    return [command.name for command in question.held or question.choices[0].commands]


@pytest.mark.parametrize(
    ("line", "commands"),
    [
        ("need 2 dozers and a llama", ["request.place"]),
        ("need 3 tenders", ["request.place"]),
        ("make that 2 ambulances", ["request.cancel", "request.place"]),
        ("cancel 1", ["request.cancel"]),
        ("note low on water, need a dozer", ["request.place"]),
    ],
)
def test_the_first_button_holds_commands(fire, line, commands):
    fire.play(f"ic: need 3 tenders\nic: {line}")

    assert held(fire) == commands


@pytest.mark.parametrize("answer", ["ic taps Birch", "ic: set in Birch"])
def test_an_order_that_waits_for_a_place_goes_out_once(county, answer):
    county.play("dispatch: activate Barn, commander ic\nic: need 2 tenders to the gate")
    assert held(county) == ["request.place"]

    county.play(answer)

    assert "Request 1 for Barn: 2 tenders, report to “the gate”" in county.sent("ic")
    assert len(county.requests()) == 1
    assert county.state.conversations.waiting == {}


def test_a_named_unit_that_is_lost_before_the_tap_is_reported(fire):
    fire.play("""
        ic: need Tender 11 and a dozer and a llama
        birch: Tender 11 out of service
        ic taps Order that only
        expect ic sees NOT ORDERED: Birch Tender 11 is out of service
    """)

    assert [slot["kind"] for slot in fire.requests()[0]["slots"]] == ["dozer"]
