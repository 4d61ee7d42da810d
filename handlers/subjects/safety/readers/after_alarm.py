"""Reads what else a line asks for, once it has raised the alarm."""

import re
from functools import partial

from domain.queries import access
from handlers.dialogue import exercises
from handlers.dialogue.context import Context, WhichIncident
from handlers.dialogue.reading import consult
from handlers.dialogue.registry import VERBS
from handlers.dialogue.talk import offer_order_within
from handlers.language import names
from handlers.language.danger import ends_in_harm, hear, names_the_injured
from handlers.language.phrases import any_of
from handlers.language.scanner import Unclear
from handlers.language.vocabulary import IF, MAYBE, NEGATION, NOW, ORDER_VERBS
from handlers.messages.cards import Card
from handlers.subjects.ordering.readers.overheard_orders import reads_as_order
from handlers.subjects.units.readers.reports import try_report

LONGEST_ORDER = 300
"""Characters. The search for an order starts again at each word, and the alarm must not wait for it."""
_CLAUSE_BREAK = re.compile(r"\s*[,;\n]\s*|(?<=[.!])\s+")
_NO_COMMAND = any_of("help|say|close|cancel|clear|hold|stop")
"""From someone in trouble these are only words."""
_URGING = NOW | "here|over here|out here|please"
_HEDGES = NEGATION | MAYBE | "may|might|could|to|will|already|they|you"
_MORE_OF_THE_ORDER = IF | "and|or|to|at|on|from|in case|standing by"


def read_the_rest(context: Context, line: str) -> None:
    """A command that begins the line is run, and so is a clause that is only an order. Others take a tap."""
    if exercises.open_exercises(context) and exercises.says_real(context.scan(line)):
        exercises.keep_out_of_exercise(context)
    clauses = [each for clause in _CLAUSE_BREAK.split(line) for each in _split_run_on(context, clause)]
    lexicon, first = context.scan("").lexicon, context.scan(clauses[0])
    calm = [
        clause
        for clause in clauses
        if len(clause) <= LONGEST_ORDER and not (hear(clause, lexicon) or names_the_injured(clause, lexicon))
    ]
    if context.talk or context.overheard:
        run = []
    elif (
        calm[:1] == clauses[:1]
        and (first.sees(VERBS) or _is_an_order(context, first.line))
        and not first.sees(_NO_COMMAND)
    ):
        run = calm
    else:
        here = [context.incident()] if context.number else context.likely_incidents()
        commands = any(access.may_command(context.person, incident) for incident in here)
        run = [clause for clause in calm if commands and _is_only_an_order(context, clause)]
    if run:
        context.read(", ".join(run))
    for clause in () if context.talk else calm:
        if clause not in run:
            context.then(partial(_report_status, clause=clause))
    offer_order_within(context, _around_any_order(context, ", ".join(c for c in clauses if c not in run)))
    context.outcome = "done"


def _split_run_on(context: Context, clause: str) -> list[str]:
    """As in "my guy has chest pains get me an ambulance", or with the order first."""
    if len(clause) > LONGEST_ORDER:
        return [clause]
    scan = context.scan(clause)
    places = range(len(scan.words))
    verb = next((at for at in places if scan.sees(ORDER_VERBS, at)), None)
    if verb and hear(told := scan.text(0, verb), scan.lexicon):
        hedged = scan.finds(_HEDGES, max(verb - 2, 0), verb) and not ends_in_harm(told, scan.lexicon)
        return [clause] if hedged or scan.finds(IF, 0, verb) else [told, scan.text(verb)]
    start, end = next(((at, thing.end) for at in places if (thing := scan.thing(at))), (0, len(places)))
    if (
        end == len(places)
        or scan.sees(_MORE_OF_THE_ORDER, end)
        or not names_the_injured(scan.text(end), scan.lexicon)
    ):
        return [clause]
    if verb is None and scan.word(end).plain == "for" and scan.text(0, start).casefold() in ("", "a", "an"):
        return [f"need {scan.text(0, end)}", scan.text(end)]
    return [clause] if verb is None else [scan.text(0, end), scan.text(end)]


def _is_an_order(context: Context, clause: str) -> bool:
    scan = context.scan(clause)
    scan.eat("i", "we")
    return scan.sees(ORDER_VERBS) is not None and reads_as_order(context, clause)


def _is_only_an_order(context: Context, clause: str) -> bool:
    """With more said, as in "need a ladder to the window", it may be for the crews who are there."""
    scan = context.scan(clause)
    ends = [thing.end for at in range(len(scan.words)) if (thing := scan.thing(at))]
    scan.at = max(ends, default=0)
    scan.skip(_URGING)
    return bool(ends) and scan.done and _is_an_order(context, clause)


def _around_any_order(context: Context, text: str) -> str:
    if len(text) <= LONGEST_ORDER:
        return text
    scan = context.scan(text)
    verbs = (word.start for at, word in enumerate(scan.words) if scan.sees(ORDER_VERBS, at))
    return text[next(verbs, len(text)) :][:LONGEST_ORDER]


def _report_status(context: Context, clause: str) -> None:
    try:
        if names.read_unit(scan := context.scan(clause)) and not scan.done:
            consult(context, try_report, context.scan(clause))
    except (Unclear, WhichIncident):
        context.reply(Card(context.keep(f"NOT RECORDED: “{clause}”"), ("Type that again by itself.",)))
