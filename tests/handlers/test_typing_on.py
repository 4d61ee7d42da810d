"""People type where they could tap, and put two things in one line. Model-written and model-labelled."""

import pytest


@pytest.mark.parametrize(
    ("first", "then", "read_back"),
    [
        ("need tenders", "3", "3 tenders"),
        ("need tenders", "Three", "3 tenders"),
        ("need tenders to gate 1", "8", "8 tenders, report to “gate 1”"),
        ("need a strike team", "wildland", "wildland strike team of"),
        ("need 2 squads", "ambulance", "2 ambulances"),
        ("do we need 2 tenders?", "yes", "2 tenders"),
    ],
)
def test_a_question_can_be_answered_in_words(fire, first, then, read_back):
    fire.play(f"ic: {first}\nic: {then}")

    assert f"Request 1 for CR 200: {read_back}" in fire.sent("ic")
    assert fire.state.conversations.waiting == {}


@pytest.mark.parametrize("words", ["never mind", "nvm", "no"])
def test_a_question_can_be_dropped_in_words(fire, words):
    fire.play(f"ic: need tenders\nic: {words}")

    assert (fire.requests(), fire.state.conversations.waiting) == ([], {})


@pytest.mark.parametrize(
    "script",
    [
        "ic: need a strike team\nic: yes",
        "ic: need a task force\nic: task force",
        "ic says: we need 2 tenders\nic says: yes",
        "ic: do we need 2 tenders?\nwait 6m\nic: yes",
    ],
)
def test_a_word_that_chooses_nothing_for_certain_orders_nothing(fire, script):
    fire.play(script)

    assert fire.requests() == []


def test_yes_with_both_a_question_and_an_offer_open_does_neither(fire):
    fire.play("ic: need a tender\nic: do we need a dozer?\nic: yes")

    assert "could answer my question or your offer" in fire.sent("ic")
    assert (len(fire.requests()), fire.offers()) == (1, [("Tender 2", "pending")])


def test_an_order_typed_again_ends_its_question(fire):
    fire.play("""
        ic: need ambulances
        ic: need dozers
        ic: need 2 ambulances
        expect ic sees Nothing was ordered for “need ambulances”
        wait 2m
        expect duty sees They typed: need dozers
        expect duty does not see They typed: need ambulances
    """)


def test_now_and_later_in_one_line_become_two_requests(fire):
    fire.play("ic: need 2 tenders now and 2 engines at 0600 tmrw\nic taps Part now")

    assert [(r["mode"], r["slots"][0]["kind"]) for r in fire.requests()] == [
        ("immediate", "tender"),
        ("planned", "engine"),
    ]


def test_tonight_offers_hours_that_are_still_to_come(fire):
    fire.play("ic: need 2 engines tonight")

    assert fire.buttons("ic") == ["tonight 18:00", "tonight 20:00", "tonight 22:00", "Never mind"]


def test_a_doubted_place_can_be_kept_with_a_tap(fire):
    fire.play("ic: need 2 engines to Camp Maybe\nic taps Order now, to that place")

    assert "2 engines, report to “Camp Maybe”" in fire.sent("ic")


@pytest.mark.parametrize(
    "script",
    [
        "ic: set mission hold the road, need 2 tenders",
        "ic taps Add details\nic: send 2 tenders",
    ],
)
def test_an_order_inside_another_command_is_offered(fire, script):
    fire.play(script)

    assert "NOT ORDERED YET. The rest is recorded. Order 2 tenders?" in fire.sent("ic")
    assert not list(fire.state.open_requests())
    fire.play("ic taps Order it")
    assert len(list(fire.state.open_requests())) == 1


def test_a_crews_order_inside_a_report_is_not_lost_in_silence(fire):
    fire.play("ic: need Brush 11\nbirch taps Accept\nbirch: Brush 11 on scene, need a tender")

    assert "NOT ORDERED: “need a tender”" in fire.sent("birch")


@pytest.mark.parametrize(
    ("script", "incident"),
    [
        ("duty: need a tender for CR 200", 1),
        ("duty: need a tender on incident 2", 2),
        ("cedar: need a tender to Mill Road", 2),
        ("ic: activate Oak Lane\nic: need a tender on incident 1", 1),
        ("ic: activate Oak Lane\nic: need a tender for CR 200\nic taps 1: CR 200", 1),
        ("ic: activate Oak Lane\nic: need a tender to CR 200\nic taps 3: Oak Lane", 3),
    ],
)
def test_an_order_goes_to_the_incident_that_it_names(fire, script, incident):
    fire.play(f"cedar: activate Mill Road\n{script}")

    assert [each.number for each, _ in fire.state.open_requests()] == [incident]


@pytest.mark.parametrize(
    ("script", "still_open"),
    [("close incident 2", [1]), ("close cr 200", [1, 2]), ("close cr 200\nduty taps Close it", [2])],
)
def test_closing_by_name_is_asked_about_because_roads_are_closed_too(fire, script, still_open):
    fire.play(f"cedar: activate Mill Road\nduty: {script}")

    assert [incident.number for incident in fire.state.open_incidents] == still_open


@pytest.mark.parametrize("name", ["Mission Hills", "Channel Road", "Contact Creek", "Stage Coach Trail"])
def test_a_name_that_begins_like_a_field_is_kept(county, name):
    county.play(f"ic: activate {name}, 5 acres, mission hold the road")

    assert county.state.incidents[1].name == name
    assert {*county.state.incidents[1].details} == {"size_up", "mission"}


def test_activate_with_a_question_mark_opens_nothing(county):
    assert county.play("ic: activate?").outcome == "asked"
    assert county.state.incidents == {}


@pytest.mark.parametrize(
    ("script", "results"),
    [
        ("decline the tender", ["pending", "declined"]),
        ("no driver for the tender", ["pending", "pending"]),
        ("no driver for the tender\nbirch taps Decline only Tender 11", ["pending", "declined"]),
        ("no driver for the tender\nbirch taps Decline all", ["declined", "declined"]),
        ("decline engine 11 is our only crew", ["pending", "pending"]),
        ("decline no crew", ["declined", "declined"]),
    ],
)
def test_a_decline_of_part_leaves_the_rest_open(fire, script, results):
    fire.play(f"ic: need Engine 11 and Tender 11\nbirch: {script}")

    assert fire.offers()[:2] == list(zip(["Engine 11", "Tender 11"], results, strict=True))


def test_a_reason_that_begins_with_the_unit_is_kept_whole(fire):
    fire.play("ic: need Engine 11\nbirch: decline engine 11 is our only crew")

    assert fire.requests()[0]["offers"][0]["reason"] == "engine 11 is our only crew"


@pytest.mark.parametrize("joint", [",", " and", ""])
def test_two_answers_in_one_line_are_both_recorded(fire, joint):
    fire.play(f"ic: need Engine 11 and Engine 21\nduty: birch declines no crew{joint} cedar accepts")

    assert fire.offers()[:2] == [("Engine 11", "declined"), ("Engine 21", "accepted")]
    assert fire.requests()[0]["offers"][0]["reason"] == "no crew"


def test_the_questions_after_a_tap_can_be_answered_in_words(fire):
    fire.play("""
        ic: need Engine 11 and Engine 21
        cedar taps Decline
        cedar: no crew
        birch taps Accept
        birch: 20
        birch: 4
        ic: roster
        expect ic sees Birch Engine 11: Type 1, crew 4, ETA 14:20
    """)

    assert fire.requests()[0]["offers"][1]["reason"] == "no crew"


@pytest.mark.parametrize("line", ["decline driver got called to work", "cant make it, no driver"])
def test_whoever_accepted_can_back_out_in_words(fire, line):
    fire.play(f"ic: need Engine 11\nbirch taps Accept\nbirch: {line}")

    assert fire.status("Engine 11") == "available"
    assert fire.requests()[0]["offers"][0]["reason"] == line.removeprefix("decline ")
    assert fire.offers()[-1][1] == "pending"


@pytest.mark.parametrize(
    ("typed", "outcome", "brush", "engine"),
    [
        ("brush 21 enroute, engine 21 oos", "done", "enroute", "out_of_service"),
        ("brush 21 enroute and engine 21 is busy", "done", "enroute", "busy"),
        ("engine 21 was oos now back in service", "asked", "assigned", "available"),
        ("brush 21 oos pump but still responding", "asked", "assigned", "available"),
        ("engine 21 out of service tomorrow", "asked", "assigned", "available"),
        ("engine 21 oos at 1800", "asked", "assigned", "available"),
        ("oos hydrant at main", "asked", "assigned", "available"),
        ("brush 21 on scene in 5 min", "done", "assigned", "available"),
        ("brush 21 enroute in 5", "asked", "assigned", "available"),
        ("engine 21 oos, back in service friday", "done", "assigned", "out_of_service"),
        ("brush 21 on scene, staging at the school", "done", "on_scene", "available"),
    ],
)
def test_a_status_is_recorded_only_as_it_is_now(fire, typed, outcome, brush, engine):
    played = fire.play(f"ic: need Brush 21\ncedar taps Accept\ncedar: {typed}")

    assert (played.outcome, fire.status("Brush 21"), fire.status("Engine 21")) == (outcome, brush, engine)


def test_an_agency_is_not_told_of_others_when_nobody_is_left(fire):
    fire.play("ic: need a dozer\nwait 5m")

    assert "You can still accept" in fire.sent("sycamore")
    assert "Others are being asked" not in fire.sent("sycamore")


@pytest.mark.parametrize("typed", ["accept with 4 eta 20", "we'll take it w 4, 20 min"])
def test_crew_and_eta_typed_after_the_tap_are_kept(fire, typed):
    fire.play(f"ic: need Engine 11\nbirch taps Accept\nbirch: {typed}\nic: roster")

    assert "Birch Engine 11: Type 1, crew 4, ETA 14:20" in fire.sent("ic")
