"""Finds which command a line is, and runs it."""

from functools import partial
from typing import Any

from rapidfuzz import process
from rapidfuzz.distance import OSA

from domain.model.values import Refused
from domain.operations.questions import questions_for
from domain.queries import access
from handlers.dialogue import misread
from handlers.dialogue.addressing import without_incident
from handlers.dialogue.context import WhichIncident
from handlers.dialogue.incident_names import enter_numbered
from handlers.dialogue.questions import ask, choice, for_each_incident, yes
from handlers.dialogue.reading import consult
from handlers.dialogue.registry import MAIN_VERBS, SHAPES, VERBS
from handlers.dialogue.turn import Turn
from handlers.language.phrases import any_of
from handlers.language.scanner import COURTESY, NotUnderstood, Scanner, Unclear
from handlers.language.vocabulary import ORDER_VERBS
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.subjects.conversation import menu
from handlers.subjects.ordering.grammar.order import read_order
from handlers.subjects.ordering.readers import answering, first_call, placing
from handlers.subjects.units.readers.reports import try_report

SHORTEST_TALK = 3

_INCIDENT = any_of("#|incident|inc|incident #")
_FOR_REAL = any_of("real:|for real|no drill|not a drill|this is not a drill")
_ASKS_ABOUT = any_of("how many|how far|what|whats|where|wheres|who|whos|when|is|are|did|has|have")
# Everyday words that are one letter from a command.
_NO_SLIP = any_of(
    "were|not|none|nope|who|way|see|sat|sent|seat|says|sad|saw|stay|lot|long|low|leg|full|fell|file|find|line|"
    "made|male|hole|held|hell|and|aid|closed|closer|roll|rose|rule|unit|united|heed|feed|note"
)
_COPY = any_of("copy|copy that|copied|roger|roger that|10-4|got it|received|understood|👍")
_PLAIN_ORDER = any_of("need")
_ACTIVATION_FIELDS = any_of(
    "cp|icp|command post|staging at|staging is|staging area|size up|sizeup|mission|channel"
)


def run_line(turn: Any, line: str) -> bool:
    """Runs a command, or asks about it. False if the line is no command."""
    try:
        return _run(turn, turn.scan(line))
    except Unclear as unclear:
        choices = [choice(turn, label, lines) for label, lines in unclear.choices]
        ask(turn, line, unclear.question, choices, unclear.lines)
    except WhichIncident as which:
        choices = for_each_incident(turn, which.incidents, line)
        ask(turn, line, "For which incident?", choices, [f"You typed: {line}"])
    return True


def _run(turn: Turn, scan: Scanner) -> bool:
    if scan.take(_FOR_REAL) and not scan.done:
        here = turn.county.incidents.get(turn.number or 0)
        turn.for_real, turn.number = True, None if here and here.exercise else turn.number
        scan = turn.scan(scan.rest())
    if scan.take(_INCIDENT) and (number := scan.number()) is not None and not scan.done:
        enter_numbered(turn, number)
        turn.led_by_incident = True
        scan = turn.scan(scan.rest())
    scan = without_incident(turn, scan)
    scan.at = 0
    scan.skip(COURTESY)
    # Telegram sends "start" when a chat with the bot is opened.
    if scan.line.strip().casefold() in ("", "start"):
        menu.menu(turn, turn.scan(""))
        return True
    start = scan.at
    for takes, cues in SHAPES.items():
        if (not cues or any(scan.finds(cue, 0) for cue in cues)) and consult(turn, takes, scan):
            return True
        scan.at = start
    if handler := scan.take(VERBS):
        consult(turn, handler, scan)
        return True

    replying = turn.replying_to is not None and turn.replying_to.kind in ("offer", "reminder")
    # "Brush 1 is out of service" reports on the unit, which ends its offer too; a bare "oos" declines.
    if consult(turn, partial(answering.try_answer, loose=False), scan) or (
        _names_a_unit(scan) and consult(turn, try_report, scan)
    ):
        return True
    if consult(turn, partial(answering.try_answer, loose=replying or not turn.overheard), scan) or consult(
        turn, try_report, scan
    ):
        return True
    if scan.sees(_PLAIN_ORDER) or (not turn.overheard and _is_order(turn, scan)):
        consult(turn, placing.order, turn.scan(scan.line))
        return True
    if not turn.overheard and _commands_any(turn) and _mistyped(scan) != "need":
        placing.ask_which_of_theirs(turn, turn.scan(scan.line))
    return False


def _commands_any(turn: Turn) -> bool:
    return any(
        access.may_command(turn.person, i) or i.scene.roles_of(turn.person.name)
        for i in turn.county.open_incidents
    )


def _names_a_unit(scan: Scanner) -> bool:
    return scan.finds(scan.lexicon.units) or scan.finds(scan.lexicon.short_units)


def _is_order(turn: Turn, scan: Scanner) -> bool:
    if scan.sees(ORDER_VERBS):
        return True
    if scan.sees(_ASKS_ABOUT):
        return False
    try:
        reading = read_order(turn.scan(scan.line), turn.now)
    except (Unclear, Refused):
        return not _mistyped(scan)
    if reading.unknown and _mistyped(scan):
        return False
    if reading.negated and scan.finds(scan.lexicon.things) and scan.finds(ORDER_VERBS):
        return _commands_any(turn)
    plainly = reading.has_verb or not (reading.unknown or reading.may_be_report)
    if scan.word().plain == "another" or scan.word(1).plain == "more":
        return _commands_any(turn)
    return bool(reading.drafts) and (plainly or _commands_any(turn))


def _mistyped(scan: Scanner) -> str | None:
    """The verb that the first word is a slip for."""
    word = scan.word().plain
    known = scan.sees(scan.lexicon.things) is not None or scan.sees(scan.lexicon.agencies) is not None
    if len(word) < 3 or known or scan.sees(_NO_SLIP) is not None:
        return None
    verbs = [
        verb for verb in (*MAIN_VERBS, "need", "accept", "decline") if " " not in verb and verb[0] == word[0]
    ]
    found = process.extractOne(word, verbs, scorer=OSA.distance, score_cutoff=1 if len(word) < 7 else 2)
    return found[0] if found and found[0] != word else None


def not_a_command(turn: Turn, line: str) -> None:
    scan = turn.scan(line)
    scan.skip(COURTESY)
    if first_call.offer_for_loose_words(turn, line):
        return
    if ((copied := scan.sees(_COPY)) and copied.end == len(scan.words)) or (scan.done and scan.words):
        _copied(turn, line)
        return
    misread.note(turn, line)
    if verb := _mistyped(scan):
        meant = scan.replacing(scan.at, scan.at + 1, verb)
        turn.ordering = verb == "need"
        ask(turn, line, f"Did you mean: {meant}", [yes(turn, f"Yes, {verb}", [meant])])
    elif scan.sees(_ACTIVATION_FIELDS) and turn.county.open_incidents:
        ask(turn, line, f"Did you mean: set {line}", [yes(turn, "Yes, set it", [f"set {line}"])])
    elif answering.is_being_asked(turn):
        turn.outcome = "asked"
        show_offers(turn, f"I did not understand “{line}”. Your offer is not answered yet.")
    elif len(scan.words) >= SHORTEST_TALK and turn.county.open_incidents:
        title = f"I did not understand “{line}”, so nothing was done."
        choices = [choice(turn, "Pass it on as talk", [f"say {line}"]), choice(turn, "Help", ["help"])]
        if first_call.has_no_incident(turn):
            choices.insert(1, choice(turn, "Activate a new incident", ["activate"]))
        ask(turn, line, title, choices)
    elif first_call.has_no_incident(turn):
        turn.outcome = "refused"
        title = turn.keep(f"I did not understand “{line}”, so nothing was done.")
        turn.reply(Card(title, ("For what you can type: help",), buttons=first_call.activate_button(turn)))
    else:
        raise NotUnderstood(
            f"I did not understand “{line}”, so nothing was done.", "For what you can type: help"
        )


def _copied(turn: Turn, line: str) -> None:
    """Too loose to answer a page or an offer, though it does show that a phone works."""
    test, person = turn.county.phone_test, turn.person
    if answering.is_being_asked(turn):
        turn.outcome = "asked"
        show_offers(turn, f"“{line}” is neither a yes nor a no. Your offer is not answered yet.")
    elif waiting := [q for q in questions_for(turn.county, person) if not q.private]:
        turn.outcome = "asked"
        turn.reply(Live("question", 0, about=str(waiting[-1].number)))
    elif person.coordinates and any(not i.page.acknowledged_by for i in turn.county.open_incidents):
        ask(turn, line, "A page is not acknowledged yet.", [yes(turn, "Acknowledge", ["acknowledge"])])
    elif test and person.name in test.silent and not test.reported:
        run_line(turn, "acknowledge test page")
    else:
        turn.outcome = "refused"
        turn.tell(Notice(Card("Nothing was done, and that was not passed on."), sender=True, quiet=True))


def show_offers(turn: Turn, why: str) -> None:
    turn.reply(Card(turn.keep(why)))
    menu.show_my_offers(turn)


def run_chosen(turn: Turn, lines: list[str]) -> None:
    turn.confirmed, turn.overheard = True, False
    for line in lines:
        turn.ordering = False
        if not run_line(turn, line):
            not_a_command(turn, line)
