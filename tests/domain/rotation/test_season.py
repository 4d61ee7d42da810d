"""A season of outside orders, checked after each against the policy written out a second time."""

import random

import pytest

from domain.queries import rotation_lists
from tests.playing import Game, example_of

NUMBERS = {True: "SHU-{}", False: "LAC-{}"}


class Book:
    """The lists as a dispatcher would keep them on paper."""

    def __init__(self, plan):
        self.lists = {
            f"type {number} engine": list(
                dict.fromkeys(u.agency for u in plan.units if u.type == number and u.kind == "engine")
            )
            for number in (1, 3)
        }
        self.lists["STEN"] = ["Birch", "Elm", "Maple"]
        self.lists["DIVS"] = ["birch-leader", "elm-leader"]

    def to_bottom(self, name, member):
        self.lists[name].remove(member)
        self.lists[name].append(member)


def play_order(game, book, chance, serial, tally):
    name = chance.choice(["type 1 engine", "type 3 engine"] * 2 + ["STEN", "DIVS"])
    wanted = chance.randint(1, 5) if "engine" in name else 1
    paid, order = chance.random() < 0.6, list(book.lists[name])
    away = chance.choice(order) if "engine" in name and chance.random() < 0.3 else None
    cut_off = chance.choice(order) if "engine" in name and chance.random() < 0.2 else None
    if away:
        game.play(f"{away.lower()}: take us off the {name} list")
    if cut_off:
        game.play(f"{cut_off.lower()} is unreachable")
    in_turn = [member for member in order if member not in (away, cut_off)]
    game.play(
        f"dispatch: outside order {NUMBERS[paid].format(serial)} E-1 to Far: {wanted} {name}, 1 hour travel"
    )
    request = game.state.incidents[serial].requests[0]

    def member(offer):
        return offer.resource.name if name == "DIVS" else offer.resource.agency

    while request.pending_offers:
        asked = [member(offer) for offer in request.offers if member(offer) != cut_off]
        assert asked == in_turn[: len(asked)]
        first = member(request.pending_offers[0])
        does = chance.choices(["accept", "decline", "silence", "cancel"], [55, 30, 10, 5])[0]
        tally[does, paid] = tally.get((does, paid), 0) + 1
        moved = [first] if does == "accept" or (does == "decline" and paid) else []
        if does == "silence":
            moved = [member(offer) for offer in request.pending_offers] if paid else []
            game.play("wait 5m")
        elif does == "cancel":
            game.play(f"dispatch: incident {serial} cancel the rest of request 1")
        else:
            game.play(f"{first.lower()}: {does}")
        for each in moved:
            book.to_bottom(name, each)

    game.play(f"dispatch: close incident {serial}")
    if away:
        game.play(f"{away.lower()}: put us back on the {name} list")
    if cut_off:
        game.play(f"{cut_off.lower()} is reachable")
    game.play("wait 21h")


@pytest.mark.slow
def test_two_hundred_orders_keep_every_list_as_the_policy_demands():
    chance, tally = random.Random(2026), {}
    with Game(folder=example_of("monterey"), start="at 2026-05-01 08:00") as game:
        book, game.opens_files = Book(game.state.plan), False
        for serial in range(1, 201):
            play_order(game, book, chance, serial, tally)
            if serial % 40 == 0:
                game.play("restart")
            county = game.state
            kept = {
                name: rotation_lists.in_order(county, name, rotation_lists.lists(county)[name])
                for name in book.lists
            }
            assert kept == book.lists, f"after order {serial}"
            for name in ("type 1 engine", "type 3 engine"):
                assert {*county.rotations[name].on_deck} == {*book.lists[name][:5]}

        assert book.lists.items() <= game.json["rotations"].items()
    assert len(tally) == 8
    assert min(tally.values()) >= 5
