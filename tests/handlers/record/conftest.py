import pytest

from tests.handlers.record.reading import FIRE
from tests.playing import Game


@pytest.fixture(scope="package")
def closed():
    """A whole incident, for tests that only read it."""
    with Game() as game:
        game.play(FIRE)
        yield game
