"""Cuts a line into what it says of each crew, and puts a count that is worded loosely in its plain form."""

import re
from contextlib import suppress
from itertools import pairwise

from domain.model.values import Refused
from handlers.language import names
from handlers.language.danger_words import words_in
from handlers.language.scanner import Scanner, Unclear

_MISHEARD = (
    (
        re.compile(r"(?i)\b(?:parr|(?<=has )(?:part|bar|power)(?= with \w+$)|p\.a\.r\b\.?|p a r)(?![a-z])"),
        "par",
    ),
    (re.compile(r"(?i)\b(par (?:of |with )?)(?:for|fore)\W*$"), r"\g<1>4"),
    (re.compile(r"(?i)\b(par (?:of |with )?)tree\b"), r"\g<1>3"),
)
_BETWEEN = (",", "/", "and", "+", "but")
_SAID_OF_A_CREW = words_in("par|accounted|unaccounted|missing|short|all|everyone|everybody|only|cant|same")
_IN_A_COUNT = words_in(
    "we|were|weve|i|ive|im|is|are|has|have|got|a|the|my|our|of|on|for|from|with|and|me|us|at|to|this|,|:|/|"
    "par|accounted|all|both|each|everyone|everyones|everybody|everybodys|here|present|out|outside|together|"
    "good|ok|okay|safe|full|complete|crew|guys|men|members|people|personnel|ff|firefighters|count|counted|"
    "head|headcount|reports|reporting|command|chief|sir|copy|yes|yep|affirmative|now|too|also|same|"
    "mine|ours|x|times|+|plus|myself|side|alpha|bravo|charlie|delta|in|inside|interior|rehab|roof|front|pars"
)
_SAYS_PAR = re.compile(r"\baccounted for\b|\b(?:has|have|got|full|good) (?:a )?par\b|\bpars?\b.*#|#.*\bpar\b")
_ALL_HERE = re.compile(
    r"\ball #|# (?:of|out of|/) #|\b(?:has|have|got|count|counted|headcount|with)(?: is| of)? #|^#(?: on)?$|"
    r"(?:\ball|\bevery\w+|#)(?: is| are)? (?:here|present|with me)\b|\b(?:have|has|got) every"
)
"""A count only from a crew that is being asked for one, and with its own number or none."""
_ANY_COUNT = re.compile(r"(?:(?:we|i|ive|weve) )?(?:(?:has|have|got|count|counted) )?#(?: here| with me)?")
"""With another number it may raise the alarm, so it must be to the bot or name the unit."""
_NO_COUNT = re.compile(r"(?<!par )\b(?:on|at|to|side|in) #|^# (?:has|is)\b")


def respelt(line: str) -> str:
    for misheard, meant in _MISHEARD:
        line = misheard.sub(meant, line)
    return line


def units_in(scan: Scanner) -> list[names.UnitName]:
    """Wherever they stand."""
    scan, found = scan.with_words(scan.words), []
    while not scan.done:
        at, unit = scan.at, None
        with suppress(Refused, Unclear):
            unit = names.read_unit(scan)
        found += [unit] if unit else []
        scan.at = unit.end if unit else at + 1
    return found


def clauses_of(scan: Scanner) -> list[str]:
    """Between commas, and between crews. A list of units stays with what is said of it."""
    units, words = units_in(scan), [word.plain for word in scan.words]
    named = {at for unit in units for at in range(unit.start, unit.end)}

    def says_something(start: int, end: int) -> bool:
        return any(at not in named and words[at] not in _BETWEEN for at in range(start, end))

    def tells_of_a_crew(start: int, end: int) -> bool:
        places = (at for at in range(start, end) if at not in named)
        return any(words[at] in _SAID_OF_A_CREW or scan.words[at].number is not None for at in places)

    cuts = [0]
    for end in (at for at, word in enumerate(words) if word == ","):
        is_only_units = end + 1 in named and not says_something(end, len(words))
        if (says_something(cuts[-1], end) or end - 1 not in named) and not is_only_units:
            cuts.append(end + 1)
    for start, end in pairwise([*cuts, len(words)]):
        here = [unit for unit in units if start <= unit.start < end]
        unit_leads = bool(here) and not tells_of_a_crew(start, here[0].start)
        for one, other in pairwise(here):
            if says_something(one.end, other.start) and tells_of_a_crew(
                other.end if unit_leads else one.end, end
            ):
                cuts.append(other.start if unit_leads else one.end)
    clauses = []
    for start, end in pairwise([*sorted(cuts), len(words)]):
        while end > start and words[end - 1] in _BETWEEN:
            end -= 1
        start += start < end and words[start] in _BETWEEN
        clauses.append(scan.text(start, end))
    return clauses


def plain_count(scan: Scanner, asked: list[int], *, talk: bool) -> str | None:
    """Such as "Engine 11 has par 3" for "all 3 accounted for on Engine 11". None if anything more is said.

    `asked` are the sizes of the crews that it may be about, and that a PAR is waiting for.
    """
    units, words, numbers = units_in(scan), list[str](), list[int]()
    for at, word in enumerate(scan.words):
        if not any(unit.start <= at < unit.end for unit in units):
            words.append(word.plain if word.number is None else "#")
            numbers += [] if word.number is None else [word.number]
    said, is_a_question = " ".join(words), scan.word().plain in ("is", "are", "has")
    of_so_many = re.search(r"# (?:of|out of|/) (?:my |our )?#", said)
    if is_a_question or _NO_COUNT.search(said) or not {*words} <= {*_IN_A_COUNT, "#"}:
        return None
    if numbers and re.search(r"\b(?:me|myself) (?:plus|and|\+) #", said):
        numbers[0] += 1
    is_full = _ALL_HERE.search(said) and all(number in asked for number in numbers)
    answers = asked and (is_full or (_ANY_COUNT.fullmatch(said) and (units or not talk)))
    if len(numbers) > 1 + bool(of_so_many) or not (answers or _SAYS_PAR.search(said)):
        return None
    crews = " and ".join(scan.text(unit.start, unit.end) for unit in units)
    each = " each" if {"each", "both"} & {*words} else ""
    return f"{crews} has par {' of '.join(map(str, numbers))}{each if numbers else ''}".strip()
