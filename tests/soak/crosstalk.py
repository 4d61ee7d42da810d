"""Every story, interrupted by the other stories' lines: python -m tests.soak.crosstalk

A story shows a command in the state that it was made for. This meets it in all the others.
"""

import argparse
import random
import re
import sys
import traceback
from dataclasses import replace
from pathlib import Path

from bot.platforms.drill.script import read_script
from handlers.dialogue import registry
from tests.domain.test_random_play import RandomPlay
from tests.playing import Game
from tests.test_docs import PAGES, ROW
from tests.test_stories import STORIES

RULES = (
    RandomPlay.every_place_is_offered_filled_cancelled_or_reported,
    RandomPlay.one_unit_one_assignment,
    RandomPlay.nobody_checked_in_is_missing_from_a_par,
)
BLANK = re.compile(r"“”|[a-z:] None\b|\(\)")
"""Where a card has nothing to put in a place that needs something."""
WAITS = ("wait 1m", "wait 6m", "wait 40m", "wait 26h", "restart")


def lines_of_all_stories():
    typed = [
        line.partition(": ")[2]
        for story in STORIES
        for line in story.read_text(encoding="utf-8").splitlines()
        if not line.startswith(("expect ", "#"))
    ]
    typed += [line for page in PAGES for _, line in ROW.findall(page.read_text(encoding="utf-8"))]
    return sorted({*filter(None, typed)})


class Interrupter:
    def __init__(self, game, chance, lines):
        self.game, self.chance, self.lines = game, chance, lines
        self.own = []

    def step(self):
        chance, county, phones = self.chance, self.game.state, self.game.drill.phones
        busy = [name for incident in county.open_incidents for name in incident.participants]
        name = chance.choice(busy if busy and chance.random() < 0.8 else sorted(county.people))
        cards = list(phones.newest_first(self.game.drill.chats_of(name)))[:6]
        labels = [button.label for versions in cards for shown in versions for button in shown.card.buttons]
        roll = chance.random()
        if roll < 0.08:
            return chance.choice(WAITS)
        if roll < 0.1:
            return f"{name} is {chance.choice(['reachable', 'unreachable'])}"
        if roll < 0.4 and labels:
            return f"{name} taps {chance.choice(labels)}"
        return (
            f"{name}{chance.choice(['', '', '', '', ' texts', ' says', ' replies', ' edits'])}: {self.line()}"
        )

    def line(self):
        chance = self.chance
        words, other = (
            chance.choice(self.own if chance.random() < 0.4 else self.lines).split() for _ in "ab"
        )
        verb, cut = chance.choice(registry.MAIN_VERBS), chance.randint(1, len(words))
        tail = other[chance.randrange(len(other)) :]
        return " ".join(chance.choice([words, words, words[:cut], words[:cut] + tail, [verb], [verb, *tail]]))


def play(story, seed, lines, script):
    """Adds each step to `script` before it is played, so that a fault can be played again."""
    chance, judge = random.Random(f"{seed} {story.name}"), RandomPlay()
    with Game.for_story(story) as game:
        judge.game, interrupter = game, Interrupter(game, chance, lines)
        steps = read_script(story.read_text(encoding="utf-8"), game.state.people)
        steps = [step for step in steps if step.verb not in ("comment", "sees", "does not see", "at")]
        interrupter.own = [step.text for step in steps if step.verb == "types" and step.text] or lines

        def take(step):
            script.append(step.source)
            played = game.drill.play(replace(step, line=len(script)))
            assert all(shown.content for shown in played.shown if shown.file), "a file is empty"
            assert (game.drill.engine.next_deadline() or game.drill.now) >= game.drill.now, "overdue"
            blanks = [shown.card.text for shown in played.shown if BLANK.search(shown.card.text)]
            assert not blanks, blanks[0]
            for rule in RULES:
                rule(judge)

        def interrupt(times):
            for _ in range(times):
                for step in read_script(interrupter.step(), game.state.people):
                    take(step)

        for step in steps:
            take(step)
            interrupt(chance.choice([0, 0, 1, 3]))
        interrupt(12)
        assert game.json
        judge.state_is_the_fold_of_the_journal()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rounds", type=int, default=1, help="Each plays every story with the next seed.")
    options, lines, faults, played = parser.parse_args(), lines_of_all_stories(), set(), 0
    for seed in range(options.seed, options.seed + options.rounds):
        for story in STORIES:
            script = []
            try:
                play(story, seed, lines, script)
            except Exception as error:
                last = traceback.extract_tb(error.__traceback__)[-1]
                if (where := f"{Path(last.filename).name}:{last.lineno}") not in faults:
                    faults.add(where)
                    print(f"\n# {where}, seed {seed}, in {story.parent.name}/{story.stem}", *script, sep="\n")
                    traceback.print_exception(error, limit=-4, file=sys.stdout)
            played += len(script)
    print(f"{played:,} steps, {len(faults)} faults")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
