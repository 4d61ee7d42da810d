"""The commands that the manual mentions in passing are understood where it mentions them."""

import re
from contextlib import suppress

import pytest

from domain.events.conversation import Asked
from domain.model.values import Refused
from handlers import receiving
from handlers.language.scanner import NotUnderstood
from handlers.messages.inbound import Source, Typed
from tests.playing import Game
from tests.test_docs import ROW, TABLES, setting_of

FILLED = {
    "AGENCY UNIT": "Birch Engine 11",
    "UNIT": "Engine 11",
    "AGENCY": "Birch",
    "NAME": "duty",
    "PLACE": "the school",
    "REASON": "confirmed by radio",
    "TEXT": "hold the road",
}
COMPLETED = {
    "size-up": "set size-up 40 acres",
    "tactical": "set tactical TAC 3",
    "secondary staging": "set secondary staging PLACE",
    "commander NAME": "set commander maple",
    "in AGENCY": "set in AGENCY",
    "close NAME": "close CR 200",
    "AGENCY is sending UNIT": "Dogwood is sending Brush 32",
    "release the tender": "release the brush truck",
    "move": "move Brush 11 to Oak Barn",
    "reassign": "reassign Brush 11 to Oak Barn",
    "hand over": "hand over Mill Road to duty",
    "per NAME": "approve request 2 per duty",
    "mutual aid": "reimbursement mutual aid, confirmed by the region",
    "fmag": "reimbursement fmag, confirmed by the region",
    "with NAME": "relieve birch-leader with birch-trainee",
    "need relief": "birch-leader: need relief",
    "division 2 quadrant B": "assign UNIT to division 2 quadrant B",
    "roof": "assign UNIT to roof",
    "exposure B": "assign UNIT to exposure B",
    "ventilation group": "assign UNIT to ventilation group",
    "check out": "UNIT check out",
    "team B": "Engine 21 team B: engineer, backup",
    "incident 1": "incident 1 board",
    "as officer": "invite deputy as officer",
    "requesting mutual aid at": "maple: requesting mutual aid at Oak Barn",
}
"""Asides that are only part of a line, or are someone else's."""


class Undo(Exception):
    pass


def misread(game, name, line):
    """What the bot says if it does not understand. Nothing is kept, so the table can go on."""
    engine, said = game.drill.engine, ""
    typed = Typed("aside", Source("drill", name), line, addressed=True)
    with suppress(Undo), engine.writing() as work:
        receiving.begin(work.turn, typed, engine.reach)
        try:
            receiving.handle(work.turn, typed)
            questions = [event.question for event in work.events if isinstance(event, Asked)]
            said = " ".join(work.texts.spell_out(text) for q in questions for text in (q.title, *q.lines))
        except Refused as refusal:
            said = f"not understood: {refusal.cause}" if isinstance(refusal, NotUnderstood) else ""
        raise Undo
    return said if re.search("not underst|Did you mean|no resource", said, re.IGNORECASE) else ""


def test_nonsense_is_found_out(fire):
    assert all(
        misread(fire, "ic", line) for line in ("frob the knob", "frob", "need 2 tenders frob", "close frob")
    )


@pytest.mark.parametrize("text", TABLES.values(), ids=list(TABLES))
def test_each_aside_in_a_table_is_understood(text):
    folder, before = setting_of(text)
    wrong = {}
    with Game(folder=folder) as game:
        game.play(before)
        for row in ROW.finditer(text):
            name, line = row.groups()
            for aside in re.findall(r"`(.+?)`", text[row.end() :].partition("\n")[0]):
                typed = re.sub("|".join(FILLED), lambda m: FILLED[m[0]], COMPLETED.get(aside, aside))
                who, _, theirs = typed.partition(": ")
                if said := misread(game, *((who, theirs) if who in game.state.people else (name, typed))):
                    wrong[aside] = said
            game.play(f"{name}: {line}")

    assert not wrong, "\n".join(f"{aside}: {said}" for aside, said in wrong.items())
