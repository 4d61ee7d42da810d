"""A county's own words and ten-codes are read as the plain words that they stand for."""

from functools import cache

import pytest

from domain.model.plan import Unit
from handlers.language import distress
from handlers.language.danger import hear
from handlers.language.lexicon import lexicon_for
from handlers.language.scanner import Scanner
from handlers.language.words import Word, plain_words
from tests.playing import Game, example_of, example_plan, plan_in

OWN = {
    "big red": "Birch Engine 11",
    "in the barn": "available",
    "holler for": "need",
    "the works": "2 engines and 1 tender",
    "10-15": "staged",
    "10-20": "staged",
    "10-33": "mayday",
    "11-99": "mayday",
    "10 97": "",
    "man down": "busy",
    "shots fired": "busy",
}


@cache
def plan():
    example = example_plan()
    numbered = (Unit(agency="Elm", station="1", name=name, kind="engine") for name in ("Squad 10-7", "1097"))
    own = {"local_words": example.local_words | OWN, "units": (*example.units, *numbered)}
    return example.model_copy(update=own)


def scan(line, county=None):
    return Scanner(line, lexicon_for(county or plan()))


def words(line, county=None):
    return tuple(word.plain for word in scan(line, county).words)


@pytest.mark.parametrize(
    ("line", "plain"),
    [
        ("Big Red is in the barn", "Birch Engine 11 is available"),
        ("holler for the works", "need 2 engines and 1 tender"),
        ("10-22 the dozer", "disregard the dozer"),
        ("ten twenty two the dozer", "disregard the dozer"),
        ("10-22 2 engines", "disregard 2 engines"),
        ("Brush 11 10-76", "Brush 11 enroute"),
        ("Brush 11: 10\u201376 to Mill Road", "Brush 11: enroute to Mill Road"),
        ("Brush 11 10 76 with 3", "Brush 11 enroute with 3"),
        ("Brush 11 ten seventy-six", "Brush 11 enroute"),
        ("B11 1076 eta 10-15", "B11 enroute eta 10-15"),
        ("big red 10 8", "Birch Engine 11 in service"),
        ("we're 10-08", "we're in service"),
        ("ten four", "10-4"),
        ("Squad 10-7 10-7", "Squad 10-7 out of service"),
    ],
)
def test_local_words_are_read_plainly(line, plain):
    assert words(line) == plain_words(plain)


@pytest.mark.parametrize(
    "line",
    (
        "eta 10-15|eta: 10-15|eta is 10-15|Brush 11 10-15 min|10-22 Main St|10-22 N Old Mill Road|"
        "10-20 acres|crew 3-4|crew of 10-15|need 10-15 engines|oos until 10-8|back Friday 10-8|10-22-2026|"
        "2026-10-22|6-10-22|10/22|555-1076|512-555-1022|staging at 1076 Oak|1076 Oak|on scene 1023|1023|"
        'Brush 11 1023|10 23|10:23|need 10 6 person crews|request 1076|"big red"|Big Red Road|'
        "Squad 10-7|Brush 11 10-97|Brush 11 10-10|11-99 Elm Street"
    ).split("|"),
)
def test_what_may_be_something_else_is_left_alone(line):
    assert words(line) == plain_words(line)


def test_a_preset_can_drop_a_code_that_means_something_else_there():
    assert words("10-23", plan_in(example_of("sonoma"))) == plain_words("10-23")


def test_text_is_as_typed_unless_it_cuts_what_a_local_word_stands_for():
    line = scan("send Big Red, now")

    assert line.text(0) == "send Big Red, now"
    assert line.text(1, 4) == "Big Red"
    assert line.text(0, 2) == "send birch"
    assert line.text(2, 3) == "engine"
    assert line.text(2) == "engine 11 now"


def test_replacing_part_of_a_local_word_keeps_the_rest_of_it():
    line = scan("send Big Red now")

    assert line.replacing(1, 4, "Brush 1") == "send Brush 1 now"
    assert line.replacing(1, 2, "Elm") == "send Elm engine 11 now"
    assert line.replacing(2, 3, "Brush") == "send birch Brush 11 now"
    assert line.replacing(2, 2, "FD") == "send birch FD engine 11 now"
    assert line.replacing(3, 5, "12") == "send birch engine 12"


def test_a_scanner_can_be_given_its_words():
    typed = scan("ned 2 tenders")
    repaired = typed.with_words([Word("need", 0, 3), *typed.words[1:]])

    assert repaired.eat("need")
    assert repaired.text(0) == "ned 2 tenders"


@pytest.mark.parametrize("line", ["10-33", "Brush 11 10-33 10-33", "11-99 on the roof", "man down"])
def test_danger_is_heard_both_as_typed_and_as_meant(line):
    assert [(each.kind, each.certain) for each in hear(line, lexicon_for(plan()))] == [("mayday", True)]


def test_a_local_word_hides_no_call_for_law_enforcement():
    county = plan_in(example_of("sonoma")).model_copy(update={"local_words": OWN})

    assert distress.hear(scan("shots fired", county)).urgent


def test_orders_and_reports_are_carried_out_and_free_text_stays_as_typed():
    with Game(plan()) as game:
        game.play("""
            ic: activate Big Red Barn, 10-20 acres
            expect ic sees Big Red Barn is activated
            ic: holler for big red for Big Red Barn
            expect ic sees Request 1 for Big Red Barn: Birch Engine 11
            birch: accept
            birch: big red 10-76
            expect birch sees Birch Engine 11: en route
            ic: note big red is 10-8 by the shed
            expect ic sees big red is 10-8 by the shed
            birch says: 10-33
            expect ic sees MAYDAY at Big Red Barn: 10-33
        """)

        assert game.status("Engine 11") == "enroute"
