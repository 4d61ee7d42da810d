"""Wording of our own, model-written and model-labelled, with the read-back that each must give."""

import pytest

BRUSH = "Type 3/4/5/6 engine"
ORDERS = {
    "need 2 type 6 engines and a tender": "2 Type 6 engines and 1 tender",
    "NEED TWO TYPE VI ENGINES PLEASE": "2 Type 6 engines",
    "need tenders x2": "2 tenders",
    "need 2x tender, 1x dozer": "2 tenders and 1 dozer",
    "need three brush trucks & a water tender asap thx": f"3 {BRUSH}s and 1 tender",
    "Need 2 tendres": "2 tenders",
    "need an engnie": "1 engine",
    "need 2 T6 engines": "2 Type 6 engines",
    "need 2 t-6": "2 Type 6 engines",
    "need 2 Type 6’s": "2 Type 6 engines",
    "need ２ engines": "2 engines",
    "need two (2) tenders": "2 tenders",
    "need engines (3)": "3 engines",
    "need twenty five engines": "25 engines",
    "need a couple engines": "2 engines",
    "need two type 3s and a dozer": "2 Type 3 engines and 1 dozer",
    "need 2 type 6, 1 tender": "2 Type 6 engines and 1 tender",
    "need 2 type 1 or 2 engines": "2 Type 1/2 engines",
    "need 3 engines type 1": "3 Type 1 engines",
    "need 2 engines 1 tender 1 ladder": "2 engines, 1 tender and 1 aerial",
    "2 tenders": "2 tenders",
    "need a 2nd brush truck": f"1 {BRUSH}",
    "need another tender": "1 tender",
    "need 4 engines total": "2 engines",
    "need 2 engines from Cedar and 1 from Elm": "2 engines from Cedar and 1 engine from Elm",
    "need a tender from Brich": "1 tender from Birch",
    "send Birch's brush truck": f"1 {BRUSH} from Birch",
    "see if birch can send a tender": "1 tender from Birch",
    "need Engine 11": "Birch Engine 11",
    "send brush 11 and 21": "Birch Brush 11 and Cedar Brush 21",
    "need 2 engines to FM 1431": "2 engines, report to “FM 1431”",
    "need 2 engines to 1431 and 183": "2 engines, report to “1431 and 183”",
    "need 2 engines at 123 Main St": "2 engines, report to “123 Main St”",
    "need a tender to 0412 Oak Rd": "1 tender, report to “0412 Oak Rd”",
    "need a tender to county road 0210": "1 tender, report to “county road 0210”",
    "need a tender to Friday Creek": "1 tender, report to “Friday Creek”",
    "need a ladder to 5th St": "1 aerial, report to “5th St”",
    "need 2 tenders. Stage at the church.": "2 tenders, report to “the church”",
    "need 2 tenders to 30.61, -97.85": "2 tenders, report to “30.61, -97.85”",
    "need 2 engines on tac 3": "2 engines, note “on tac 3”",
    "need 2 engines code 3": "2 engines, note “code 3”",
    "need 2 engines, call me at 512-555-0100": "2 engines, note “call me at 512-555-0100”",
    "need 2 engines to the gate, cell 555-0142": "2 engines, report to “the gate”, note “cell 555-0142”",
    "need a 3000 gallon tanker": "1 tender, note “3000 gal or more”",
    "need 100 ft ladder": "1 aerial, note “100 ft or more”",
    "need a 4 man engine": "1 engine, note “crew of 4”",
    "need 2 als ambulances for 3 patients": "2 ambulances, note “ALS; for 3 patients”",
    "need an engine to relieve Engine 1": "1 engine, note “to relieve Engine 1”",
    "need 2 engines for the brush fire": "2 engines, note “for the brush fire”",
    "need an ambulance for burns to the hands": "1 ambulance, note “for burns to the hands”",
    "need an ambulance for transport to Mercy": "1 ambulance, note “for transport to Mercy”",
    "need an ambulance for a cut to the arm to the north gate": (
        "1 ambulance, report to “the north gate”, note “for a cut to the arm”"
    ),
    "need a tender for water supply to Millers": "1 tender, report to “Millers”, note “for water supply”",
    "need 2 engines 0600 tmrw": "2 engines, planned for Jul 5 06:00",
    "need a tender at 18:00": "1 tender, planned for Jul 4 18:00",
    "need 1 brush truck initial attack": f"1 {BRUSH}, initial attack",
    "need 2 tenders for water supply also a dozer": "2 tenders and 1 dozer, note “for water supply”",
    "need 2 tenders to the gate then a dozer": "2 tenders and 1 dozer, report to “the gate”",
    "need a tender to refill a brush truck": "1 tender, note “to refill a brush truck”",
    "need 2 engines, report to Gilroy truck stop": "2 engines, report to “Gilroy truck stop”",
    "need 2 engines, report to Morning Star Church": "2 engines, report to “Morning Star Church”",
    "need 2 engines to No Name Road": "2 engines, report to “No Name Road”",
    "need 2 engines on Sunday Lane": "2 engines, report to “Sunday Lane”",
    "need 2 engines to City Park, Gate 2": "2 engines, report to “City Park, Gate 2”",
    "need 2 engines in staging": "2 engines, report to “staging”",
    "requesting 2 mutual aid tenders": "2 tenders",
    "need 2 engines out to cr 200": "2 engines",
    "need a tender for the CR 200 fire": "1 tender",
    "lets get 2 tenders going": "2 tenders",
    "need 2 tenders headed this way": "2 tenders",
    "need 2 4x4 brush trucks": f"2 {BRUSH}s, note “4x4”",
    "neg on the dozer, send 2 tenders": "2 tenders",
    "only need 1 ambulance": "1 ambulance",
    "need 2 engines no wait 3": "3 engines",
    "need 1 tender to the gate make that 2": "2 tenders, report to “the gate”",
    "need a tender at the gate actually two": "2 tenders, report to “the gate”",
    "need an ambulance, he has a cut to the head": "1 ambulance, note “he has a cut to the head”",
    "need an ambulance, burns on both arms": "1 ambulance, note “burns on both arms”",
    "need wildland task force minus 1 tender": (
        "wildland task force of 4 Type 4/5/6 engines, 1 tender and 1 task force leader"
    ),
    "need wildland strike team, no leader": "wildland strike team of 3 Type 4/5/6 engines, no leader",
    "need type 6 engine strike team": "wildland strike team of 3 Type 6 engines and 1 strike team leader",
    "need structural strike team": "structural strike team of 3 Type 1 engines and 1 task force leader",
    "need manpower task force": "manpower task force of 3 manpower crews and 1 task force leader",
    "need heavy structural task force without the aerial": (
        "heavy structural task force of 3 Type 1 engines, 1 tender and 1 strike team leader"
    ),
    "need wildland task force with 1 tender": (
        "wildland task force of 4 Type 4/5/6 engines, 1 tender and 1 task force leader"
    ),
}
QUESTIONS = {
    "need engines": "How many engines?",
    "need -2 engines": "How many engines?",
    "need 2-3 engines": "2 or 3?",
    "need a strike team": "Which strike team?",
    "need tender task force": "Made up how?",
    "need a squad": "Which do you mean by “squad”?",
    "need 2 engines tomorrow": "Reporting at what time?",
    "need a tender at 1431": "mean that they come later?",
    "need a tender at 13:30": "mean that they come later?",
    "need birch": "What do you need from Birch?",
    "need 2 engines and a unicorn": "“a unicorn”",
    "need 2 engines not from cedar": "“not from cedar”",
    "need a tender from Springfield": "“from Springfield”",
    "need a tender to refill 2 brush trucks": "“to refill 2 brush trucks”",
    "need 2 tenders, 2 tenders": "Order 2 tenders?",
    "need 2 tenders now and 2 engines at 0600 tmrw": "all wanted now, or at Jul 5 06:00?",
    "need 2 engines at 18:00 and a tender": "all wanted now, or at 18:00?",
    "need 2 engines asap at 18:00": "all wanted now, or at 18:00?",
    "need an engine at the church an ambulance at the school": "“at the church an ambulance at the school”",
    "need 2 engines for the night shift": "“for the night shift”",
    "need 2 engines for next op period": "“for next op period”",
    "need 2 engines at dark": "“at dark”",
    "need 2 engines at 6": "mean that they come later?",
    "need 2 engines on hold": "“on hold”",
    "need Engine 11 to stay in quarters": "“to stay in quarters”",
    "need Engine 11 to be released": "“to be released”",
    "need Engine 11 to go home": "“to go home”",
    "call engine 11 on tac 2": "Order Birch Engine 11",
    "need 2 type 2 tenders and a type 1": "Type 1 what?",
    "need an engine/tender": "“tender”",
    "need the ambulances at the gate": "How many ambulances?",
    "do we need 2 tenders?": "Order 2 tenders?",
    "might need a dozer later": "“might” and “later”",
    "2 engines on scene": "Order 2 engines",
    "Ladder 21 at the north gate": "Order Cedar Ladder 21",
    "Engine 2, Tender 2": "Order Alder Engine 2 and Alder Tender 2?",
}
REFUSALS = {
    "need 0 engines": "zero",
    "need 10,000 engines": "10,000 is too many",
    "need 500 wildland strike teams": "500 is too many",
    "need type 9 engine": "no Type 9 engine",
    "need engine 99": "no unit “engine 99”",
    "need Birch engine 21": "Birch has no unit “engine 21”",
    "need Alder Engine 1": "already committed",
    "need a unicorn": "“a unicorn”",
    "don't need the tender": "reads as a no",
    "do not send 2 tenders": "reads as a no",
    "need " + "very " * 500 + "big engine": "at most 2,000",
}


@pytest.mark.parametrize(("typed", "read_back"), ORDERS.items())
def test_an_order_is_read_back(fire, typed, read_back):
    assert fire.play(f"ic: {typed}").outcome == "done"
    assert f"Request 1 for CR 200: {read_back}\n" in fire.sent("ic")


@pytest.mark.parametrize(("typed", "shown"), QUESTIONS.items())
def test_what_is_unclear_is_asked_and_orders_nothing(fire, typed, shown):
    assert fire.play(f"ic: {typed}").outcome == "asked"
    assert shown in fire.sent("ic")
    assert len(fire.buttons("ic")) > 1
    assert fire.requests() == []


@pytest.mark.parametrize(("typed", "cause"), REFUSALS.items(), ids=lambda text: text[:40])
def test_a_bad_order_names_its_cause_and_changes_nothing(fire, typed, cause):
    assert fire.play(f"ic: {typed}").outcome == "refused"
    assert cause in fire.sent("ic")
    assert fire.requests() == []


def test_call_signs_alone_may_answer_which_units_dispatch_sent(fire):
    fire.play("ic: Engine 2, Tender 2\nic taps Dispatch already sent it")

    assert fire.requests() == []
    assert [fire.status("Engine 2"), fire.status("Tender 2")] == ["assigned", "assigned"]


@pytest.mark.parametrize(
    ("typed", "left"),
    [
        ("cancel the dozer", [2, 0]),
        ("scratch the dozer", [2, 0]),
        ("cancel that", [2, 0]),
        ("cancel 1 brush truck", [1, 1]),
        ("stand down birch", [1, 1]),
        ("cancel brush 11", [1, 1]),
        ("cancel all", [0, 0]),
        ("actually 3", [2, 3]),
        ("cancel the dozer?", [2, 1]),
        ("don't cancel the dozer", [2, 1]),
        ("cancel", [2, 1]),
        ("cancel request 9", [2, 1]),
        ("cancel 1", [2, 1]),
        ("neg on the dozer, send 2 tenders", [2, 0, 2]),
        ("cancel one", [2, 1]),
        ("cancel 1\nic taps All of request 1", [0, 1]),
        ("cancel 1\nic taps 1 engine of request 1", [1, 1]),
        ("need tenders\nic: cancel that", [2, 1]),
        ("need tenders\nic: scratch that\nic: cancel that", [2, 0]),
        ("need tenders\nic: make that 3", [2, 1, 3]),
        ("need tenders\nic: need an aerial\nic: make that 2", [2, 1, 2]),
        ("need 2 squads\nic: make that 3\nic taps ambulances", [2, 1, 3]),
        ("board\nic says: we need 2 tenders\nic: make that 3", [2, 1]),
        ("board\nic says: we need 2 tenders\nic: make that 3\nic taps Order it", [2, 1, 3]),
        ("only need 1 brush truck", [1, 1]),
        ("just need 1 brush truck", [1, 1]),
        ("send the dozer to the north gate", [2, 1]),
        ("need wildland strike team\nic: cancel strike team 1", [2, 1, 0]),
        ("need wildland strike team\nic: send the strike team to the gate", [2, 1, 4]),
    ],
)
def test_cancellations_and_corrections(fire, typed, left):
    fire.play(f"ic: need 2 brush trucks\nbirch taps Accept\nic: need a dozer\nic: {typed}")

    assert [len(request.live_places) for request in fire.state.incidents[1].requests] == left


ANSWERS = {
    "accepted": "Yes!|on it, 15 min out|ACCEPT with 4 eta 20|we can send brush 11|no problem|b11 enrt w 3|👍|"
    "yes in 10|copy enroute|10-4 enroute|yes sir",
    "declined": "we can't|cant no crew|no|nope sorry|decline - pump is out|we'll pass|unable at this time|"
    "sorry no|no sir|cant make it|nobody available|dont have a driver|brush truck is down|sorry but we cant",
    "pending": "10-4|copy|ok|not sure yet|accept?|yes if you still need it|no, we can go|who is asking?|"
    "where is it? cant find cr 200|cant hear you|dont have the address|trees are down on 183|"
    "is it past the pass|nobody told me|decline?|no crew?",
}


@pytest.mark.parametrize(
    ("typed", "result"), [(typed, result) for result, lines in ANSWERS.items() for typed in lines.split("|")]
)
def test_answers(fire, typed, result):
    fire.play(f"ic: need 1 brush truck\nbirch: {typed}")

    assert fire.offers()[0] == ("Brush 11", result)
    assert ("Accept" in fire.buttons("birch")) == (result == "pending")


@pytest.mark.parametrize(
    "where",
    [
        "at 30.59 -97.39",
        "30.59, -97.39",
        "at 30°35'24\"N 97°23'24\"W",
        "at https://www.google.com/maps/@30.59,-97.39,15z",
        "at https://maps.apple.com/?ll=30.59,-97.39",
    ],
)
def test_a_pasted_position_places_the_incident(county, where):
    county.play(f"ic: activate CR 200, grass, {where}")

    assert county.json["incidents"][0]["position"] == {"lat": 30.59, "lon": -97.39}
