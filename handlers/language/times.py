"""Moments to come: when units report, when they arrive, and until when one is out."""

from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta

from domain.model.values import Refused
from handlers.language.clocks import Clock, read_clock
from handlers.language.days import Day, ends_a_time, read_day, read_part
from handlers.language.phrases import Phrases, any_of, table
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import HOURS, MINUTES, UNTIL

_DAY = timedelta(days=1)
_JUST_PASSED = timedelta(hours=3)
_FAR_AHEAD = timedelta(days=180)
_BEFORE_TIME = any_of("at|by|for|on|at about|at around|around|starting|starting at|no later than")
_UNTIL = UNTIL | "through|thru"
_SPANS = table(
    {
        timedelta(minutes=1): MINUTES,
        timedelta(hours=1): HOURS,
        timedelta(days=1): "d|day|days",
        timedelta(weeks=1): "week|weeks|wk|wks",
        timedelta(days=30): "month|months",
    }
)
_LONGEST = timedelta(days=731)
_MINUTES = MINUTES | "m"
_A_HALF = any_of("a half")
_PART_BEGINS = {None: 0, "morning": 0, "afternoon": 12, "night": 18}


@dataclass(frozen=True)
class _Said:
    """A day, a time of day, or both."""

    day: Day | None
    clock: Clock | None

    def moments(self, local: datetime) -> list[datetime]:
        """Each that it could mean, the likeliest day first. Only a stated day can give one in the past."""
        assert self.clock
        part, today = self.day.part if self.day else None, local.date()
        times = self.clock.within(part)
        if not (self.day and self.day.readings):
            coming = (_on(today + n * _DAY, each, local) for each in times for n in (-1, 0, 1))
            return sorted(moment for moment in coming if local < moment <= local + _DAY)
        return [_on(day, each, local) for day in self.day.readings for each in times]


def _on(day: date, clock: timedelta, local: datetime) -> datetime:
    return datetime.combine(day, time(), local.tzinfo) + clock


def _read_said(scan: Scanner, today: date, *, led: bool, expected: bool = False) -> _Said:
    """In either order. Unless a word such as "at" led to it, what could be a place needs its other half."""
    start = scan.at
    if day := read_day(scan, today, expected=expected):
        after_day = scan.at
        scan.eat(",")
        scan.take(_BEFORE_TIME)
        clock = read_clock(scan)
        day = replace(day, part=(read_part(scan) if clock else None) or day.part)
        if clock and (clock.sure or ends_a_time(scan) or _is_four_figures(scan)):
            return _Said(day, clock)
        scan.at = after_day
        if (day.readings and (day.sure or led)) or scan.word(-1).plain in ("morning", "afternoon", "evening"):
            return _Said(day, None)
    scan.at = start
    if clock := read_clock(scan):
        after_clock, four_figures = scan.at, _is_four_figures(scan)
        part = read_part(scan) if scan.word().plain in ("in", "at") else None
        after_part = scan.at
        scan.eat(",")
        scan.eat("on")
        if (clock.sure or led or four_figures) and (day := read_day(scan, today, expected=expected)):
            return _Said(replace(day, part=part or day.part), clock)
        scan.at = after_part
        if part and (clock.sure or led or four_figures):
            return _Said(Day((), part), clock)
        scan.at = after_clock
        padded = four_figures and scan.word(-1).plain.startswith("0")
        alone = ends_a_time(scan) or (four_figures and expected)
        if clock.sure or (padded and (ends_a_time(scan) or scan.word().plain == "and")) or (led and alone):
            return _Said(None, clock)
    scan.at = start
    return _Said(None, None)


def _is_four_figures(scan: Scanner) -> bool:
    return len(scan.word(-1).plain) == 4 and scan.word(-1).digits is not None


def read_when(scan: Scanner, now: datetime, verbs: Phrases[str] | None = None) -> datetime | None:
    """A time with or without a day. A day alone, a time gone by and a choice of two draw a question.

    One of `verbs` may lead it, as in "report at 0600".
    """
    local, start = now.astimezone(scan.plan.zone), scan.at
    if verbs:
        scan.take(verbs)
    lead = scan.take(_BEFORE_TIME)
    said = _read_said(scan, local.date(), led=lead is not None)
    day, clock, typed = said.day, said.clock, scan.text(start, scan.at)
    if day and clock is None:
        if day.readings and day.readings[0] < local.date():
            raise _which_moment(scan, start, f"“{typed}” has already passed. When are they needed?", [])
        later = day.readings[0] > local.date() if day.readings else day.part == "morning"
        hours = (6, 8, 18) if later and day.part != "night" else (18, 20, 22)
        readings = [f"{typed} {hour:02}:00" for hour in hours if later or hour > local.hour]
        raise scan.which("Reporting at what time?", start, scan.at, readings or ["midnight"])
    bare = clock is not None and day is None and not clock.sure
    if clock is None or (bare and lead in ("on", "for") and len(clock.readings) > 1):
        scan.at = start
        return None

    moments = said.moments(local)
    if day and day.readings and not day.part and "midnight" in typed.casefold() and moments[0] > local + _DAY:
        moments.append(moments[0] - _DAY)  # either end of that day
    coming = sorted(moment for moment in moments if moment > local)
    if not coming:
        soonest = _Said(None, clock).moments(local)
        raise _which_moment(scan, start, f"“{typed}” has already passed. When are they needed?", soonest)
    # Reading a time where none was meant would hold back units that are needed now.
    last = scan.word(-1).plain
    unpadded = bare and not last.startswith("0")
    may_be_place = unpadded and lead in ("at", "on")
    if unpadded or (not (day and day.readings) and coming[-1] > local + _DAY - _JUST_PASSED):
        question = f"Does “{typed}” mean that they come later?"
        raise _which_moment(scan, start, question, coming, place=last if may_be_place else "")
    # "The 3rd", typed on the 4th, and a date most of a year away are more often slips than meant.
    slip = (day and not day.sure and len(coming) < len(moments)) or (
        coming[0] > local + _FAR_AHEAD and str(coming[0].year) not in typed
    )
    if len(coming) > 1 or slip:
        raise _which_moment(scan, start, f"When is “{typed}”?", coming)
    return coming[0].astimezone(UTC)


def place_label(number: str) -> str:
    """For the button that takes a number for a road, which nobody must tap thinking of a time."""
    return f"{number} is a place: go now"


def _which_moment(
    scan: Scanner, start: int, question: str, moments: list[datetime], place: str = ""
) -> Unclear:
    choices = [(f"{each:%a %b} {each.day} at {each:%H:%M}", f"{each:%Y-%m-%d %H:%M} hrs") for each in moments]
    choices.append(("Now", "now"))
    if place:
        choices.append((place_label(place), f'report to "{place}"'))
    return Unclear(question, ((label, [scan.replacing(start, scan.at, put)]) for label, put in choices))


def read_eta(scan: Scanner, now: datetime) -> datetime | None:
    """After the word ETA: minutes, hours, or a time of day."""
    local, start = now.astimezone(scan.plan.zone).replace(second=0, microsecond=0), scan.at
    word = scan.word()
    timed = len(word.plain) == 4 and word.digits is not None and not sees_minutes(scan)
    said = _read_said(scan, local.date(), led=timed, expected=timed)
    if said.clock:
        moments = said.moments(local - timedelta(minutes=1))
        eta = min((moment for moment in moments if moment >= local), default=None)
        if eta is None or (said.day is None and eta > local + _DAY - _JUST_PASSED):
            cause = f"An ETA of “{scan.text(start, scan.at)}” has already passed."
            raise Refused(cause, "Give minutes, as in: eta 20")
        return eta.astimezone(UTC)
    scan.at = start
    amount = scan.number()
    if amount is None:
        return None
    spoken = scan.word(-1).digits is None and scan.word().digits is None
    if spoken and amount < 10 and (units := scan.word().number) is not None and units < 10:
        amount, scan.at = amount * 10 + units, scan.at + 1  # "one five"
    if scan.word().plain in ("-", "to") and scan.word(1).digits is not None:
        scan.at += 1
        amount = max(amount, scan.number() or 0)
    span = scan.take(_SPANS) if not scan.take(_MINUTES) else None
    minutes = amount * (span // timedelta(minutes=1) if span else 1) + _read_odd_minutes(scan)
    if minutes > 24 * 60:
        raise Refused(f"An ETA of {minutes:,} minutes is more than a day.", "Give minutes, as in: eta 20")
    return now + timedelta(minutes=minutes)


def _read_odd_minutes(scan: Scanner) -> int:
    """The 30 of "1 hour 30"."""
    start = scan.at
    if scan.sees(HOURS, -1):
        scan.eat("and")
        if scan.take(_A_HALF):
            return 30
        if (minutes := scan.number()) and minutes < 60 and (scan.take(_MINUTES) or ends_a_time(scan)):
            return minutes
    scan.at = start
    return 0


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
                length = min(count, _LONGEST // span + 1) * span + timedelta(minutes=_read_odd_minutes(scan))
                return _checked_end(scan, at, now, now + length)
        return None
    finally:
        scan.at = start


def _read_end(scan: Scanner, now: datetime, *, whole_day: bool) -> datetime | None:
    """A day alone means its first minute. Words such as "until repaired" set no end."""
    local, start = now.astimezone(scan.plan.zone), scan.at
    scan.eat("about", "around")
    said = _read_said(scan, local.date(), led=True, expected=True)
    if said.clock:
        moments = said.moments(local)
        ends = [each for each in moments if each > local and each.date() == local.date()] or moments
        # Of 6 am and 6 pm on another day the later is taken, so that a broken unit is not asked for.
        end = ends[len(said.clock.within(said.day.part)) - 1 if said.day and ends is moments else 0]
    elif said.day:
        first = local.date() + _DAY * (said.day.part == "morning" and local.hour >= 8)
        day = said.day.readings[0] if said.day.readings else first
        end = _on(day, timedelta(hours=_PART_BEGINS[said.day.part]), local)
        if whole_day or (day == local.date() and (end <= local or said.day.part == "night")):
            end = _on(day, _DAY, local)
    elif any(character.isdigit() for character in scan.word(scan.word().plain == "the").plain):
        raise Refused(f"“{scan.text(start)}” is not a date or a time.", "Write it as in: until Jul 15")
    else:
        return None
    return _checked_end(scan, start, now, end.astimezone(UTC))


def _checked_end(scan: Scanner, start: int, now: datetime, end: datetime) -> datetime:
    if not now < end <= now + _LONGEST:
        cause = "has already passed" if end <= now else "is more than two years away"
        raise Refused(f"“{scan.text(start, scan.at)}” {cause}.", "Write it as in: until Jul 15")
    return end


def sees_minutes(scan: Scanner) -> bool:
    return scan.word().number is not None and scan.sees(_MINUTES, 1) is not None


def sees_a_time(scan: Scanner, now: datetime, verbs: Phrases[str] | None = None) -> bool:
    """Whether one begins here, even if it is in doubt. It reads nothing off."""
    start = scan.at
    try:
        return read_when(scan, now, verbs) is not None
    except (Refused, Unclear):
        return True
    finally:
        scan.at = start
