"""Instances that share a database, when a clock is wrong or is set."""

import time
from contextlib import ExitStack, closing
from datetime import UTC, datetime, timedelta

import pytest

from bot.engine.clock_jumps import ClockJumps
from bot.engine.core import Engine
from domain.events.outages import ClockJumped
from handlers.messages.rooms import Reach
from storage.db import database, journal, leases
from storage.db.database import Database


class Instance:
    def __init__(self, opened):
        self.ahead = 0
        self.engine = Engine(opened, Reach(()), self.now, jumps=ClockJumps(lambda: time.time() + self.ahead))

    def now(self):
        return datetime.now(UTC) + timedelta(seconds=self.ahead)

    def beat(self):
        with self.engine.writing() as tx:
            leases.mark(tx.connection, leases.ALIVE, tx.now)

    def jumps(self):
        with self.engine.reading() as tx:
            events = (entry.event for entry in journal.entries(tx.connection))
            return [round(event.by.total_seconds()) for event in events if isinstance(event, ClockJumped)]


@pytest.fixture
def pair(url):
    with ExitStack() as stack:
        first, second = (Instance(stack.enter_context(closing(Database(url)))) for _ in range(2))
        first.beat()
        yield first, second


@pytest.mark.parametrize("seconds", [3600, -3600])
def test_a_jump_that_both_see_is_recorded_once(pair, seconds):
    first, second = pair
    first.ahead = second.ahead = seconds

    for instance in (second, first, second):
        with instance.engine.writing():
            pass

    assert first.jumps() == [seconds]


def test_an_instance_that_slept_while_the_other_ran_moves_no_deadline(pair):
    awake, asleep = pair
    awake.engine = Engine(awake.engine.database, Reach(()), awake.now)
    awake.ahead = asleep.ahead = 3600
    awake.beat()

    asleep.beat()

    assert awake.jumps() == []


def test_an_instance_with_a_wrong_clock_goes_by_the_servers(postgres, monkeypatch):
    class Wrong(datetime):
        @classmethod
        def now(cls, tz=None):
            return super().now(tz) + timedelta(hours=3)

    monkeypatch.setattr(database, "datetime", Wrong)
    with closing(Database(postgres.new_url())) as shared, closing(Database("sqlite://")) as local:
        assert abs(shared.now() - datetime.now(UTC)) < timedelta(minutes=1)
        assert local.now() - datetime.now(UTC) > timedelta(hours=2)
