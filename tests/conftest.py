import gc
import logging

import pytest

from tests.playing import Game

gc.set_threshold(50_000)  # At the usual 700, collecting takes a sixth of the suite's time.


def pytest_addoption(parser):
    parser.addoption("--on-postgres", action="store_true", help="Play drills and live tests on PostgreSQL.")


def pytest_itemcollected(item):
    """With the fakes, `toneout` starts a process, which costs as much as dozens of other tests."""
    if {"toneout", "fakes"} <= {*item.fixturenames}:
        item.add_marker("slow")


@pytest.fixture(autouse=True)
def postgres_url(request, monkeypatch):
    """With --on-postgres, makes an empty database there. Otherwise None."""
    if not request.config.getoption("--on-postgres") or request.node.get_closest_marker("sqlite"):
        return None
    new_url = request.getfixturevalue("postgres").new_url
    monkeypatch.setattr(Game, "new_url", staticmethod(new_url))
    return new_url


@pytest.fixture(autouse=True)
def usual_log_level():
    """A command that is run in this process raises it for whichever test comes next."""
    logging.getLogger("bot").setLevel(logging.NOTSET)


@pytest.fixture
def county():
    """The example county, with nothing going on."""
    with Game.after("") as game:
        yield game


@pytest.fixture
def fire():
    """The example county, with `ic` in command of CR 200 in Alder and its first alarm recorded."""
    script = """
        ic: activate CR 200, 40 acres of grass, staging High school
        duty taps Acknowledge
        ic: Engine 1, Brush 1 dispatched
    """
    with Game.after(script) as game:
        yield game
