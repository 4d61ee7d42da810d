"""Each story is a drill in the example county, named after the rule that it shows."""

from pathlib import Path

import pytest

from tests.playing import Game

ROOT = Path(__file__).parent.parent
STORIES = sorted([*ROOT.glob("tests/stories/**/*.drill"), *ROOT.glob("docs/drills/**/*.drill")])


@pytest.mark.parametrize("story", STORIES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_story(story):
    script = story.read_text(encoding="utf-8")
    assert "\nexpect " in script

    with Game.for_story(story) as game:
        game.play(script)
        assert game.lines_in_buttons() == []
