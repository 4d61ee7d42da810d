"""A choice is read into commands when it is asked, and still does the right thing when it is tapped later."""

import pytest

from domain.conversation.commands import AskQuestion
from domain.model.questions import Choice, Question


@pytest.fixture
def two(fire):
    fire.play("maple: activate Oak Barn\nwait 6m")
    return fire


def kinds(request):
    return [slot["kind"] for slot in request["slots"]]


def test_a_total_that_was_met_when_it_was_asked_is_counted_again_at_the_tap(two):
    two.play("ic: need 3 tenders\nduty: need 2 tenders total\nic: cancel 2 tenders\nduty taps 1: CR 200")

    assert kinds(two.requests()[1]) == ["tender"]
    assert two.lines_in_buttons() == []


def test_a_total_that_is_met_by_the_tap_orders_nothing(two):
    two.play("duty: need 2 tenders total\nic: need 2 tenders\nduty taps 1: CR 200")

    assert "You already have 2 tenders" in two.sent("duty")
    assert len(two.requests()) == 1


def test_a_report_goes_to_the_incident_that_its_unit_is_on_at_the_tap(two):
    two.play("""
        ic: Engine 11, Tender 11 dispatched
        birch: on scene
        duty: divert Engine 11 to Oak Barn
        birch taps Engine 11
        expect birch sees Oak Barn
    """)

    assert two.last.outcome == "done"
    assert [a.presence for a in two.state.incidents[2].active_assignments] == ["on_scene"]
    assert two.lines_in_buttons() == []


def test_an_order_follows_its_activation_whatever_number_that_gets(county):
    county.play(
        "ic: barn fire on Mill Road need 2 tenders\nbirch: activate Oak Barn\nic taps Activate and order"
    )

    assert county.state.incidents[2].name == "Mill Road"
    assert (county.requests(1), kinds(county.requests(2)[0])) == ([], ["tender", "tender"])
    assert county.lines_in_buttons() == []


def test_a_question_that_follows_an_activation_is_about_that_incident(county):
    county.play(
        "ic: barn fire on Mill Road need tenders\nbirch: activate Oak Barn\nic taps Activate and order"
    )
    county.play("restart\nic taps 3")

    assert (county.requests(1), kinds(county.requests(2)[0])) == ([], ["tender"] * 3)
    assert county.lines_in_buttons() == []


def test_reading_the_choices_changes_nothing(county):
    county.play("ic: barn fire on Mill Road need 2 tenders")

    assert (county.state.incidents, county.state.last_incident) == ({}, 0)


@pytest.mark.parametrize(("answer", "count"), [("duty taps 2", 2), ("duty: 7", 7)])
def test_one_question_leads_to_the_next(two, answer, count):
    two.play(f"duty: need tenders\nduty taps 2: Oak Barn\n{answer}")

    assert kinds(two.requests(2)[0]) == ["tender"] * count
    assert two.lines_in_buttons() == []


def test_questions_that_would_multiply_too_far_are_read_one_at_a_time(fire):
    fire.play("ic: need tenders and dozers and ambulances\nic taps 2\nic taps 1\nic taps 1")

    assert kinds(fire.requests()[0]) == ["tender", "tender", "dozer", "ambulance"]
    assert fire.lines_in_buttons()


def test_a_choice_that_cannot_be_done_says_why_and_leaves_the_question_open(two):
    two.play("ic: need 2 tenders\nmaple: need a dozer\nduty: cancel the tenders\nduty taps 2: Oak Barn")
    assert "Oak Barn has no such order to cancel" in two.sent("duty")

    two.play("duty taps 1: CR 200")

    assert two.requests()[0]["status"] == "cancelled"
    assert two.lines_in_buttons() == []


def test_a_look_up_shows_things_as_they_are_at_the_tap(two):
    two.play("duty: objectives\nic: objectives hold the road\nduty taps 1: CR 200")

    assert "hold the road" in two.sent("duty")
    assert two.lines_in_buttons() == []


@pytest.mark.parametrize(("answer", "count"), [("ic taps 2", 2), ("ic: 7", 7)])
def test_a_question_that_an_earlier_release_stored_as_lines_is_still_answered(fire, answer, count):
    with fire.drill.engine.writing() as tx:
        choices = [Choice(label=n, lines=(tx.turn.keep(f"need {n} tenders"),)) for n in "12"]
        question = Question(
            number=0, person="ic", incident=1, title="How many?", choices=choices, about="", private=True
        )
        tx.turn.execute(AskQuestion(question=question))

    fire.play(f"wait 1s\n{answer}")

    assert kinds(fire.requests()[0]) == ["tender"] * count
