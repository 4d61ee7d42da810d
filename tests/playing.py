"""A drill that tests can step through."""

import pickle
from copy import copy
from dataclasses import replace
from functools import cache
from pathlib import Path

from bot.platforms.drill.player import Drill
from bot.platforms.drill.script import read_script
from domain.conversation.commands import AskQuestion
from domain.events.conversation import Asked
from domain.execute import restored
from handlers.dialogue.commands import ReadLine
from storage.db import journal
from storage.db.database import THROW_AWAY, Database
from storage.plans import EXAMPLE, load_plan

plan_in = cache(load_plan)


def example_plan():
    return plan_in(EXAMPLE)


def example_of(preset):
    return Path(__file__).parent.parent / "docs/drills" / preset / "county"


def lines_in(question):
    for choice in question.choices:
        yield from choice.lines
        for command in map(restored, choice.commands):
            if isinstance(command, ReadLine):
                yield command.line
            elif isinstance(command, AskQuestion):
                yield from lines_in(command.question)


class _Copied(Database):
    """A throw-away database from one that is migrated already, which saves each test 20 ms."""

    def __init__(self, url, original=None):
        self._original = original or _migrated()
        super().__init__(url)

    def _migrate(self, *, create):
        with self._original.reading() as template, self._connection.begin():
            template.connection.driver_connection.backup(self._connection.connection.driver_connection)


@cache
def _migrated():
    return Database(THROW_AWAY)


def copy_of(county):
    """All but the plan, which is frozen. It is several times quicker than deepcopy."""
    bare = copy(county)
    bare.plan = None
    copied = pickle.loads(pickle.dumps(bare))
    copied.plan = county.plan
    return copied


@cache
def _played(script, folder):
    game = Game(url=THROW_AWAY, folder=folder)
    game.play(script)
    return game


class Game:
    opens_files = True
    """So that a file that cannot be made fails the step that sends it."""

    def __init__(self, plan=None, url=None, start="at 2026-07-04 14:00", folder=EXAMPLE):
        url = url or self.new_url()
        self.database = (_Copied if url == THROW_AWAY else Database)(url)
        self.drill = Drill(self.database, plan or plan_in(folder), None if plan else folder)
        self.last = None
        self.play(start)

    @staticmethod
    def new_url():
        return THROW_AWAY

    @classmethod
    def after(cls, script, folder=EXAMPLE):
        """For a fixture. The script is played once, and each test is given a copy of how it left things."""
        if (url := cls.new_url()) != THROW_AWAY:
            game = cls(url=url, folder=folder)
            game.play(script)
            return game
        original = _played(script, folder)
        game = copy(original)
        drill = game.drill = copy(original.drill)
        for name, held in vars(drill).items():
            if isinstance(held, list | dict):
                setattr(drill, name, copy(held))
        versions = {ref: [*shown] for ref, shown in drill.phones._versions.items()}
        drill.phones = replace(
            drill.phones, clock=lambda: drill.now, unreachable={*drill.phones.unreachable}, _versions=versions
        )
        game.database = drill._database = _Copied(THROW_AWAY, original.database)
        drill._start_engine()
        drill.engine._county, drill.engine._head = copy_of(original.state), original.drill.engine._head
        return game

    @classmethod
    def for_story(cls, story):
        """In the county beside the story, else its preset's example, else the bundled one."""
        folders = (story.parent / "county", example_of(story.parent.name), EXAMPLE)
        return cls(folder=next(folder for folder in folders if folder.is_dir()))

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.database.close()

    def play(self, script):
        """Returns the last step that was not an expectation."""
        for step in read_script(script, self.drill.engine.county.people):
            played = self.drill.play(step)
            assert not played.failure, f"line {step.line}, {step.source}: {played.failure}"
            assert all(shown.content for shown in played.shown if shown.file and self.opens_files)
            if step.verb not in ("comment", "sees", "does not see"):
                self.last = played
        return self.last

    def sent(self, name):
        """All that the last step sent this person as new messages."""
        chats = self.drill.chats_of(name)
        return "\n".join(shown.text for shown in self.last.shown if shown.to in chats and not shown.edit)

    def buttons(self, name):
        chats = self.drill.chats_of(name)
        return [b.label for shown in self.last.shown if shown.to in chats for b in shown.card.buttons]

    def lines_in_buttons(self):
        """The lines that any question so far has left to be read at the tap, in place of commands."""
        with self.drill.engine.reading() as tx:
            asked = (each.event for each in journal.entries(tx.connection) if isinstance(each.event, Asked))
            lines = [line for event in asked for line in lines_in(event.question)]
            return [*map(tx.texts.spell_out, lines)]

    @property
    def state(self):
        return self.drill.engine.county

    @property
    def json(self):
        return self.drill.as_json()

    def requests(self, incident=1):
        return self.json["incidents"][incident - 1]["requests"]

    def offers(self, request=1, incident=1):
        """As (unit or person, result)."""
        offers = self.requests(incident)[request - 1]["offers"]
        return [(offer.get("unit") or offer["person"], offer["result"]) for offer in offers]

    def status(self, unit):
        return next(each["status"] for each in self.json["units"] if each["unit"] == unit)
