"""Reads times and days that have passed. An order's times are read as still to come."""

import re
from datetime import UTC, date, datetime, time, timedelta

from handlers.language.days import read_past_date
from handlers.language.phrases import table
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import HOURS, MINUTES

_DAYS_AGO = table({0: "today", 1: "yesterday"})
_AGO = table(
    {
        timedelta(minutes=1): "|".join(f"{unit} ago" for unit in ("m", *MINUTES.listed)),
        timedelta(hours=1): "|".join(f"{unit} ago" for unit in HOURS.listed),
    }
)


def read_past_day(scan: Scanner, today: date) -> date | None:
    if (ago := scan.take(_DAYS_AGO)) is not None:
        return today - timedelta(days=ago)
    return read_past_date(scan, today, expected=scan.word(-1).plain in ("on", "from", "to"))


def read_clock(scan: Scanner, *, sure: bool) -> time | None:
    """Unless `sure`, four digits need more to mark them as a time: "1500 gallons" is none."""
    found = re.fullmatch(r"([0-9]{1,2}):([0-9]{2})|([0-9]{2})([0-9]{2})", scan.word().plain)
    if not found:
        return None
    hour, minute, after = int(found[1] or found[3]), int(found[2] or found[4]), scan.word(1).plain
    marked = found[1] or found[0][0] == "0" or after in (":", "hrs")
    if hour > 23 or minute > 59 or not (sure or marked):
        return None
    scan.at += 1
    if 1 <= hour <= 12 and scan.eat("am", "pm"):
        hour = hour % 12 + 12 * (after == "pm")
    scan.eat("hrs")
    return time(hour, minute)


def read_past_time(
    scan: Scanner, now: datetime, latest: datetime, *, sure: bool = False
) -> tuple[datetime, bool] | None:
    """A moment, and whether its day was stated. With no day, it is the last such time up to `latest`."""
    start, zone = scan.at, scan.plan.zone
    if (count := scan.number()) and count < 10_000 and (span := scan.take(_AGO)):
        return now - count * span, True
    scan.at = start
    scan.eat("at", "on", "from")
    day = read_past_day(scan, now.astimezone(zone).date())
    scan.eat("at")
    if (clock := read_clock(scan, sure=sure or day is not None)) is None:
        scan.at = start
        return None
    timed = scan.at
    scan.at += day is None and scan.word().plain == "on" and scan.word(1).plain != "the"
    if day := day or read_past_day(scan, now.astimezone(zone).date()):
        return datetime.combine(day, clock, zone).astimezone(UTC), True
    scan.at = timed
    local = latest.astimezone(zone)
    day = local.date() - timedelta(days=clock > local.time())
    return datetime.combine(day, clock, zone).astimezone(UTC), False
