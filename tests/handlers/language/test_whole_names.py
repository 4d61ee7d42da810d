"""A roster has whole names, and people type a part of them."""

import pytest

from domain.model.plan import Person
from tests.playing import Game, example_plan

LISTED = (
    Person(name="north chief", agency="Birch", roles=("officer",)),
    Person(name="south chief", agency="Cedar", roles=("officer",), accounts={"slack": "U0SOUTH"}),
    Person(
        name="night lead",
        agency="Elm",
        roles=("member",),
        qualifications=("DIVS",),
        accounts={"slack": "U0N"},
    ),
    Person(name="maple deputy", agency="Elm", roles=("officer",), accounts={"slack": "U0DEPUTY"}),
)


@pytest.fixture
def game():
    plan = example_plan()
    people = tuple(person for person in plan.people if person.name != "maple")
    with Game(plan.model_copy(update={"people": (*people, *LISTED)})) as game:
        yield game


def test_a_part_of_a_name_is_enough_where_it_fits_one_person(game):
    game.play("""
        ic: activate CR 200
        ic: assign south as safety officer
        expect ic sees south chief
        admin: make lead officer
        expect admin sees night lead is now officer of Elm
        ic: transfer command to Chief South
        expect ic sees south chief
    """)


def test_a_part_that_fits_two_people_or_an_agency_is_asked_about(game):
    assert game.play("admin: make chief coordinator").outcome == "asked"
    assert game.buttons("admin") == ["north chief", "south chief", "Never mind"]
    game.play("admin taps south\nexpect admin sees south chief is now officer and coordinator")

    game.play("ic: activate CR 200")
    assert game.play("ic: assign Maple to division A").outcome == "asked"


def test_an_unclear_commander_does_not_hold_up_the_page(game):
    game.play("""
        dispatch: activate CR 200, commander chief
        expect duty sees Mutual aid activated
        expect dispatch sees may be north chief or south chief
    """)


def test_an_outside_unit_is_not_taken_for_a_person(game):
    game.play("""
        ic: activate CR 200
        ic: need a tender
        duty: fill request 1 with North Tender 9
        expect duty sees North Tender 9 is assigned by hand
    """)


def test_a_leaders_answer_is_recorded_by_surname(game):
    game.play("ic: activate CR 200\nic: need 1 DIVS\nduty: lead accepts")

    assert game.offers() == [("night lead", "accepted")]


def test_inviting_part_of_a_listed_name_makes_no_second_entry(game):
    game.play("""
        admin: invite north
        expect admin sees Code for north chief, officer of Birch
        admin: invite south
        expect admin sees Is south already listed?
        admin: invite north as member for Birch
        admin taps Someone new
        expect admin sees Code for north, member of Birch
        cedar: invite north
        expect cedar sees Code for north, member of Cedar
    """)


def test_a_request_to_join_offers_the_listed_namesake_first(game):
    game.play("newcomer: join Birch as Chief North")

    assert game.buttons("birch") == [
        "Approve as north chief",
        "Approve as new member",
        "Approve as new officer",
        "Refuse",
    ]
    game.play("birch taps Approve as north\nexpect birch sees Approved by birch")
    assert game.state.people["north chief"].accounts
    assert "Chief North" not in game.state.people
