"""Does what else a line asks for, once it has raised the alarm."""

import re

from handlers.dialogue.context import WhichIncident
from handlers.dialogue.registry import VERBS
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.danger import hear
from handlers.language.phrases import any_of
from handlers.language.scanner import Unclear
from handlers.language.vocabulary import ORDER_VERBS
from handlers.messages.cards import Card
from handlers.subjects.ordering.readers.overheard_orders import reads_as_order
from handlers.subjects.units.readers.reports import try_report

_NO_COMMAND = any_of("help|say|close|cancel|clear|hold|stop")
"""From someone in trouble these are only words."""


def hear_the_rest(turn: Turn, line: str) -> None:
    """Only a line that begins as a command is run as one. Elsewhere an order takes a tap."""
    clauses = re.split(r"\s*[,;\n]\s*|(?<=[.!])\s+", line)
    calm = [clause for clause in clauses if not hear(clause, turn.scan("").lexicon)]
    first, rest = turn.scan(clauses[0]), ", ".join(calm)
    begins = first.finds(VERBS, 0, 1) or (first.finds(ORDER_VERBS, 0, 1) and reads_as_order(turn, first.line))
    if (
        not (turn.talk or turn.overheard)
        and calm[:1] == clauses[:1]
        and begins
        and not first.sees(_NO_COMMAND)
    ):
        turn.read(rest)
        clauses = [clause for clause in clauses if clause not in calm]
    elif not turn.talk:
        for clause in calm:
            _report_status(turn, clause)
    offer_order_within(turn, ", ".join(clauses))
    turn.outcome = "done"


def _report_status(turn: Turn, clause: str) -> None:
    try:
        if names.read_unit(scan := turn.scan(clause)) and not scan.done:
            try_report(turn, turn.scan(clause))
    except (Unclear, WhichIncident):
        turn.reply(Card(turn.keep(f"NOT RECORDED: “{clause}”"), ("Type that again by itself.",)))
