"""Days to come, as people type them: tomorrow, Friday night, 7/8, 8 July, the 8th."""

import re
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Literal

from domain.model.values import Refused
from handlers.language.phrases import Phrases, table
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import ROAD, TO, UNTIL

Part = Literal["morning", "afternoon", "night"]

MONTHS = "january february march april may june july august september october november december"
WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday"

MONTH = table({n: f"{name}|{name[:3]}|{name[:4]}" for n, name in enumerate(MONTHS.split(), 1)})
WEEKDAY = table({n: f"{name}|{name[:3]}|{name[:4]}|{name[:5]}" for n, name in enumerate(WEEKDAYS.split())})
STREET = ROAD | (
    "ln|drive|dr|avenue|ave|way|trail|court|ct|circle|loop|blvd|creek|canyon|ridge|hill|church|school|park|"
    "ranch|farm|lake|hollow|bridge|highway|hwy|parkway|pkwy|pike|terrace"
)
_TOMORROW = "tomorrow|tmrw|tmw|tmr|tmrrw|tomorow|tommorow"
_AHEAD = table(
    {0: "today|tonight|tonite", 1: _TOMORROW, 2: "day after tomorrow|the day after tomorrow"}, slips=True
)
_PART: Phrases[Part] = table(
    {
        "morning": "morning|in the morning|this morning",
        "afternoon": "afternoon|in the afternoon|this afternoon",
        "night": "evening|in the evening|this evening|night|at night",
    }
)
# Any other word after a number makes it a count or an address: "the 8th floor", "1500 Main".
_AFTER_A_TIME = (
    TO
    | UNTIL
    | ",|?|for|by|in|from|with|report|stage|staging|meet|note|please|pls|thanks|sharp|and a|and an|planned"
    | "due to|because|noon|midnight"
)
_JUST_PASSED = timedelta(days=60)
"""A date this recent is a slip, and not one next year."""


@dataclass(frozen=True)
class Day:
    readings: tuple[date, ...]
    """The likeliest first. "Next Friday" has two."""
    part: Part | None = None
    sure: bool = True
    """False for what could also name a place, as 7/8 and "the 8th" could."""


def ends_a_time(scan: Scanner) -> bool:
    return scan.done or scan.sees(_AFTER_A_TIME) is not None


def read_day(scan: Scanner, today: date, *, expected: bool = False) -> Day | None:
    """The day may have passed. A weekday and a date that disagree give a reading each.

    It is `expected` after a word such as "until", where figures cannot be a place.
    """
    start = scan.at
    day = _read_named_day(scan, today)
    named = scan.at
    if day:
        scan.eat(",")
    dated = _read_date(scan, today, today - _JUST_PASSED, named=day is not None, expected=expected)
    if dated is None:
        scan.at = named
    elif day and dated.readings[0] not in day.readings:
        weekday = scan.sees(WEEKDAY, named - 1 - scan.at)
        agrees = weekday and weekday.meanings[0] == dated.readings[0].weekday()
        day = Day(dated.readings[:1] + (() if agrees else day.readings[:1]))
    else:
        day = Day(dated.readings[:1]) if day else dated
    if (day or scan.word().plain in ("this", "in")) and (part := read_part(scan)):
        day = replace(day, part=part) if day else Day((), part)
    if day is None or scan.sees(STREET):
        scan.at = start
        return None
    return day


def read_part(scan: Scanner) -> Part | None:
    found = scan.sees(_PART)
    # "Morning Star Church" is a place.
    if found is None or any(scan.sees(STREET, found.end - scan.at + ahead) for ahead in (0, 1)):
        return None
    return scan.take(_PART)


def _read_named_day(scan: Scanner, today: date) -> Day | None:
    start, tonight = scan.at, scan.word().plain.startswith("ton")
    if (ahead := scan.take(_AHEAD)) is not None:
        return Day((today + timedelta(days=ahead),), "night" if tonight else None)
    may_be_later = scan.eat("next")
    scan.eat("this")
    scan.eat("coming")
    if (weekday := scan.take(WEEKDAY)) is None:
        scan.at = start
        return None
    coming, week = today + timedelta(days=(weekday - today.weekday() - 1) % 7 + 1), timedelta(weeks=1)
    if weekday == today.weekday():
        return Day((coming,) if may_be_later else (coming, today))
    return Day((coming, coming + week) if may_be_later else (coming,))


def read_past_date(scan: Scanner, today: date, *, expected: bool) -> date | None:
    """The last such date, today included. "The 2nd" alone is left, being as often a floor."""
    start = scan.at
    day = _read_date(scan, today, today - timedelta(days=364), named=False, expected=expected)
    if day and (day.sure or scan.word(-1).digits is not None):
        return day.readings[0]
    scan.at = start
    return None


def _read_date(scan: Scanner, today: date, earliest: date, *, named: bool, expected: bool) -> Day | None:
    start, word = scan.at, scan.word()
    try:
        if re.fullmatch(r"[12]\d{3}-\d\d-\d\d", word.plain):
            scan.at += 1
            return Day((date.fromisoformat(word.plain),))
        if month := scan.take(MONTH):
            scan.at += scan.line[scan.word().start : scan.word().end] == "."
            scan.eat("the")
            if nth := _read_nth(scan):
                return Day((_dated(earliest, month, nth, _read_year(scan, today)),))
        elif (mark := scan.word(1).plain) in ("/", "-") and word.digits and (nth := scan.word(2).digits):
            scan.at += 3
            year = scan.word(1).digits if scan.word().plain == mark else None
            scan.at += 2 * (year is not None)
            if word.digits <= 12 and nth <= 31 and (expected or _stands_alone(scan)):
                return Day((_dated(earliest, word.digits, nth, year and 2000 + year % 2000),), sure=False)
        else:
            definite = scan.eat("the")
            ordinal, nth = scan.word().digits is None, _read_nth(scan)
            end = scan.at
            scan.eat("of")
            if nth and (month := scan.take(MONTH)):
                year = _read_year(scan, today)
                if expected or _stands_alone(scan):
                    return Day((_dated(earliest, month, nth, year),))
            scan.at = end
            led = definite or named or expected or scan.word(start - end - 1).plain == "on"
            if nth and nth <= 31 and ordinal and led and (expected or _stands_alone(scan)):
                return Day(_days_numbered(today, nth), sure=False)
    except (ValueError, OverflowError):
        raise Refused(
            f"“{scan.text(start, scan.at)}” is not a date.", "Write it as in: Jul 5 06:00"
        ) from None
    scan.at = start
    return None


def _stands_alone(scan: Scanner) -> bool:
    word = scan.word().plain
    clock = re.fullmatch(r"[0-9]{1,2}:?[0-9]{2}", word) and len(word) > 2
    more = word == "and" and (scan.word(1).number is not None or scan.thing(1))
    return bool(ends_a_time(scan) or clock or more or scan.word(1).plain in ("am", "pm") or scan.sees(_PART))


def _read_nth(scan: Scanner) -> int | None:
    found = re.fullmatch(r"([0-9]{1,2})(st|nd|rd|th)?", scan.word().plain)
    if found is None or scan.word(1).plain in ("am", "pm"):
        return None
    scan.at += 1
    return int(found[1])


def _read_year(scan: Scanner, today: date) -> int | None:
    """2030 is also a time of day, so only a year next to this one counts."""
    comma = scan.word().plain == ","
    year = scan.word(comma).digits
    if year is None or abs(year - today.year) > 1:
        return None
    scan.at += 1 + comma
    return year


def _dated(earliest: date, month: int, day: int, year: int | None) -> date:
    return date(year or earliest.year + ((month, day) < (earliest.month, earliest.day)), month, day)


def _days_numbered(today: date, nth: int) -> tuple[date, ...]:
    """The next such day, and also the last if that was this week."""
    days = (today + timedelta(days=n) for n in (*range(1, 63), *range(0, -7, -1)))
    found = [day for day in days if day.day == nth]
    return (found[0], *(day for day in found if day <= today))
