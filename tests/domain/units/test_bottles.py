"""The bottles that a crew is called back with are decided once, and replayed as they were stored."""

import pytest

from domain.events.ordering import Filled
from domain.events.units import Attached
from domain.model.county import County
from storage.db import journal
from tests.playing import Game, example_plan

SENDINGS = ["ic: Brush 11 dispatched", "ic: need Brush 11\nbirch: accept"]


def live_and_replayed(sending, hours, away, *, unrecorded=False):
    plan = example_plan()
    with Game(
        plan.model_copy(update={"scene": plan.scene.model_copy(update={"shift_hours": hours})})
    ) as game:
        game.play(f"ic: activate CR 200\n{sending}\nbirch: Brush 11 on scene\nbirch: Brush 11 bottle")
        game.play(f"ic: release Brush 11\nwait {away}\n{sending}")
        replayed = County()
        with game.database.reading() as connection:
            for entry in journal.entries(connection):
                event = entry.event
                if unrecorded and isinstance(event, Attached | Filled):
                    event = type(event).model_validate_json(event.model_dump_json(exclude={"bottles"}))
                event.apply(replayed, entry.at)
        return [county.incidents[1].active_assignments[0].bottles for county in (game.state, replayed)]


@pytest.mark.parametrize("sending", SENDINGS)
@pytest.mark.parametrize(("hours", "away", "bottles"), [(12, "11h", 1), (2, "3h", 0), (24, "13h", 1)])
def test_the_plans_shift_decides_and_the_journal_keeps_it(sending, hours, away, bottles):
    assert live_and_replayed(sending, hours, away) == [bottles, bottles]


@pytest.mark.parametrize("sending", SENDINGS)
@pytest.mark.parametrize(("hours", "away", "bottles"), [(2, "11h", 1), (24, "12h", 0)])
def test_an_entry_with_no_count_means_twelve_hours_whatever_the_plan(sending, hours, away, bottles):
    assert live_and_replayed(sending, hours, away, unrecorded=True)[1] == bottles
