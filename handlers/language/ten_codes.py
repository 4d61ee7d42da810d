"""Tells a ten-code from a range, a time, a date or a house number."""

from collections.abc import Sequence
from dataclasses import dataclass

from handlers.language.phrases import any_of
from handlers.language.vocabulary import ARTICLE, HOURS, MINUTES, NEED, ROAD, TO, UNTIL, WANT
from handlers.language.words import NUMBER_WORDS, Word

_NUMBERS = NUMBER_WORDS | {"fifty": 50, "sixty": 60, "seventy": 70, "eighty": 80, "ninety": 90}
_MINUTES_IN_AN_HOUR = 60
_LONGEST_STREET_NAME = 3

_LEADS_A_NUMBER = (
    UNTIL
    | TO
    | "eta|in|about|approx|approximately|around|by|from|since|through|thru|between|before|after|starting|"
    "for|crew|of|with|par|request|incident|station|channel|tac|box|highway|hwy|mile|marker|#|/|"
    "monday|tuesday|wednesday|thursday|friday|saturday|sunday"
)
_COUNTS = NEED | WANT | "have|got"
_LINKS = any_of(":|is|are|now")
_MEASURES = (
    MINUTES
    | HOURS
    | "am|pm|days|acre|acres|ac|feet|foot|ft|inch|yards|miles|mile|mph|gallons|gpm|percent|%|degrees|"
    "people|personnel|person|ff|firefighters|patients|victims|homes|houses|structures|cars|vehicles|block|/"
)
_STREET = ROAD | "ln|avenue|ave|drive|dr|boulevard|blvd|court|ct|way|highway|hwy|pike|trail|place|circle"
_AFTER_A_CODE = ARTICLE | TO | ",|?|and|that|with|eta|for|from|in|until|now"
_BEFORE_A_CODE = any_of(",|:|is|are|were|im|am|us|me|now")


@dataclass(frozen=True)
class TenCode:
    number: int
    """76, for 10-76."""
    end: int
    hyphenated: bool = False

    def __str__(self) -> str:
        return f"10-{self.number}"


def spelt_at(words: Sequence[Word], at: int) -> TenCode | None:
    """`10-76`, `10 76`, `ten seventy six` or `1076`, whatever stands around it."""
    first, second, third = (_plain(words, at + ahead) for ahead in range(3))
    if len(first) == 4 and first.startswith("10") and (joined := words[at].digits):
        # Any lower, and it is as likely a time of day.
        return TenCode(joined % 100, at + 1) if joined % 100 >= _MINUTES_IN_AN_HOUR else None
    if first not in ("10", "ten"):
        return None
    hyphenated = second == "-"
    figures = third if hyphenated else second
    if figures.isascii() and figures.isdigit() and len(figures) <= 2 + hyphenated:
        return TenCode(int(figures), at + 2 + hyphenated, hyphenated)
    if (number := _NUMBERS.get(second)) is None:
        return None
    ones = _NUMBERS.get(third, 0)
    return TenCode(number + ones, at + 3) if number >= 20 and 0 < ones < 10 else TenCode(number, at + 2)


def code_at(words: Sequence[Word], at: int, *, after_a_unit: bool) -> TenCode | None:
    """The ten-code there, if it can be nothing else."""
    code = spelt_at(words, at)
    if code is None or is_a_quantity(words, at, code.end):
        return None
    if code.hyphenated:
        return code
    led = at == 0 or after_a_unit or _BEFORE_A_CODE.match(words, at - 1)
    ended = code.end == len(words) or _AFTER_A_CODE.match(words, code.end)
    may_be_a_time = at == 0 and code.end == len(words) and 10 <= code.number < _MINUTES_IN_AN_HOUR
    return code if led and ended and not may_be_a_time else None


def is_a_quantity(words: Sequence[Word], start: int, end: int) -> bool:
    """Whether the words around those figures make them a count, a time, a date or an address."""
    if _plain(words, end) == "-" or (start and words[start - 1].plain == "-"):
        return True
    lead = start - 1
    while lead > 0 and _LINKS.match(words, lead):
        lead -= 1
    if (lead >= 0 and _LEADS_A_NUMBER.match(words, lead)) or _MEASURES.match(words, end):
        return True
    if lead >= 0 and _COUNTS.match(words, lead) and end < len(words) and not _AFTER_A_CODE.match(words, end):
        return True
    for at in range(end, min(end + _LONGEST_STREET_NAME, len(words))):
        if _AFTER_A_CODE.match(words, at):
            break
        if _STREET.match(words, at + 1):
            return True
    return False


def _plain(words: Sequence[Word], at: int) -> str:
    return words[at].plain if at < len(words) else ""
