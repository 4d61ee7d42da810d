"""Sixty units, on a phone."""

import pytest

from bot.platforms.slack import render
from domain.model.plan import Plan, Unit
from tests.playing import Game, example_plan

DIVISIONS = ["division A", "division B", "division C", "division D", "roof", "ventilation group"]


def large_incident():
    plan = example_plan()
    more = [
        Unit(agency=a, station="1", name=f"Engine {n}0{n}", kind="engine", type=1, crew=4)
        for a in plan.fire_agencies
        for n in (2, 3)
    ]
    plan = Plan.model_validate(plan.model_dump() | {"units": (*plan.units, *more)})
    game, units = Game(plan), [unit.resource.label for unit in plan.units][-60:]
    game.play("ic: activate Mill Street, warehouse, cp north lot, staging the fairgrounds, channel Control 3")
    game.play(f"duty taps Acknowledge\nic: {', '.join(units)} dispatched")
    for number, division in enumerate(DIVISIONS):
        game.play(f"ic: assign {', '.join(units[number * 7 : number * 7 + 7])} to {division}")
    game.play(f"duty: {', '.join(units[42:52])} staged\nduty: {', '.join(units[52:55])} rehab\nic: par")
    return game, units


@pytest.mark.parametrize("typed", ["board", "par?", "org"])
def test_it_names_every_unit_in_one_message_of_few_lines(typed):
    game, units = large_incident()
    with game:
        (card,) = (
            shown.card for shown in game.play(f"ic: {typed}").shown if shown.to == "ic" and not shown.edit
        )

    assert len(render.pages(card)) == 1
    assert len(card.text.splitlines()) <= 32
    assert all(label.partition(" ")[2] in card.text for label in units)


def test_the_commanders_buttons_tell_apart_units_that_share_a_call_sign():
    game, units = large_incident()
    with game:
        game.play(f"ic: {', '.join(units[:56])} has par\nic: par?")

        assert len({*game.buttons("ic")}) == 4
