"""A ten-code that the plan lacks changes nothing, and is asked about."""

import pytest

from tests.playing import Game

ASKED = "ic: activate CR 200\nic: need 2 brush trucks\n"
ACCEPTED = f"{ASKED}birch taps Accept\n"


@pytest.mark.parametrize(
    ("before", "line", "likeliest", "status"),
    [
        ("", "Brush 11 10-10", "Out of service", "out_of_service"),
        ("birch: Brush 11 oos", "Brush 11 is 10 19", "Available", "available"),
        (ASKED, "10-10", "En route", "enroute"),
        (ACCEPTED, "we're 10-17", "En route", "enroute"),
        (f"{ACCEPTED}birch: 10-76", "B11 1084", "On scene", "on_scene"),
        (f"{ACCEPTED}birch: 10-76", "10-84 Brush 11", "On scene", "on_scene"),
        (f"{ACCEPTED}birch: Engine 11 dispatched", "10-17", "Brush 11 en route", "enroute"),
    ],
)
def test_the_first_button_is_the_likeliest_status(before, line, likeliest, status):
    with Game() as game:
        game.play(before)
        units = game.json["units"]

        assert game.play(f"birch: {line}").outcome == "asked"
        assert "This county's plan does not have the code 10-" in game.sent("birch")
        assert game.json["units"] == units
        assert game.buttons("birch")[0] == likeliest
        game.play(f"birch taps {likeliest}")
        assert game.status("Brush 11") == status


@pytest.mark.parametrize("line", ["10-66 the dozer", "10-66"])
def test_with_no_unit_it_is_refused_and_no_order_is_offered(line):
    with Game() as game:
        game.play("ic: activate CR 200")

        assert game.play(f"ic: {line}").outcome == "refused"
        assert "does not have the code 10-66" in game.sent("ic")


@pytest.mark.parametrize("line", ["note Brush 11 10-10", "Brush 11 enroute eta 10-15", "Brush 11 10-15 min"])
def test_free_text_and_ranges_are_not_asked_about_as_codes(line):
    with Game() as game:
        game.play(f"{ACCEPTED}birch: {line}")

        assert "does not have the code" not in game.sent("birch")
