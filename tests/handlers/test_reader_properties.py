import sys
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from domain.model.request import Item, Order
from domain.model.resources import OVERHEAD, Need
from domain.model.values import Refused
from handlers.dialogue.registry import MAIN_VERBS
from handlers.language.lexicon import lexicon_for
from handlers.language.scanner import Scanner, Unclear
from handlers.messages.inbound import Source, Typed
from handlers.messages.wording import order_words
from handlers.subjects.ordering.grammar.order import read_order
from handlers.subjects.ordering.grammar.package_expansion import orders_from
from handlers.typed_lines import LONGEST_COMMAND
from tests.playing import Game, example_plan

PLAN = example_plan()
NOW = datetime(2026, 7, 4, 19, tzinfo=UTC)
WORDS = [
    *MAIN_VERBS,
    *PLAN.words,
    *PLAN.packages,
    *PLAN.agencies,
    *(unit.name for unit in PLAN.units),
    *'need accept decline 0 1 2 3 6 11 99 0600 13:30 type x and , ? - / " # of with'.split(),
    *"without from to at as for leader in level".split(),
    *"no not another total more request eta tmrw station enroute staged 30.5 -97.8 2nd t3".split(),
    *"ic birch officer dispatched busy available all but jul feb 30 ٣ ² ( ) 2026-02-30".split(),
]
LINES = st.lists(st.sampled_from(WORDS) | st.text(max_size=4), max_size=9).map(" ".join) | st.text(
    max_size=80
)
SEEDED = {"derandomize": True, "deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}


def read(line):
    scan = Scanner(line, lexicon_for(PLAN))
    reading = read_order(scan, NOW)
    return reading, orders_from(scan, reading, None, str)


@settings(max_examples=30, **SEEDED)
@given(st.lists(st.tuples(st.sampled_from(["ic", "birch", "duty", "admin", "visitor"]), LINES), min_size=10))
@example([("ic", "need \ud800 \x00 \ufdd0" + "0" * 32 + "\ufdd1"), ("ic", "need " + "9" * 1900 + " engines")])
def test_no_text_crashes_the_reader(lines):
    with Game() as game:
        game.play("ic: activate CR 200\nic: need 2 brush trucks")
        for number, (name, line) in enumerate(lines):
            typed = Typed(str(number), Source("drill", name), line, addressed=number % 4 > 0)

            # A drill's engine lets any fault through, where the live one would contain it.
            assert game.drill.engine.receive(typed).outcome in ("done", "asked", "refused", "logged")


def calls_to_read(line):
    """Counts work rather than timing it, so that a slow machine cannot fail the test."""
    calls = 0

    def count(*_):
        nonlocal calls
        calls += 1

    sys.setprofile(count)
    try:
        with suppress(Refused, Unclear):
            read(line)
    finally:
        sys.setprofile(None)
    return calls


@settings(max_examples=25, **SEEDED)
@given(st.lists(st.sampled_from(WORDS), min_size=1, max_size=3).map(" ".join))
@example("to x")
@example("no")
@example("1 engine")
@example("for and")
@example("call at")
def test_reading_grows_no_faster_than_the_line(piece):
    read("need 1 engine")
    short, long = (
        ("need 1 tender " + f"{piece} " * 2000)[:size] for size in (LONGEST_COMMAND // 4, LONGEST_COMMAND)
    )

    assert calls_to_read(long) < 6 * calls_to_read(short) + 2000


def needs():
    def typed(kind):
        known = PLAN.kinds[kind].types
        types = st.sets(st.sampled_from(known), max_size=3).map(sorted).map(tuple) if known else st.just(())
        return st.builds(
            Need, kind=st.just(kind), types=types, agency=st.none() | st.sampled_from(PLAN.fire_agencies)
        )

    return st.one_of(
        st.sampled_from(list(PLAN.kinds)).flatmap(typed),
        st.sampled_from([Need(kind=OVERHEAD, position=code) for code in PLAN.positions]),
        st.sampled_from([Need.of(unit.resource) for unit in PLAN.units]),
    )


@st.composite
def orders(draw):
    wanted = draw(st.lists(needs(), min_size=1, max_size=4, unique=True))
    later = draw(st.none() | st.integers(1, 20_000).map(lambda minutes: NOW + timedelta(minutes=minutes)))
    free_text = st.just("") | LINES.map(
        lambda line: " ".join(line.translate(dict.fromkeys(map(ord, '"“”„'))).split())
    )
    return Order(
        items=tuple(Item(need=need, count=1 if need.unit else draw(st.integers(1, 12))) for need in wanted),
        package=draw(st.none() | st.sampled_from(list(PLAN.packages))),
        mode="planned" if later else draw(st.sampled_from(["immediate", "initial_attack"])),
        report_at=later,
        report_to=draw(free_text),
        note=draw(free_text),
        closest=draw(st.booleans()),
        side=draw(st.sampled_from(["", "east", "west"])),
    )


@settings(max_examples=400, **SEEDED)
@given(orders())
def test_every_read_back_typed_in_again_is_the_same_order(order):
    reading, again = read(f"need {order_words(PLAN, order)}")

    assert (reading.unknown, reading.is_question, again) == ([], False, [order])


@pytest.mark.parametrize("package", [name for name, each in PLAN.packages.items() if name != each.family])
def test_a_packages_own_read_back_is_the_same_order(package):
    (order,) = read(f"need {package}")[1]

    assert read(f"need {order_words(PLAN, order)}")[1] == [order]
