"""Lines as officers type them are read as the same commands as their plain forms. Nothing is played.

The lines in lines.txt are model-written and model-labelled. Activations and danger have tables of their own.
"""

import json
from collections import Counter, defaultdict
from pathlib import Path

import pytest

from domain.commands import Command
from domain.model.values import Refused
from handlers.dialogue.reading import consult
from handlers.typed_lines import read_typed
from tests.handlers.test_router import reading_for
from tests.playing import Game

HERE = Path(__file__).parent
SCENES = json.loads((HERE / "scenes.json").read_text(encoding="utf-8"))
FREE_TEXT = {"note", "remark", "reason", "typed", "more", "read_back", "unless_emergency"}
CHANGES_NOTHING = ("dialogue.", "question.", "line.", "note.")
OUTCOMES = {
    "(nothing)": {"done", "asked", "refused", "logged"},
    "(asks)": {"asked", "refused"},
    "(answers)": {"done"},
}


def table():
    rows = defaultdict(list)
    for row in (HERE / "lines.txt").read_text(encoding="utf-8").splitlines():
        if row.startswith("["):
            scene = row.strip("[]")
        elif row and not row.startswith("#"):
            who, _, rest = row.partition(": ")
            rows[scene].append((who, *rest.rsplit(" => ", 1)))
    return rows


def without_free_text(value, spell_out):
    if isinstance(value, dict):
        fields = {key: each for key, each in value.items() if key not in FREE_TEXT and each is not None}
        return {key: without_free_text(each, spell_out) for key, each in fields.items()}
    if isinstance(value, list):
        return [without_free_text(each, spell_out) for each in value]
    return spell_out(value).casefold().removeprefix("the ") if isinstance(value, str) else value


def read(game, who, *lines):
    """The commands that the lines give, and the last one's outcome."""
    with game.drill.engine.reading() as tx:
        reading = reading_for(tx, who)
        try:
            for line in lines:
                read_typed(reading, line)
            for step in reading.steps:
                if callable(step):
                    consult(reading, step)
        except Refused:
            return Counter(), "refused"
        commands = (step for step in reading.steps if isinstance(step, Command))
        described = (
            json.dumps(
                [each.stored_as, without_free_text(each.model_dump(mode="json"), reading.texts.spell_out)]
            )
            for each in commands
            if not each.stored_as.startswith(CHANGES_NOTHING)
        )
        return Counter(described), reading.outcome


def is_read_as(game, who, line, meant):
    commands, outcome = read(game, who, line)
    if meant in OUTCOMES:
        return not commands and outcome in OUTCOMES[meant]
    return bool(commands) and outcome == "done" and commands == read(game, who, *meant.split(" ; "))[0]


@pytest.mark.parametrize(("scene", "rows"), table().items(), ids=list(table()))
def test_each_line_is_read_as_its_plain_form(scene, rows):
    with Game.after("\n".join(SCENES[scene]) or "wait 1s", HERE / "county") as game:
        misread = [
            f"{who}: {line} => {meant}" for who, line, meant in rows if not is_read_as(game, who, line, meant)
        ]

    assert not "\n".join(misread)
