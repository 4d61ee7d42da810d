"""The router's choice: by fit, never by order, and a question when two readings tie."""

import copy
import json
import random
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from domain.activation.commands import AcknowledgePage
from domain.conversation.commands import AskQuestion
from domain.execute import restored
from domain.model.values import Refused
from domain.ordering.commands.requests import OrderResources
from domain.record.commands import AddNote
from handlers import router
from handlers.dialogue.choices import with_commands
from handlers.dialogue.context import Origin
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import SHAPES, Fit, Shape
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood
from handlers.messages.inbound import Source
from handlers.messages.rooms import DRILL

ROOT = Path(__file__).parents[2]
PLAY_IN_ORDER = """
import json, random, sys
from handlers import features
features.load(random.Random(int(sys.argv[1])).sample(features.SUBJECTS, len(features.SUBJECTS)))
from pathlib import Path
from tests.playing import Game
said = []
for story in sorted(Path("docs/drills").rglob("*.drill")):
    with Game.for_story(story) as game:
        game.play(story.read_text(encoding="utf-8"))
        for played in game.drill.played:
            said.append([played.outcome, [(s.to, s.card.text) for s in played.shown if not s.file]])
print(json.dumps(said))
"""


def story_lines():
    steps = (
        line.partition(": ")
        for story in sorted((ROOT / "tests/stories").rglob("*.drill"))
        for line in story.read_text(encoding="utf-8").splitlines()
    )
    return sorted({(who, line) for who, _, line in steps if who in ("ic", "birch", "duty")})


def reading_for(tx, who):
    reading = Reading.of(tx.turn)
    reading.sender, reading.origin = tx.county.people[who], Origin(Source(DRILL, who))
    return reading


def read(game, who, line):
    """What the router would do."""
    with game.drill.engine.reading() as tx:
        reading = reading_for(tx, who)
        try:
            router.route(reading, line)
        except Refused as refusal:
            return refusal.cause
        return [type(step).__name__ for step in reading.steps], reading.outcome, reading.number


def test_reading_changes_nothing_and_the_order_of_the_readers_makes_no_difference(fire, monkeypatch):
    fire.play("ic: need 2 tenders and a brush truck")
    lines, before = story_lines(), copy.deepcopy(fire.state)
    first = [read(fire, *each) for each in lines]
    assert len(lines) > 400
    assert fire.state == before

    for fit, shapes in SHAPES.items():
        monkeypatch.setitem(SHAPES, fit, random.Random(1).sample(shapes, len(shapes)))

    assert [read(fire, *each) for each in lines] == first


def test_the_order_of_the_feature_list_makes_no_difference():
    plays = [
        subprocess.Popen([sys.executable, "-c", PLAY_IN_ORDER, seed], cwd=ROOT, stdout=subprocess.PIPE)
        for seed in ("1", "2")
    ]
    one, other = (json.loads(play.communicate()[0]) for play in plays)

    assert len(one) > 10
    assert one == other


def note(reading, scan):
    reading.do(AddNote(incident=1, text=reading.keep("the zebra note")))
    return True


def acknowledge(reading, scan):
    reading.do(AcknowledgePage(incident=1))
    return True


def leaves_a_word(reading, scan):
    raise NotUnderstood("A word is left over.")


@pytest.fixture
def add_readers(monkeypatch):
    def add(*readers):
        for reader in readers:
            monkeypatch.setattr(reader, "__module__", "handlers.subjects.record.readers")
        shapes = [Shape(reader, (any_of("zebra"),)) for reader in readers]
        monkeypatch.setitem(SHAPES, Fit.FORM, [*SHAPES[Fit.FORM], *shapes])

    return add


@pytest.mark.parametrize("readers", [(note, acknowledge), (acknowledge, note)])
def test_a_tie_does_nothing_until_its_sender_chooses(fire, add_readers, readers):
    add_readers(*readers)

    assert fire.play("dispatch: zebra").outcome == "asked"
    assert fire.buttons("dispatch") == ["Acknowledge page", "Add note", "Never mind"]
    fire.play("dispatch taps Acknowledge page")

    assert fire.state.incidents[1].page.acknowledged_by == ["duty", "dispatch"]


@pytest.mark.parametrize("readers", [(leaves_a_word, acknowledge), (acknowledge, leaves_a_word)])
def test_the_reading_that_accounts_for_the_whole_line_wins(fire, add_readers, readers):
    add_readers(*readers)

    assert fire.play("dispatch: zebra").outcome == "done"


@pytest.mark.parametrize("line", ["did Cedar decline", "did Cedar accept?", "who declined", "why decline"])
def test_a_question_about_an_answer_gives_none(fire, line):
    fire.play(f"ic: need Birch Tender 11\nbirch: {line}")

    assert fire.offers() == [("Tender 11", "pending")]


def test_a_questions_button_holds_its_command(fire):
    fire.play("ic: need 2 tenders and a gizmo")

    (waiting,) = fire.state.conversations.waiting.values()
    order_it = waiting.question.choices[0]
    assert ([type(restored(each)) for each in order_it.commands], order_it.lines) == ([OrderResources], ())
    fire.play("restart\nic taps Order that only")
    assert len(fire.requests()[0]["slots"]) == 2


def test_no_question_holds_typed_words_where_redaction_cannot_reach_them(fire):
    fire.play("ic: need 2 tenders and a brush truck")
    asked, leaks = 0, []
    for who, line in story_lines():
        for marked in (f"{line} zebrowski", f"{line}, zebrowski", f"{line} and zebrowski"):
            with fire.drill.engine.reading() as tx, suppress(Refused):
                reading = reading_for(tx, who)
                router.route(reading, marked)
                questions = [
                    with_commands(reading, step.question)
                    for step in reading.steps
                    if isinstance(step, AskQuestion)
                ]
                asked += len(questions)
                leaks += [marked for each in questions if "zebrowski" in each.model_dump_json().casefold()]

    assert asked > 200
    assert leaks == []
