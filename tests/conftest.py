import pytest

from tests.playing import Game


@pytest.fixture
def county():
    """The example county, with nothing going on."""
    with Game() as game:
        yield game


@pytest.fixture
def fire(county):
    """The example county, with `ic` in command of CR 200 in Alder and its first alarm recorded."""
    county.play("""
        ic: activate CR 200, 40 acres of grass, staging High school
        duty taps Acknowledge
        ic: Engine 1, Brush 1 dispatched
    """)
    return county
