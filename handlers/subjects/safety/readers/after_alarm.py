"""Reads what else a line asks for, once it has raised the alarm."""

import re
from functools import partial

from handlers.dialogue.context import Context, WhichIncident
from handlers.dialogue.reading import consult
from handlers.dialogue.registry import VERBS
from handlers.dialogue.talk import offer_order_within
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


def read_the_rest(context: Context, line: str) -> None:
    """Only a line that begins as a command is run as one. Elsewhere an order takes a tap."""
    clauses = re.split(r"\s*[,;\n]\s*|(?<=[.!])\s+", line)
    calm = [clause for clause in clauses if not hear(clause, context.scan("").lexicon)]
    first, rest = context.scan(clauses[0]), ", ".join(calm)
    begins = first.finds(VERBS, 0, 1) or (
        first.finds(ORDER_VERBS, 0, 1) and reads_as_order(context, first.line)
    )
    if (
        not (context.talk or context.overheard)
        and calm[:1] == clauses[:1]
        and begins
        and not first.sees(_NO_COMMAND)
    ):
        context.read(rest)
        clauses = [clause for clause in clauses if clause not in calm]
    elif not context.talk:
        for clause in calm:
            context.then(partial(_report_status, clause=clause))
    offer_order_within(context, ", ".join(clauses))
    context.outcome = "done"


def _report_status(context: Context, clause: str) -> None:
    try:
        if names.read_unit(scan := context.scan(clause)) and not scan.done:
            consult(context, try_report, context.scan(clause))
    except (Unclear, WhichIncident):
        context.reply(Card(context.keep(f"NOT RECORDED: “{clause}”"), ("Type that again by itself.",)))
