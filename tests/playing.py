"""A drill that tests can step through."""

from functools import cache

from bot.drill.player import Drill
from bot.drill.script import read_script
from storage.database import THROW_AWAY, Database
from storage.plans import EXAMPLE, load_plan

plan_in = cache(load_plan)


def example_plan():
    return plan_in(EXAMPLE)


class Game:
    def __init__(self, plan=None, url=THROW_AWAY, start="at 2026-07-04 14:00"):
        self.database = Database(url)
        self.drill = Drill(self.database, plan or example_plan())
        self.last = None
        self.play(start)

    @classmethod
    def for_story(cls, story):
        """In the plan folder beside the story if there is one, else in the example county."""
        folder = story.parent / "county"
        return cls(plan_in(folder) if folder.is_dir() else None)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.database.close()

    def play(self, script):
        """Returns the last step that was not an expectation."""
        for step in read_script(script, self.drill.engine.county.people):
            played = self.drill.play(step)
            assert not played.failure, f"line {step.line}, {step.source}: {played.failure}"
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
