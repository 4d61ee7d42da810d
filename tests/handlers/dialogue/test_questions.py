"""What a question or a refusal says is set by its fields, and never by the words that were typed."""

import pytest


@pytest.mark.parametrize("line", ["assign", "assign Engine 1", "make that", 'release ""', "report Jan 5 to"])
def test_a_line_with_nothing_to_quote_is_said_to_stop_short(fire, line):
    fire.play(f"ic: need a tender\nduty: {line}")

    assert "That line stops short" in fire.sent("duty")


def test_empty_quotes_among_typed_words_do_not_hide_the_cause(fire):
    fire.play("ic: org north “” side")

    assert "I did not understand" in fire.sent("ic")


def test_a_question_says_once_what_is_not_done(county):
    county.play("ic: need 2 tenders")

    assert county.sent("ic").count("NOT ORDERED") == 1
