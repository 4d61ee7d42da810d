"""Times of day, as people type them: 0600, 18:30, 6 pm, noon."""

import re
from dataclasses import dataclass
from datetime import timedelta

from handlers.language.days import MONTH, STREET, WEEKDAY, Part
from handlers.language.phrases import any_of, table
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import HOURS, ORDINAL, TO

_NAMED = table({12: "noon|midday|12 noon|12:00 noon", 24: "midnight|12 midnight|12:00 midnight"})
_HALF = table({0: "am|a m", 12: "pm|p m"})
_OCLOCK = any_of("oclock|o clock")
_NOON = timedelta(hours=12)
_LINKS = ("at", "to", "on", "in", "for", "by", "the", "and", "report", "stage", "meet")
_ONLY_OF_TIME = any_of(
    "am|pm|a m|p m|oclock|o clock|noon|midday|midnight|today|tonight|tomorrow|yesterday|weekend|half past|"
    "quarter past|quarter to|lunchtime|dinnertime|sunup|sundown|nightfall|end of the week|end of the month"
)
_ALSO_OF_TIME = (
    TO
    | ORDINAL
    | "the|of|by|for|and|this|next|about|around|approx|ish|sharp|hundred|oh|o|z|zulu|utc|local|a|p|/|:|,"
    | "week|month|fifty|tenth|eleventh|twelfth|thirteenth|fourteenth|fifteenth|sixteenth|seventeenth"
    | "eighteenth|nineteenth|twentieth|thirtieth|christmas|thanksgiving|easter|eve|day|lunch|dinner"
)
_DESIGNATOR = re.compile(r"(?!(?:0[1-9]|1[0-2])[0-5][0-9])[0-9]{4}[A-Za-z]")
"""A strike team's, such as 2175A. 1130a could be a time."""
_FIGURES = re.compile(r"-|[0-9]{1,4}(st|nd|rd|th)?|[0-9]{1,2}[:.][0-9]{1,2}|[0-9]{4}-[0-9-]{5}")
_NTH = re.compile(r"[0-9]{1,2}(st|nd|rd|th)?")
_DATE = re.compile(
    r"(\d\d?/\d\d?|the \d\d?(st|nd|rd|th))\b(?! (mi|fl|level|stor|hole|tee|green|fairway|block|side))",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Clock:
    readings: tuple[timedelta, ...]
    """Since the day began. "6:30" has two, and 2400 is the day's end."""
    sure: bool
    """False for bare figures, which could also be an address."""

    def within(self, part: Part | None) -> tuple[timedelta, ...]:
        """A night runs on into the next day, so "0200 tonight" is tomorrow's."""
        first, last = {None: (0, 24), "morning": (0, 12), "afternoon": (12, 20), "night": (16, 30)}[part]
        times = [each + timedelta(days=days) for days in (0, part == "night") for each in self.readings]
        # 10:30 is a morning on the 24-hour clock, but not in "10:30 tonight".
        times += [
            each + _NOON for each in self.readings if part == "night" and 10 <= each.seconds // 3600 <= 12
        ]
        fitting = (each for each in times if timedelta(hours=first) <= each <= timedelta(hours=last))
        return tuple(sorted(set(fitting)))[: 1 if part else None] or self.readings


def read_clock(scan: Scanner) -> Clock | None:
    start, word = scan.at, scan.word()
    clock = None
    if hour := scan.take(_NAMED):
        clock = Clock((timedelta(hours=hour),), sure=True)
    elif found := re.fullmatch(r"([0-9]{1,2}?)[:.]?([0-9]{2})?", word.plain):
        scan.at += 1
        clock = _with_suffix(scan, word.plain, int(found[1]), int(found[2] or 0))
    elif word.number:
        scan.at += 1
        clock = _with_suffix(scan, word.plain, word.number, 0)
    if clock is None or _begins_an_address(scan, sure=clock.sure):
        scan.at = start
        return None
    return clock


def _with_suffix(scan: Scanner, typed: str, hour: int, minute: int) -> Clock | None:
    oclock = scan.take(_OCLOCK) is not None
    half = scan.take(_HALF)
    if half is None and scan.word().start == scan.word(-1).end and scan.eat("a", "p"):
        half = 12 * (scan.word(-1).plain == "p")
    whole_hour = len(typed) < 3 or typed.isalpha()
    # "6 hours" is a span, and "0600 hours" a time.
    military = not whole_hour and scan.take(HOURS) is not None
    if minute > 59 or (hour, minute) > (24, 0) or ("." in typed and half is None):
        return None
    if half is not None and 1 <= hour <= 12:
        hours = [hour % 12 + half]
    elif 1 <= hour <= 12 and not (military or typed[0] == "0" or (typed[:2].isdigit() and len(typed) > 3)):
        hours = [hour % 12, hour % 12 + 12]
    elif whole_hour and not oclock:
        return None
    else:
        hours = [hour]
    sure = half is not None or oclock or military or ":" in typed
    return Clock(tuple(timedelta(hours=each, minutes=minute) for each in hours), sure)


def _begins_an_address(scan: Scanner, *, sure: bool) -> bool:
    """As in "1500 Sunday Lane" and "Midnight Pass Road"."""
    named = scan.word(-1).plain in ("noon", "midnight")
    for ahead in range(3 if named or not sure else 0):
        if scan.sees(STREET, ahead):
            return True
        if scan.word(ahead).plain in _LINKS or not scan.word(ahead).plain[:1].isalnum():
            break
    return False


def looks_like_a_time(scan: Scanner, start: int, end: int) -> bool:
    """Whether words that were not read as a time may be one all the same, and so are no place."""
    places = range(start - scan.at, end - scan.at)
    for at in places:
        word, after = scan.word(at).plain, scan.word(at + 1).plain
        named = any(scan.sees(STREET, at + n) for n in (1, 2) if at + n in places) and after not in _LINKS
        marked = re.fullmatch(r"[0-9]{1,2}:[0-9]{2}", word) or scan.sees(_ONLY_OF_TIME, at)
        beside = (scan.word(at + n).plain for n in (-1, 1) if at + n in places)
        dated = (scan.word(at - 1).plain == "on" and _DATE.match(scan.text(scan.at + at))) or (
            scan.sees(MONTH, at) and any(map(_NTH.fullmatch, beside))
        )
        if (marked or dated) and not named and scan.word(at - 1).plain != "i":
            return True
    if _DESIGNATOR.fullmatch(scan.text(start, end)):
        return False
    return bool(places) and all(
        _FIGURES.fullmatch(scan.word(at).plain)
        or scan.word(at).number is not None
        or any(scan.sees(words, at) for words in (_ALSO_OF_TIME, HOURS, MONTH, WEEKDAY))
        for at in places
    )
