"""What a county names in its own plan outranks a preset's word."""

import pytest

from storage.plans.rules import preset_rules


@pytest.mark.parametrize(
    ("word", "own"),
    [
        (
            "brush task force",
            {"packages": {"brush task force": {"family": "task force", "parts": [{"kind": "engine"}]}}},
        ),
        ("quint", {"kinds": {"quint": {"label": "quint"}}}),
        ("bc", {"positions": {"BC": "Battalion chief"}}),
    ],
)
def test_the_presets_word_gives_way(word, own):
    assert word in preset_rules("williamson").words
    assert word not in preset_rules("williamson", own).words


def test_the_countys_own_word_stays():
    own = {"kinds": {"quint": {"label": "quint"}}, "words": {"quint": "engine"}}
    assert preset_rules("williamson", own).words["quint"] == "engine"
