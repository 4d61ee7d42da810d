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
from handlers.language.danger_words import SUBJECTS, words_in
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import IS, NEGATION, WE_ARE
from handlers.language.words import plain_words
from handlers.subjects.safety.readers.alarms import concerned, raise_alarm
from handlers.subjects.safety.readers.counts import clauses_of, units_in
from handlers.subjects.safety.readers.findings import Found
from handlers.subjects.scene.grammar import incident_of, own_units, read_assigned

_NO_PAR = any_of(
    "no par|negative (on|) par|(not|dont|doesnt) have (a|) par|not par|par (failed|negative)|"
    "not all accounted for"
)
_NO_ANSWER_YET = any_of("yet|no par from")
MISSING = any_of("missing|unaccounted for|unaccounted|short")
_IS = IS | WE_ARE | "we|a|an"
_SOMEONE = any_of(
    "someone|somebody|firefighter|firefighters|ff|member|members|man|guy|crew member|crewmember"
)
_WHERE = any_of(",|in|on|off|from|since|last|at|cant")
_OF_A_CREW = any_of("from|on|off|of|par (for|)|(accounted|unaccounted) for|short|man|guy|one|1|,")
_OF_SO_MANY = re.compile(
    r"\b(\d+) (?:of|out of|of my|of our|/|(?:, )?should (?:be|have)) (?:my |our )?(\d+)"
    r"(?: (?:here|with me|accounted|out|present|guys|men|members|cant|cannot|no|missing|looking|still|"
    r"so far|right now|(?:on |for |from )?UNIT)\b| ,|$)"
)
_NOT_WITH_US = re.compile(r"(?i:\b(?:don['’]?t|do not) (?:have|see)) [A-Z][a-z]+[.!]*$")
_NOT_ALL = re.compile(
    r"\b(?:(?:down|minus|less) (?:\d|a man|a guy)|\d (?:man |guy )?short|short (?:by )?\d"
    r"|(?:dont|not) have (?:everybody|everyone|all my \w+)"
    r"|only (?:have|has|got|count|counting|see) \d(?: with me)?"
    r"|incomplete|not with (?:us|me)|not (?:all|everyone|everybody)(?: is| are)? (?:here|out|present|"
    r"accounted for))(?: ,| of my| guys?| (?:on |for )?UNIT| cant|$)|"
    r"\b(?:everyone|"
    r"everybody) (?:but|except) \w+(?: is (?:out|here)| accounted for)?$|^except \w+|"
    r"\bnegative (?:, )?\d (?:is )?still in"
)


_LOST = re.compile(
    r"\b(?:(?:cant|cannot) (?:find|locate|raise)|(?:dont know|no idea) where) ([a-z]+)(?: is)?$"
)
_NO_SURNAME = words_in(*SUBJECTS.values(), "it|that|command|anything|staging|parking|rehab|dispatch|you")


def read_short_count(reading: Reading, line: str, heard: list[Heard]) -> Found:
    """From a crew that a PAR is waiting for, "2 of 3" or "can't find him" is its answer."""
    waited_for = [roll.resource for each in reading.county.open_incidents for roll in unaccounted(each)]
    if "?" in line or not waited_for:
        return Found.NOTHING
    scan = reading.scan(line)
    short = [each for each in map(reading.scan, clauses_of(scan)) if _counts_short(each)]
    is_short = _counts_short(scan) or any(map(units_in, short))
    if not (is_short or any(each.kind == "missing" for each in heard)):
        return Found.NOTHING
    said_short = [unit for each in short for name in units_in(each) for unit in name.fits]
    named = said_short or [unit for name in units_in(scan) for unit in name.fits]
    passed_on = said_short if in_command(reading) else []
    ours = [unit for unit in waited_for if unit in own_units(reading) or unit in passed_on]
    theirs = [unit for unit in ours if unit in named] if named or in_command(reading) else ours
    for unit in theirs:
        incident = incident_of(reading, unit)
        reading.do(AnswerPar(incident=incident.number, resource=unit, missing=True, text=reading.keep(line)))
    return Found.SHORT_COUNT | Found.WHOLE_LINE if theirs else Found.NOTHING


def _counts_short(scan: Scanner) -> bool:
    plain = [word.plain if word.number is None else str(word.number) for word in scan.words]
    for name in reversed(units_in(scan)):
        plain[name.start : name.end] = ["UNIT"]
    counts = _OF_SO_MANY.search(words := " ".join(plain))
    is_fewer = counts is not None and int(counts[1]) < int(counts[2])
    is_lost = (lost := _LOST.search(words)) is not None and lost[1] not in _NO_SURNAME
    return is_fewer or is_lost or bool(_NOT_ALL.search(words) or _NOT_WITH_US.search(scan.line))


def read_report(reading: Reading, scan: Scanner, units: list[Resource], line: str) -> Found:
    """`scan` is one clause of `line`, and stands after any `units` that it names."""
    start = scan.at
    at = next((i for i in range(start, len(scan.words)) if MISSING.match(scan.words, i)), None)
    no_par, says_more = scan.finds(_NO_PAR) and not scan.finds(_NO_ANSWER_YET), False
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
        ends = scan.done or bool(scan.sees(_WHERE)) or any(name.start == scan.at for name in units_in(scan))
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
        is_there = units or own_units(reading) or in_command(reading)
        if (only_short and not is_there) or is_about_the_public_or_staffing(line, scan.lexicon):
            return Found.NOTHING
    if is_for_real(line) and any(incident.exercise for incident in concerned(reading, line)):
        return raise_alarm(reading, line, "missing")  # a short count would be marked as part of the exercise
    of_another = _crew_named(reading, scan)
    # With several units of their own there, each must now give its count.
    theirs = (
        of_another if of_another is not None else units or ([] if in_command(reading) else own_units(reading))
    )
    text = reading.keep(line) if says_more or line != scan.line else ""
    for unit in theirs:
        incident = incident_of(reading, unit)
        reading.do(AnswerPar(incident=incident.number, resource=unit, missing=True, text=text))
    return Found.SHORT_COUNT if theirs else raise_alarm(reading, line, "missing")


def in_command(reading: Reading) -> bool:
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
