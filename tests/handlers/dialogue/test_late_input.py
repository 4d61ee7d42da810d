"""A line that is old when it arrives changes nothing without a tap."""

from datetime import timedelta

import pytest

from handlers.messages.inbound import Source, Typed
from handlers.messages.rooms import DRILL
from tests.playing import Game


@pytest.fixture
def game():
    script = """
        ic: activate CR 200
        duty: acknowledge
        ic: Engine 1 dispatched
        ic: need 2 tenders
        ic: need Engine 21
    """
    with Game.after(script) as game:
        yield game


def arrives(game, name, text, *, chat="", age=timedelta(hours=9), late=False):
    source = Source(DRILL, name, chat=chat, message=text)
    game.drill.engine.receive(Typed(text, source, text, not chat, game.drill.now - age, late=late))
    sent = [shown for shown in game.drill.phones.deliver_all(game.drill.outbox) if not shown.edit]
    return {to: "\n".join(s.text for s in sent if s.to == to) for to in {shown.to for shown in sent}}


def facts(game):
    whole = game.json
    for incident in whole["incidents"]:
        del incident["transcript"]
    return whole["incidents"], whole["units"], whole["coverage"]


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("birch", "activate Barn fire"),
        ("ic", "need an ambulance"),
        ("ic", "make request 1 3 tenders"),
        ("ic", "add a tender to request 1"),
        ("ic", "cancel request 1"),
        ("ic", "release Engine 1"),
        ("ic", "set staging High school"),
        ("ic", "evacuate the building"),
        ("duty", "move Engine 41 to Alder station 1"),
        ("duty", "fill request 1 with outside Walnut Tender 9"),
        ("cedar", "accept"),
        ("cedar", "Engine 21 out of service"),
    ],
)
def test_an_old_line_acts_only_after_a_tap(game, name, line):
    before = facts(game)

    sent = arrives(game, name, line)

    assert f"took 9 hours to arrive. Does it still stand? {line}" in sent[name]
    assert (list(sent), facts(game)) == ([name], before)
    game.play("restart")
    (question,) = (waiting.question for waiting in game.state.conversations.waiting.values())
    assert game.play(f"{name} taps {'Order' if question.holds_order else 'Do'} it now").outcome == "done"
    assert facts(game) != before


def test_an_old_close_leaves_the_incident_open(game):
    assert "NOT ACTED ON" in arrives(game, "ic", "close")["ic"]
    assert game.state.incidents[1].open

    game.play("ic taps Do it now")

    assert not game.state.incidents[1].open


def test_an_old_order_that_nobody_confirms_goes_to_the_coordinator(game):
    arrives(game, "ic", "need an ambulance")

    game.play("wait 2m\nexpect duty sees They typed: need an ambulance")


def test_a_line_read_back_after_an_outage_is_old_at_any_age(game):
    assert "came while I was cut off" in arrives(game, "cedar", "accept", age=timedelta(), late=True)["cedar"]
    assert game.offers(2) == [("Engine 21", "pending")]


def test_a_look_is_answered_and_talk_is_passed_on_with_its_time(game):
    room = game.state.incidents[1].rooms[DRILL].chat

    assert "NOT ACTED ON" not in arrives(game, "ic", "board")["ic"]
    assert "(late, typed 05:00) wind is up" in arrives(game, "ic", "wind is up", chat=room)["#1"]


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("line", ["mayday mayday", "Engine 1 par 1 of 4"])
def test_old_danger_goes_to_command_with_its_time_and_raises_nothing(game, line, late):
    sent = arrives(game, "ic", line, late=late)

    assert f"at CR 200, typed 05:00: {line}" in sent["duty"]
    assert game.state.incidents[1].scene.par is None
    game.play("duty taps Raise the alarm\nexpect ic sees at 05:00, raised by duty")


def test_a_question_that_an_old_line_draws_says_how_old_it_is(game):
    assert "It was typed at 05:00." in arrives(game, "ic", "make that 3 engines")["ic"]


def test_an_old_line_keeps_the_meaning_that_it_had_when_it_came(game):
    arrives(game, "ic", "cancel that")

    game.play("ic: need an ambulance\nic taps Do it now")

    assert [request["status"] == "cancelled" for request in game.requests()] == [False, True, False]


@pytest.mark.parametrize("reply", ["yes", "no", "cancel that"])
def test_an_old_reply_neither_answers_nor_drops_a_waiting_order(game, reply):
    game.play("ic: decline\nic: need an ambulance and a gizmo")

    assert "NOT ACTED ON" in arrives(game, "ic", reply)["ic"]

    assert len(game.requests()) == 2
    game.play("wait 2m\nexpect duty sees They typed: need an ambulance and a gizmo")


def test_yes_confirms_an_old_reply_and_is_not_taken_for_the_reply(game):
    game.play("maple: activate")
    arrives(game, "maple", "Barn fire")

    game.play("maple: yes")

    assert game.state.incidents[2].name == "Barn fire"
