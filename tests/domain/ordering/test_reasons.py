"""Reasons are codes, and events that hold only a reason's words are given them."""

import json

import pytest

from domain.events.ordering import NewOffer, OffersEnded, PlacesCancelled
from domain.model.reasons import Reason
from domain.model.request import PassedOver

ENGINE = {"agency": "Birch", "name": "Engine 11", "kind": "engine"}
ENDED = {"incident": 1, "request": 1, "offers": [1], "result": "withdrawn"}
CANCELLED = {"incident": 1, "request": 1, "places": [0], "by": "ic"}


def stored(model, **fields):
    return model.model_validate_json(json.dumps(fields))


@pytest.mark.parametrize(
    ("event", "fields", "words", "code"),
    [
        (OffersEnded, ENDED, "already committed to CR 200", "committed"),
        (OffersEnded, ENDED, "closer units are being asked", None),
        (PlacesCancelled, CANCELLED, "incident closed", "incident_closed"),
    ],
)
def test_an_event_stored_without_a_code_gets_it_from_its_words(event, fields, words, code):
    assert stored(event, **fields, reason=words).code == code


def test_a_stored_code_outranks_the_words():
    assert stored(OffersEnded, **ENDED, reason="already committed to CR 200", code="booked").code == "booked"


@pytest.mark.parametrize(
    ("why", "by_list"),
    [
        ("number 2 on the engines list", True),
        ("number 1 in the proximity matrix", True),
        ("3.1 mi away", False),
    ],
)
def test_an_older_offer_still_says_whether_a_list_chose_it(why, by_list):
    offer = stored(NewOffer, number=1, need={"kind": "engine"}, resource=ENGINE, why=why, recipients=[])

    assert offer.by_list is by_list


@pytest.mark.parametrize("reason", ["off the engines list", {"code": "off_list", "about": "engines"}])
def test_a_unit_passed_over_reads_the_same_from_words_or_a_code(reason):
    assert str(stored(PassedOver, resource=ENGINE, reason=reason).reason) == "off the engines list"


def test_braces_in_a_name_stay_text():
    assert str(Reason(code="committed", about="Mile {0}")) == "already committed to Mile {0}"
