"""Sentences on the forms and in the review, against what happened."""

from tests.handlers.documents.making import made, words
from tests.playing import Game, example_of


def test_a_request_that_was_cut_down_or_cancelled_is_not_simply_filled(fire):
    fire.play("""
        ic: need Birch Tender 11 and Dogwood Tender 31
        wait 30s
        birch: accept
        ic: cancel Dogwood Tender 31
        ic: need Sycamore Dozer 101
        sycamore: accept
        ic: cancel request 2
    """)

    review = words(made(fire, "review"))
    assert "(1 cancelled). First accept in 30 s; the rest filled in 30 s." in review
    assert "(1 cancelled). First accept in 0 s; cancelled." in review
    assert "Units: 3 " in review


def test_a_place_filled_by_hand_was_not_accepted(fire):
    fire.play("ic: need a tender\nwait 30s\nduty: fill request 1 with Outside Tender 9")

    assert "(1 filled by hand). No accept; filled in 30 s" in words(made(fire, "review"))


def test_what_the_close_cancels_was_never_filled(fire):
    fire.play("ic: need Birch Tender 11 and Dogwood Tender 31\nbirch: accept\nic: close")

    assert "1 not filled by the close" in words(made(fire, "ics213rr"))
    assert fire.requests()[0]["unfilled"] == 1
    assert "Birch Tender 11, no check-in is recorded" in words(made(fire, "ics209"))


def test_a_unit_that_dropped_out_did_not_simply_decline_and_is_not_rated(fire):
    fire.play("ic: need Birch Tender 11\nbirch: accept\nbirch: Tender 11 out of service")

    for kind in ("review", "ics213rr"):
        assert "accepted, then dropped out: out of service" in words(made(fire, kind))
    assert "Tender 11" not in words(made(fire, "ics225"))


def test_a_decline_for_another_agency_says_so(fire):
    fire.play("ic: need Birch Tender 11\nduty: Birch declines no driver")

    assert "Declined on their behalf by duty" in words(made(fire, "ics214"))


def test_a_self_dispatched_unit_that_left_was_not_sent_home(fire):
    fire.play("elm: Engine 41 enroute\nelm: Engine 41 out of service")

    assert "Elm Engine 41: dropped out" in words(made(fire, "review"))


def test_the_briefing_has_each_unit_where_it_is_and_when_it_was_ordered(fire):
    fire.play("""
        ic: assign Engine 1 to division A
        ic: Engine 1 staged
        ic: need Birch Tender 11
        birch: accept
        wait 2m
        ic: add a dozer to request 1
        sycamore: accept
        maple: activate Oak Barn
        duty: divert Brush 1 to Oak Barn
    """)

    summary = words(made(fire, "ics201")).partition("10. Resource Summary")[2]
    assert "Division A" not in summary
    assert "Dozer 101 07/04/2026 14:02" in summary
    assert "diverted 14:02" in summary


def test_the_check_in_list_has_the_staging_area_of_the_time_and_nobody_still_on_the_road(fire):
    fire.play("""
        ic: set staging North lot
        ic: Engine 1 staged
        ic: Brush 1 enroute
        wait 1m
        ic: set staging South lot
    """)

    sheet = words(made(fire, "ics211"))
    assert ("North lot" in sheet, "South lot" in sheet, "Brush 1" in sheet) == (True, False, False)


def test_positions_and_crews_are_those_of_the_time(fire):
    fire.play("""
        ic: Engine 1 passport: captain, nozzle
        ic: need Birch Tender 11
        wait 1m
        ic: new period
        wait 1m
        ic: Engine 1 passport: relief, probie
        ic: transfer command to elm
        elm taps Assume command
    """)

    assert "ic (Alder), Incident Commander" in words(made(fire, "ics213rr"))
    assert "Incident Commander" not in words(made(fire, "ics214", subject="elm", period=1))
    assert "Engine 1: captain, nozzle" in words(made(fire, "ics214", period=1))


def test_an_approval_by_phone_was_not_given_in_chat():
    with Game(folder=example_of("monterey")) as game:
        game.play("""
            dispatch: outside order SCU-77 E-1 to Santa Clara: 2 type 1 engines
            dispatch: approve request 1 per duty
        """)

        assert "Approved by duty, as recorded by dispatch" in words(made(game, "ics213rr"))
