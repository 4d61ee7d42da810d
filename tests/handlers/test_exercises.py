"""An exercise on the county's real chat: marked everywhere, and with no effect on what is real."""

import pytest

PLAY = """
    ic: activate drill Mill Road, barn fire
    duty taps Acknowledge
    ic: need 2 brush trucks and a dozer
    ic taps Decline
    birch taps Accept
    birch taps En route
    ic says: second floor is involved
    wait 6m
    ic: need tenders
    ic taps 1
    ic: log
    ic: close
"""


def test_every_message_of_an_exercise_is_marked(county):
    shown = [message for line in PLAY.strip().splitlines() for message in county.play(line).shown]

    assert len(shown) > 30
    assert [message.text for message in shown if not message.text.startswith("DRILL · ")] == []


def test_an_exercise_leaves_real_availability_alone(county):
    before = county.json["units"]
    county.play("""
        ic: activate drill Mill Road
        ic: need Brush 11 and Engine 21
        birch taps Accept
        cedar: Engine 21 out of service
        cedar taps Only in DRILL Mill Road
    """)

    assert county.json["units"] == before
    assert county.json["incidents"][0]["exercise"] is True


def test_a_real_order_takes_a_unit_that_an_exercise_holds(county):
    county.play("""
        ic: activate drill Mill Road
        ic: need Brush 11
        birch taps Accept
        cedar: activate Oak Lane
        cedar: need Brush 11
        expect birch sees This is REAL
        birch taps Accept
    """)

    assert county.offers(incident=2) == [("Brush 11", "accepted")]
    assert county.status("Brush 11") == "assigned"


def test_a_real_breakdown_during_an_exercise_is_real(county):
    county.play("ic: activate drill Mill Road\nic: Engine 2 oos\nic taps Real\nic: close")

    assert county.status("Engine 2") == "out_of_service"


@pytest.mark.parametrize("name", ["drill rig fire", "Drill Road"])
def test_a_fire_at_a_drill_rig_is_no_exercise(county, name):
    county.play(f"ic: activate {name}")

    assert (county.state.incidents[1].name, county.state.incidents[1].exercise) == (name, False)
