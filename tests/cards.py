"""Every kind of card, as Slack blocks: `python -m tests.cards FOLDER` writes one JSON file for each group."""

import json
import sys
from pathlib import Path

from bot.platforms.slack import render
from tests.playing import Game

ROOT = Path(__file__).parent.parent


def every_card():
    """One of each shape, from all the stories."""
    cards = {}
    for story in sorted([*ROOT.glob("docs/drills/**/*.drill"), *ROOT.glob("tests/stories/**/*.drill")]):
        with Game.for_story(story) as game:
            game.play(story.read_text(encoding="utf-8"))
            for played in game.drill.played:
                for shown in played.shown:
                    cards.setdefault(_shape(shown.card, game), shown.card)
    return list(cards.values())


def _shape(card, game):
    plan = game.drill.plan
    names = {word for name in (*plan.agencies, *game.state.people) for word in name.lower().split()}
    words = (word.strip(".,:()?") for word in card.title.split())
    return tuple(word for word in words if word.isalpha() and word.islower() and word not in names)[:3]


if __name__ == "__main__":
    messages = [{"text": card.title, "blocks": render.pages(card)[0].blocks} for card in every_card()]
    for start in range(0, len(messages), 8):
        Path(sys.argv[1], f"cards-{start // 8:02}.json").write_text(json.dumps(messages[start : start + 8]))
