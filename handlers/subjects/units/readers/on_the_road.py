"""Reads what a crew says that is no status: that it is delayed, or that it needs supplies."""

from datetime import timedelta
from functools import partial

from domain.model.resources import Resource
from domain.units.commands.reports import Report
from handlers.dialogue import talk
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape
from handlers.language import names
from handlers.language.phrases import Phrases, any_of
from handlers.language.scanner import Scanner
from handlers.language.times import read_eta
from handlers.language.vocabulary import (
    ANSWER,
    CANCEL_VERBS,
    HELP,
    HOURS,
    IF,
    MAYBE,
    MINUTES,
    NEGATION,
    ORDER_VERBS,
    RELEASE_VERBS,
)
from handlers.messages.cards import Card
from handlers.subjects.units.grammar import STATUSES
from handlers.subjects.units.readers.lookup import assignments_of, visitors
from handlers.subjects.units.readers.reports import report

_BEFORE_A_DELAY = any_of("delayed|delay|late|behind|held up|add|an extra")
_AFTER_A_DELAY = any_of("late|behind|delay|delayed|longer")
DELAY = _BEFORE_A_DELAY | _AFTER_A_DELAY
_ROUGHLY = any_of("by|of|for|about|around|another|an extra|approx")
_SPAN = MINUTES | HOURS | "m"
_FROM_NOW = any_of("out|away|ago")
_ETA = any_of("to (our|my|the) eta|to eta")
_SAYS_MORE = ANSWER | CANCEL_VERBS | RELEASE_VERBS | ORDER_VERBS | NEGATION | IF | MAYBE | "?|eta|note|say"
_OF_ITSELF = ("we", "were", "are", "i", "im", "am", "will", "well", "be", "running", "about", "sorry", ",")
_NEEDS = any_of("needs|need|is low on|low on|is running low on")
_NO_SUPPLY = HELP | ORDER_VERBS | CANCEL_VERBS | RELEASE_VERBS | "to|at|backup|relief|another|more"


@shape(DELAY)
def _delayed(reading: Reading, scan: Scanner) -> bool:
    """As in "Brush 31 has a flat, delayed 30 min". The time is added to its ETA."""
    named = names.read_units(scan, visitors(reading))
    start = scan.at
    if (found := _find_delay(reading, scan)) is None:
        return False
    delay, span = found
    rest = scan.with_words(word for at, word in enumerate(scan.words) if at >= start and at not in span)
    if _says_more(rest, _SAYS_MORE) or any(w.digits for w in rest.words):
        return False
    coming = {
        a.resource: (incident, a)
        for incident in reading.county.open_incidents
        for a in incident.active_assignments
        if not a.arrived and reading.number in (None, incident.number)
    }
    units = [name.settle(scan, lambda unit: unit in coming) for name in named]
    units = units or [unit for unit in coming if _is_own(reading, unit)]
    if not units or any(unit not in coming for unit in units):
        return False
    # With no unit named, other words may be about someone else, as in "the power company is 10 min late".
    if not named and (len(units) > 1 or sum(word.plain not in _OF_ITSELF for word in rest.words)):
        lines = [f"{unit.label} {scan.text(start)}" for unit in units]
        choices = [choice(reading, unit.name, [line]) for unit, line in zip(units, lines, strict=True)]
        choices += [choice(reading, "All of them", lines)] if len(units) > 1 else []
        choices.append(choice(reading, "Pass it on as talk", [f"say {scan.line}"]))
        ask(reading, scan.line, "No ETA is changed yet. Which unit is delayed?", choices)
        return True
    for unit in units:
        incident, assignment = coming[unit]
        reading.enter(incident.number)
        if assignment.eta:
            report(reading, [unit], Report(eta=max(assignment.eta, reading.now) + delay))
        else:
            hint = f"Give one, as in: {unit.name} eta 25"
            reading.reply(Card(f"{unit.label} has no ETA to add that to. Command is told.", (hint,)))
    reading.do(talk.PassOnTalk(incident=reading.number or 0, words=reading.keep(scan.line)))
    return True


def _says_more(scan: Scanner, words: Phrases[str]) -> bool:
    """Another reader may then find a command in it."""
    return scan.finds(words) or scan.finds(STATUSES) or scan.finds(scan.lexicon.things)


def _is_own(reading: Reading, unit: Resource) -> bool:
    return unit.name == reading.person.name if unit.is_person else unit.agency == reading.person.agency


def _find_delay(reading: Reading, scan: Scanner) -> tuple[timedelta, range] | None:
    """How long, and the words that say so."""
    for start in range(scan.at, len(scan.words)):
        scan.at = start
        led = scan.take(_BEFORE_A_DELAY)
        scan.skip(_ROUGHLY)
        figures = scan.word().plain
        timed = scan.sees(_SPAN, 1) or (led == "delayed" and not scan.word(1).plain)
        if not timed or (figures.isdigit() and len(figures) > 3):
            continue
        eta = read_eta(scan, reading.now)
        if eta and not scan.sees(_FROM_NOW) and (scan.take(_AFTER_A_DELAY) or led):
            scan.take(_ETA)
            return eta - reading.now, range(start, scan.at)
    return None


@shape(_NEEDS)
def _needs_supplies(reading: Reading, scan: Scanner) -> bool:
    """ "Engine 1 needs water" is for command to hear, and is no order for Engine 1."""
    named = names.read_units(scan, visitors(reading))
    if not named or scan.take(_NEEDS) is None or scan.done:
        return False
    if _says_more(scan, _NO_SUPPLY):
        return False
    held = {i.number for name in named for unit in name.fits for i, _ in assignments_of(reading, unit)}
    if len(held) != 1:
        return False
    incident = reading.enter(reading.number or held.pop())
    reading.reply(Card(f"Passed on to {incident.name} as talk. Nothing was ordered."))
    reading.then(partial(talk.relay, words=reading.keep(scan.line)))
    return True
