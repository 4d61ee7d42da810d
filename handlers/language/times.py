"""Clock times, days and spans of minutes."""

import re
from datetime import UTC, date, datetime, time, timedelta

from domain.values import Refused
from handlers.language.phrases import any_of, table
from handlers.language.scanner import Scanner, Unclear

MONTHS = "january february march april may june july august september october november december"
WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday"

_MONTH = table({n: f"{name}|{name[:3]}" for n, name in enumerate(MONTHS.split(), 1)})
_WEEKDAY = table({n: f"{name}|{name[:3]}|{name[:4]}|{name[:5]}" for n, name in enumerate(WEEKDAYS.split())})
_DAYS_AHEAD = table(
    {
        0: "today|tonight|tonite",
        1: "tomorrow|tmrw|tmw|tmr|tmrrw|tomorrow morning|tmrw morning|in the morning",
    },
    slips=True,
)
_JUST_PASSED = timedelta(hours=3)
_BEFORE_TIME = any_of("at|by|for|on")
_HOURS = any_of("hrs|hours|hr|hour|h")
_UNTIL = any_of("until|till|til|through|thru")
_SPANS = table(
    {
        timedelta(minutes=1): "min|mins|minute|minutes",
        timedelta(hours=1): "h|hr|hrs|hour|hours",
        timedelta(days=1): "d|day|days",
        timedelta(weeks=1): "week|weeks|wk|wks",
        timedelta(days=30): "month|months",
    }
)
_LONGEST = timedelta(days=731)
_MINUTES = any_of("m|min|mins|minute|minutes")


def read_when(scan: Scanner, now: datetime) -> datetime | None:
    """A time with or without a day, in either order. A day alone draws a question."""
    local = now.astimezone(scan.plan.zone)
    start = scan.at
    led = scan.take(_BEFORE_TIME) is not None
    day = read_day(scan, local.date())
    after_day = scan.at
    if day:
        scan.take(_BEFORE_TIME)
    clock = _read_clock(scan, local.date(), sure=day is not None, led=led)
    if clock is None:
        scan.at = after_day if day else start
        if day:
            typed = scan.text(start, scan.at)
            hours = (6, 8, 18) if day > local.date() else range(max(local.hour + 1, 18), 24)[::2]
            readings = [f"{typed} {hour:02}:00" for hour in hours] or ["midnight"]
            raise scan.which("Reporting at what time?", start, scan.at, readings)
        if scan.word().plain in ("at", "by"):
            _ask_about_bare_hour(scan)
        return None
    if day is None:
        before = scan.at
        scan.eat("on")
        day = read_day(scan, local.date())
        scan.at = scan.at if day else before
    if day is None:
        _check_bare_time(scan, start, clock, local)
    day = day or local.date() + timedelta(days=clock <= local.time())
    return datetime.combine(day, clock, scan.plan.zone).astimezone(UTC)


def _ask_about_bare_hour(scan: Scanner) -> None:
    """ "At 6" may be morning, evening, or a station."""
    start, hour = scan.at, scan.word(1).number
    end = start + 2 + (scan.word(2).plain == "oclock")
    if hour and hour <= 12 and scan.word(end - start).plain in ("", ","):
        choices = [
            (f"At {hour} {half}", [scan.replacing(start, end, f"at {hour} {half}")]) for half in ("am", "pm")
        ]
        place = (f"Now, at {hour}", [scan.replacing(start, end, f'report to "{hour}"')])
        raise Unclear(f"Does “{scan.text(start, end)}” mean that they come later?", [*choices, place])


def _check_bare_time(scan: Scanner, start: int, clock: time, local: datetime) -> None:
    """Reading a time where none was meant would hold back units that are needed now."""
    typed, day = scan.text(start, scan.at), "tomorrow" if clock <= local.time() else "today"
    just_passed = timedelta() <= local - datetime.combine(local.date(), clock, local.tzinfo) < _JUST_PASSED
    last = scan.word(-1)
    a_number = last.digits is not None and not (last.plain.startswith("0") and scan.word().plain in ("", ","))
    if just_passed or a_number:
        instead = f'report to "{last.plain}"' if a_number and scan.word().plain in ("", ",") else ""
        choices = [
            (
                f"{day.capitalize()} at {clock:%H:%M}",
                [scan.replacing(start, scan.at, f"{day} {clock:%H:%M}")],
            ),
            (f"Now, at {last.plain}" if instead else "Now", [scan.replacing(start, scan.at, instead)]),
        ]
        raise Unclear(f"Does “{typed}” mean that they come later?", choices)


def read_eta(scan: Scanner, now: datetime) -> datetime | None:
    """After the word ETA: minutes, hours, or a time of day."""
    if ":" in scan.word().plain or (len(scan.word().plain) == 4 and scan.word().digits is not None):
        local = now.astimezone(scan.plan.zone)
        clock = _read_clock(scan, local.date(), sure=True, led=True)
        if clock is None:
            return None
        day = local.date() + timedelta(days=clock < local.time().replace(second=0, microsecond=0))
        return datetime.combine(day, clock, scan.plan.zone).astimezone(UTC)
    amount = scan.number()
    if amount is None:
        return None
    if scan.word().plain in ("-", "to") and scan.word(1).digits is not None:
        scan.at += 1
        amount = max(amount, scan.number() or 0)
    minutes = amount * 60 if scan.take(_HOURS) else amount
    scan.take(_MINUTES)
    if minutes > 24 * 60:
        raise Refused(f"An ETA of {minutes:,} minutes is more than a day.", "Give minutes, as in: eta 20")
    return now + timedelta(minutes=minutes)


def find_until(scan: Scanner, now: datetime) -> datetime | None:
    """The end that the rest of the line gives, as "until Friday" or "for 3 days". It reads nothing off."""
    start = scan.at
    try:
        for at in range(start, len(scan.words)):
            scan.at = at
            if lead := scan.take(_UNTIL):
                return _read_end(scan, now, whole_day=lead in ("through", "thru"))
            count = (1 if scan.eat("a", "an") else scan.number()) if scan.eat("for") else None
            if count and (span := scan.take(_SPANS)):
                return _checked_end(scan, at, now, min(count, _LONGEST // span + 1) * span + now)
        return None
    finally:
        scan.at = start


def _read_end(scan: Scanner, now: datetime, *, whole_day: bool) -> datetime | None:
    """A day alone means its first minute. Words such as "until repaired" set no end."""
    local, start = now.astimezone(scan.plan.zone), scan.at
    scan.eat("next")
    day = read_day(scan, local.date()) or _read_day_of_month(scan, local.date())
    scan.take(_BEFORE_TIME)
    clock = _read_clock(scan, local.date(), sure=True, led=True)
    day = day or read_day(scan, local.date())
    if day is None and clock is None:
        if any(character.isdigit() for character in scan.word().plain):
            raise Refused(f"“{scan.text(start)}” is not a date or a time.", "Write it as in: until Jul 15")
        return None
    day = day or local.date() + timedelta(days=(clock or time()) <= local.time())
    day += timedelta(days=clock is None and (whole_day or day == local.date()))
    end = datetime.combine(day, clock or time(), scan.plan.zone).astimezone(UTC)
    return _checked_end(scan, start, now, end)


def _checked_end(scan: Scanner, start: int, now: datetime, end: datetime) -> datetime:
    if not now < end <= now + _LONGEST:
        cause = "has already passed" if end <= now else "is more than two years away"
        raise Refused(f"“{scan.text(start, scan.at)}” {cause}.", "Write it as in: until Jul 15")
    return end


def _read_day_of_month(scan: Scanner, today: date) -> date | None:
    """As in "the 15th", or 7/15 with the month first."""
    start = scan.at
    scan.eat("the")
    ahead = (today + timedelta(days=n) for n in range(1, 367))
    if scan.word(1).plain == "/":
        month, day, dated = scan.word().digits, scan.word(2).digits, scan.word(3).plain == "/"
        year = scan.word(4).digits or 0
        scan.at += 5 if dated else 3
        days = (
            d
            for d in ahead
            if (d.month, d.day) == (month, day) and (not dated or year in (d.year, d.year % 100))
        )
    else:
        nth = re.fullmatch(r"([0-9]{1,2})(st|nd|rd|th)", scan.word().plain)
        scan.at += 1
        days = (d for d in ahead if nth and d.day == int(nth[1]))
    found = next(days, None)
    scan.at = scan.at if found else start
    return found


def sees_minutes(scan: Scanner) -> bool:
    return scan.word().number is not None and scan.sees(_MINUTES, 1) is not None


def read_day(scan: Scanner, today: date) -> date | None:
    start = scan.at
    if (ahead := scan.take(_DAYS_AHEAD)) is not None:
        return today + timedelta(days=ahead)
    if (weekday := scan.take(_WEEKDAY)) is not None:
        return today + timedelta(days=(weekday - today.weekday() - 1) % 7 + 1)
    try:
        if re.fullmatch(r"20\d\d-\d\d-\d\d", scan.word().plain):
            scan.at += 1
            return date.fromisoformat(scan.word(-1).plain)
        month = scan.take(_MONTH)
        if month and (found := re.fullmatch(r"([0-9]{1,2})(st|nd|rd|th)?", scan.word().plain)):
            scan.at += 1
            day = date(today.year, month, int(found[1]))
            return day if day >= today else day.replace(year=today.year + 1)
    except ValueError:
        raise Refused(
            f"“{scan.text(start, scan.at)}” is not a date.", "Write it as in: Jul 5 06:00"
        ) from None
    scan.at = start
    return None


def _read_clock(scan: Scanner, today: date, *, sure: bool, led: bool) -> time | None:
    start, word = scan.at, scan.word().plain
    if word in ("noon", "midnight"):
        scan.at += 1
        return time(12 if word == "noon" else 0)
    found = re.fullmatch(r"([0-9]{1,2}):?([0-9]{2})?", word)
    if not found:
        return None
    scan.at += 1
    hour, minute = int(found[1]), int(found[2] or 0)
    if found[2] is None and len(word) > 2:
        hour, minute = 99, 0
    half = scan.word().plain
    if scan.eat("am", "pm") and 1 <= hour <= 12:
        hour, sure = hour % 12 + 12 * (half == "pm"), True
    elif found[2] is None or len(word) == 3:
        hour = 99
    # "at 1500 Main St" is an address: four digits are a time only when something says so.
    ends = scan.word().plain in ("", ",", "report", "to", "at", "for")
    sure = sure or ":" in word or (word.startswith("0") and ends) or scan.take(_HOURS) is not None
    scan.take(_HOURS)
    end = scan.at
    sure = sure or read_day(scan, today) is not None
    scan.at = end
    if hour < 24 and minute < 60 and (sure or (led and ends)):
        return time(hour, minute)
    scan.at = start
    return None
