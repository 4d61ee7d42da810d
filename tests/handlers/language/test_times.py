"""Times in orders and reports, typed at 14:00 on Saturday 4 July. Model-written and model-labelled."""

import pytest

from tests.playing import Game

PLANNED = {
    "at 0600 on 7/8": "Jul 8 06:00",
    "at 0600 on 8 July": "Jul 8 06:00",
    "at 0600 on the 8th": "Jul 8 06:00",
    "report at 0600": "Jul 5 06:00",
    "to report at 6am": "Jul 5 06:00",
    ", report at 0600 7-8": "Jul 8 06:00",
    ", stage at 0600 on 7/8": "Jul 8 06:00",
    "to the gate report by 1800 tomorrow": "Jul 5 18:00, report to “the gate”",
    "to north staging at 0600": "Jul 5 06:00, report to “north staging”",
    "at 6am on 7/8": "Jul 8 06:00",
    "7/8/26 1800": "Jul 8 18:00",
    "Wed 7/8 at 6 pm": "Jul 8 18:00",
    "at 1800 on July 8, 2026": "Jul 8 18:00",
    "the 8th of July at noon": "Jul 8 12:00",
    "at 2400 on 7/8": "Jul 9 00:00",
    "midnight tonight": "Jul 5 00:00",
    "tonight at 8": "Jul 4 20:00",
    "tonight at 10:30": "Jul 4 22:30",
    "tonight at 0200": "Jul 5 02:00",
    "tomorrow evening at 6": "Jul 5 18:00",
    "at 600 Main St at 0600 on 7/8": "Jul 8 06:00, report to “600 Main St”",
    "at 0600 on the 8th floor": "Jul 5 06:00, report to “the 8th floor”",
    "to Hwy 7/8 at 0600": "Jul 5 06:00, report to “Hwy 7/8”",
}
CHOSEN = [
    ("at 2400", "Sun", "planned for Jul 5 00:00"),
    (", report at 2400", "Sun", "planned for Jul 5 00:00"),
    (", report at 2400", "Now", "Birch Brush 11\n"),
    (", report at 2400", "2400 is a place: go now", "Birch Brush 11, report to “2400”"),
    ("at 2500", "2500 is a place: go now", "Birch Brush 11, report to “2500”"),
    ("at 7 please", "Sat", "planned for Jul 4 19:00"),
    ("at Sunset Grill", "Order now, to that place", "report to “Sunset Grill”"),
    ("at 0600 Jul 3", "Sun", "planned for Jul 5 06:00"),
    ("today at 0600", "Now", "Birch Brush 11\n"),
    ("on 7/8", "on 7/8 08:00", "planned for Jul 8 08:00"),
    ("at 6:30", "Sat", "planned for Jul 4 18:30"),
    ("Thursday 7/8 at 1800", "Thu", "planned for Jul 9 18:00"),
    ("next Tuesday at 0700", "Tue Jul 14", "planned for Jul 14 07:00"),
    ("Friday at midnight", "Sat", "planned for Jul 11 00:00"),
    ("at 0600 on the 3rd", "Mon", "planned for Aug 3 06:00"),
    ("at 0600 Mar 3", "Wed", "Mar 3"),
]
UNREAD = [
    "at 0600 on 13/8",
    "at 2500",
    "at half past six",
    "at 0600 on the eighth",
    "at 0600 on the 8th early",
]
PLACES = [
    "600 Main St",
    "2400 Main St",
    "1500 Sunday Lane",
    "12 May St",
    "1/2 mile marker",
    "5th and Main",
    "183 and 29",
]
REPORTS = {
    "Brush 11 eta 6pm": "ETA 18:00",
    "Brush 11 eta 2:30": "ETA 14:30",
    "Brush 11 eta 1 hour 30": "ETA 15:30",
    "Brush 11 eta 1355": "has already passed",
    "Engine 11 oos until 6pm on 7/8": "until Jul 8 18:00",
    "Engine 11 oos until 8 July": "until Jul 8 00:00",
    "Engine 11 oos until 7/8 pump repair": "until Jul 8 00:00",
    "Engine 11 oos until 1800 pump repair": "until 18:00",
    "Engine 11 oos until Jul 3": "has already passed",
    "Engine 11 oos on 7/8": "Nothing is recorded yet",
    "Engine 11 oos from 1600 until 1800": "Nothing is recorded yet",
    "note at 13:05 on 7/3 lines down": "before Mill Road was activated",
    "note at 13:05 on the 2nd floor": "on the 2nd floor",
}


@pytest.fixture
def game():
    with Game.after("ic: activate Mill Road") as game:
        yield game


@pytest.mark.parametrize(("typed", "planned"), PLANNED.items())
def test_a_date_and_time_are_read_in_either_order(game, typed, planned):
    game.play(f"ic: need Brush 11 {typed}")
    assert f"Birch Brush 11, planned for {planned}\n" in game.sent("ic")


@pytest.mark.parametrize(("typed", "label", "read_back"), CHOSEN)
def test_a_time_in_doubt_takes_one_tap(game, typed, label, read_back):
    game.play(f"ic: need Brush 11 {typed}")
    assert game.requests() == []
    game.play(f"ic taps {label}")
    assert len(game.requests()) == 1
    assert read_back in game.sent("ic")


@pytest.mark.parametrize("typed", UNREAD)
def test_a_time_that_is_not_read_is_never_a_place(game, typed):
    assert game.play(f"ic: need Brush 11 {typed}").outcome == "asked"
    assert game.requests() == []


@pytest.mark.parametrize(
    "typed", ["by 1800", "at first light", "on 13/7", "on 13-7", "report at 0600-0700", "to the gate at dawn"]
)
def test_no_button_makes_a_place_of_what_can_only_be_a_time(game, typed):
    assert game.play(f"ic: need Brush 11 {typed}").outcome == "asked"
    assert [label for label in game.buttons("ic") if "place" in label or "Now," in label] == []


@pytest.mark.parametrize("place", PLACES)
def test_a_place_is_never_a_time(game, place):
    game.play(f"ic: need Brush 11 at {place}")
    assert f"Birch Brush 11, report to “{place}”\n" in game.sent("ic")


@pytest.mark.parametrize(("typed", "reply"), REPORTS.items())
def test_reports_read_times_as_orders_do(game, typed, reply):
    game.play(f"ic: need Brush 11\nbirch: accept\nbirch: {typed}")
    assert reply in game.sent("birch")
