"""Each story is a drill in the example county, named after the rule that it shows."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
STORIES = sorted([*ROOT.glob("tests/stories/**/*.drill"), *ROOT.glob("docs/drills/*.drill")])


@pytest.mark.parametrize("story", STORIES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_story(county, story):
    script = story.read_text(encoding="utf-8")
    assert "\nexpect " in script

    county.play(script)
