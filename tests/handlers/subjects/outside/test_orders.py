"""Outside orders that wait on a tap."""

from datetime import timedelta

import pytest

from handlers.messages.inbound import Source, Typed
from handlers.messages.rooms import DRILL
from tests.playing import Game, example_of


@pytest.fixture
def game():
    with Game.after(
        "dispatch: outside order LPF-1 O-1 to Ventura: 1 STEN, 1 hours travel", example_of("monterey")
    ) as game:
        yield game


def test_an_old_order_that_also_changes_its_incident_is_held_as_an_order(game):
    line = "outside order LPF-1 O-2 to Ventura: 1 STEN, 3 hours travel"
    typed_at = game.drill.now - timedelta(hours=2)
    game.drill.engine.receive(Typed(line, Source(DRILL, "dispatch", message="2"), line, True, typed_at))
    game.drill.phones.deliver_all(game.drill.outbox)
    assert len(game.json["incidents"][0]["requests"]) == 1
    game.play("dispatch taps Order it now")
    assert len(game.json["incidents"][0]["requests"]) == 2


def test_a_listed_assembly_point_is_set_with_a_tap(game):
    name, place = next(iter(game.drill.engine.county.plan.outside.assembly_points.items()))
    game.play(f"dispatch taps Give the place\ndispatch taps {name}")
    assert game.json["incidents"][0]["details"]["staging"] == place
