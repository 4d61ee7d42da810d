import pytest

from tests.handlers.documents.making import FIRE
from tests.playing import Game


@pytest.fixture(scope="package")
def closed():
    """A whole incident, for tests that only read it."""
    with Game() as game:
        game.play(FIRE)
        yield game
