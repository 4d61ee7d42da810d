"""Reads a report that someone is missing, and finds which crew it is about."""

import re

from domain.model.resources import Resource
from domain.model.values import Refused
from domain.queries import access
from domain.queries.par import unaccounted
from domain.safety.commands.par import AnswerPar
from handlers.dialogue.reading import Reading
from handlers.language.danger import is_about_the_public_or_staffing, is_for_real
from handlers.language.danger_weighing import Heard
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import IS, NEGATION, WE_ARE
from handlers.language.words import plain_words
from handlers.subjects.safety.readers.alarms import concerned, raise_alarm
from handlers.subjects.safety.readers.findings import Found
from handlers.subjects.scene.grammar import incident_of, own_units, read_assigned

_NO_PAR = any_of(
    "no par|negative par|not have par|dont have par|doesnt have par|not par|par failed|not all accounted for"
)
MISSING = any_of("missing|unaccounted for|unaccounted|short")
_IS = IS | WE_ARE | "we|a|an"
_SOMEONE = any_of(
    "someone|somebody|firefighter|firefighters|ff|member|members|man|guy|crew member|crewmember"
)
_WHERE = any_of(",|in|on|off|from|since|last|at")
_OF_A_CREW = any_of("from|on|off|of")
_OF_SO_MANY = re.compile(
    r"\b(\d+) (?:of|out of|of my|of our|/|(?:, )?should (?:be|have)) (\d+)(?: (?:,|here|with me|accounted|"
    r"out)|$)"
)
_NOT_WITH_US = re.compile(r"(?i:\b(?:don['’]?t|do not) (?:have|see)) [A-Z][a-z]+[.!]*$")
_NOT_ALL = re.compile(
    r"\b(?:(?:down|minus|less) (?:\d|a man|a guy)|\d (?:man |guy )?short|short (?:by )?\d"
    r"|(?:dont|not) have (?:everybody|everyone|all my \w+)|only (?:have|has|got|count|see) \d(?: with me)?"
    r"|incomplete|not with (?:us|me)|not (?:all|everyone|everybody)(?: is| are)? (?:here|out|present|"
    r"accounted for))(?: ,| of my| guys?|$)|"
    r"\b(?:everyone|"
    r"everybody) (?:but|except) \w+$"
)


def read_short_count(reading: Reading, line: str, heard: list[Heard]) -> Found:
    """From a crew that a PAR is waiting for, "2 of 3" or "can't find him" is its answer."""
    waited_for = [roll.resource for each in reading.county.open_incidents for roll in unaccounted(each)]
    if "?" in line or not waited_for:
        return Found.NOTHING
    scan = reading.scan(line)
    words = " ".join(word.plain if word.number is None else str(word.number) for word in scan.words)
    counts = _OF_SO_MANY.search(words)
    is_short = (
        (counts and int(counts[1]) < int(counts[2])) or _NOT_ALL.search(words) or _NOT_WITH_US.search(line)
    )
    if not (is_short or any(each.kind == "missing" for each in heard)):
        return Found.NOTHING
    ours = [unit for unit in own_units(reading) if unit in waited_for]
    named = _units_named(scan)
    theirs = [unit for unit in ours if unit in named] if named or _in_command(reading) else ours
    for unit in theirs:
        incident = incident_of(reading, unit)
        reading.do(AnswerPar(incident=incident.number, resource=unit, missing=True, text=reading.keep(line)))
    return Found.SHORT_COUNT | Found.WHOLE_LINE if theirs else Found.NOTHING


def _units_named(scan: Scanner) -> list[Resource]:
    tables = (scan.lexicon.units, scan.lexicon.short_units)
    matches = (each.match(scan.words, at) for at in range(len(scan.words)) for each in tables)
    return [unit for match in matches if match for unit in match.meanings]


def read_report(reading: Reading, scan: Scanner, units: list[Resource], line: str) -> Found:
    """`scan` is one clause of `line`, and stands after any `units` that it names."""
    start = scan.at
    at = next((i for i in range(start, len(scan.words)) if MISSING.match(scan.words, i)), None)
    no_par, says_more = scan.finds(_NO_PAR), False
    if not no_par and (at is None or scan.finds(NEGATION, start, at)):
        return Found.NOTHING
    if at is not None and not no_par:
        before = reading.scan(scan.text(start, at))
        scan.at = at
        only_short = scan.take(MISSING) == "short"
        name = "" if scan.eat("a", "an") else scan.text(scan.at, scan.at + 1)
        counts = scan.number() is not None
        person = scan.take(_SOMEONE) is not None or (before.finds(_SOMEONE) and not only_short)
        # "Missing a nozzle" and "missing one hiker" are about something else.
        ends = scan.done or scan.sees(_WHERE) is not None
        counted_first = (
            before.word(len(before.words) - 1).number is not None
            or before.word(len(before.words) - 2).number is not None
        )
        subject = " ".join(word.plain for word in before.words if not _IS.match([word], 0))
        named = [] if only_short else _on_a_passport(reading, subject if scan.done else name)
        called = bool(units) and name[:1].isupper() and scan.word(1).plain == "" and not only_short
        alone = not only_short and ends and (counted_first or (bool(units) and not subject))
        scan.at, says_more = start, not scan.done or bool(named or called)
        if not (named or called or alone or (ends and (counts or person))):
            return Found.NOTHING
        units = units or named
        is_there = units or own_units(reading) or _in_command(reading)
        if (only_short and not is_there) or is_about_the_public_or_staffing(line, scan.lexicon):
            return Found.NOTHING
    if is_for_real(line) and any(incident.exercise for incident in concerned(reading, line)):
        return raise_alarm(reading, line, "missing")  # a short count would be marked as part of the exercise
    of_another = _crew_named(reading, scan)
    # With several units of their own there, each must now give its count.
    theirs = (
        of_another
        if of_another is not None
        else units or ([] if _in_command(reading) else own_units(reading))
    )
    text = reading.keep(line) if says_more or line != scan.line else ""
    for unit in theirs:
        incident = incident_of(reading, unit)
        reading.do(AnswerPar(incident=incident.number, resource=unit, missing=True, text=text))
    return Found.SHORT_COUNT if theirs else raise_alarm(reading, line, "missing")


def _in_command(reading: Reading) -> bool:
    return any(access.may_act_for_safety(reading.person, each) for each in reading.likely_incidents()[:1])


def _crew_named(reading: Reading, scan: Scanner) -> list[Resource] | None:
    """As in "one missing from Engine 11". Empty if the crew cannot be told, and None if none is named."""
    start = scan.at
    for at in range(start, len(scan.words)):
        scan.at = at
        if (word := scan.take(_OF_A_CREW)) is None:
            continue
        scan.eat("the")
        own = scan.word().plain in ("my", "our")
        try:
            units = read_assigned(reading, scan)
        except (Refused, Unclear):
            return []
        if units or (word == "from" and not own):
            return [unit for unit in units if reading.county.assignments_of(unit, exercises=True)]
    scan.at = start
    return None


def _on_a_passport(reading: Reading, typed: str) -> list[Resource]:
    words = {*plain_words(typed)}
    return [
        a.resource
        for incident in reading.county.open_incidents
        for a in incident.checked_in
        if words
        and any(words <= {*plain_words(reading.texts.spell_out(member.name))} for member in a.members)
    ]
