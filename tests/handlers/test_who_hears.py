"""Which messages sound, where a story cannot tell a silent one from the rest."""

import pytest

from handlers.messages.inbound import Source, Typed
from tests.playing import Game, example_of


def heard(game, chat):
    return [s.card.title for s in game.last.shown if s.to == chat and not (s.quiet or s.edit)]


@pytest.fixture
def following(county):
    """There is no room, so `birch` follows by direct message."""
    county.play("channels fail\nic: activate CR 200\nic: need Brush 11\nbirch: accept")
    return county


def test_a_follower_is_sent_the_orders_of_others_silently(following):
    following.play("ic: need Medic 21")

    assert "Request 2" in following.sent("birch")
    assert heard(following, "birch") == []


@pytest.mark.parametrize(
    "step",
    [
        "ic says: wind is picking up",
        "ic: mayday",
        "ic: set warning lines down",
        "ic: evacuation order Oak Street, by the mayor",
    ],
)
def test_a_follower_hears_talk_and_life_safety(following, step):
    following.play(step)

    assert len(heard(following, "birch")) == 1


def test_talk_is_silent_once_a_followers_units_are_released(following):
    following.play("ic: release Brush 11\nic says: mopping up")

    assert "mopping up" in following.sent("birch")
    assert heard(following, "birch") == []


def test_a_commander_hears_when_another_closes_the_incident(following):
    following.play("duty: close")

    assert heard(following, "ic") == ["CR 200 is closed"]


@pytest.mark.parametrize(("order", "sounds"), [("Birch Engine 11", True), ("an ambulance", False)])
def test_a_commander_hears_a_decline_only_of_what_they_named(fire, order, sounds):
    fire.play(f"ic: need {order}")
    fire.play(f"{fire.state.incidents[1].requests[0].offers[0].recipients[0]} taps Decline")

    assert any("declined" in title for title in heard(fire, "ic")) == sounds


def test_a_commander_with_units_in_a_par_is_sent_one_card(fire):
    fire.play("ic: par")

    assert len(heard(fire, "ic")) == 1
    assert {"PAR 2: Brush 1", "Someone missing: Brush 1"} <= {*fire.buttons("ic")}


def test_a_commanders_own_offer_turns_into_the_orders(fire):
    fire.play("ic: need 1 engine and Tender 2\nexpect ic sees Alder (your own): send")
    fire.play("ic taps Accept\nexpect ic sees ORDERS: Alder")

    assert "ORDERS" not in fire.sent("ic")
    fire.play("ic taps En route: Tender 2")
    assert fire.status("Tender 2") == "enroute"


@pytest.mark.parametrize(
    ("line", "sounds"), [("board", False), ("need task force", True), ("release 7", True)]
)
def test_an_answer_in_the_room_sounds_only_if_it_must_be_acted_on(fire, line, sounds):
    fire.drill.engine.receive(
        Typed(line, Source("drill", "ic", chat="#1", message="m"), line, addressed=True)
    )

    (answer,) = (shown for shown in fire.drill.phones.deliver_all(fire.drill.outbox) if not shown.edit)
    assert (answer.to, answer.quiet) == ("#1", not sounds)


def test_a_silent_copy_for_a_follower_does_not_hide_the_one_that_sounds():
    with Game(folder=example_of("monterey")) as game:
        game.play("""
            channels fail
            dispatch: outside order SHU-500 E-9 to Shasta: strike team of 1 type 3 engine
            birch-leader taps Accept
            birch-leader: 2175C daily, all good
        """)

        copies = [s.quiet for s in game.last.shown if s.to == "dispatch" and "Daily report" in s.text]
        assert copies == [False]


def test_agencies_that_fall_silent_together_sound_once_for_the_coordinator(fire):
    fire.play("ic: need Birch Tender 11, Dogwood Tender 31 and Cedar Ladder 21\nwait 5m")

    (card,) = [title for title in heard(fire, "duty") if title.startswith("No answer")]
    assert card == "No answer from Birch, Dogwood and Cedar on CR 200 request 1"
    assert "Birch: call birch, 555-0105" in fire.sent("duty")

    fire.play("cedar taps Accept\nexpect duty sees Cedar: has since accepted")
