"""A duty officer's evening with three incidents at once. `pytest -s` lists what was sent to them."""

EVENING = """
    ic: activate Mill Road, 40 acres of grass, staging High school
    maple: activate Oak Barn, barn fully involved, staging the lane
    elm: activate CR 200, tanker rollover, staging the church
    duty: acknowledge all
    ic: Engine 1, Brush 1 dispatched
    maple: Engine 81 dispatched
    ic: need wildland strike team
    birch taps Decline
    maple: need 2 tenders
    sycamore taps Accept
    elm: need a dozer
    wait 5m
    duty: incidents
    duty: Hawthorn accepts Brush 51
    duty: Mill Road: set staging Feed store
    ic says: wind is picking up
    sycamore: Tender 101 on scene
    wait 5m
    elm: close
    maple: close
    ic: close
"""


def test_the_duty_officer_is_sent_what_is_needed_and_little_else(county):
    county.play(EVENING)

    sent = [
        shown.card.title
        for played in county.drill.played
        for shown in played.shown
        if shown.to == "duty" and not (shown.edit or shown.quiet)
    ]
    print("", *sent, len(sent), sep="\n")
    assert sum(title.startswith("Mutual aid activated") for title in sent) == 3
    assert "Birch declined Brush 11 for Mill Road request 1" in sent
    assert "CR 200 request 1: unable to fill 1 dozer" in sent
    assert sum(title.startswith("No answer") for title in sent) == 5
    assert len(sent) <= 12
