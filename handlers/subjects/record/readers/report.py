"""Reads `report`, which asks for each agency's figures over a range of days."""

from calendar import monthrange
from datetime import date, timedelta

from domain.model.values import Refused
from domain.queries import access
from domain.record.record_access import may_see_all_records
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape
from handlers.language.days import MONTH
from handlers.language.phrases import any_of, table
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.subjects.record.cards.replies import (
    reply_in_confidence,
)
from handlers.subjects.record.grammar.past_times import read_past_day

USUAL_DAYS = 30
_REPORT = any_of("report|agency report|aid report")
_CSV = any_of("csv|as csv")
_NAMED = table({name: name for name in ("this month", "last month", "this year", "last year")})
_USAGE = "report 2026-01-01 to 2026-06-30, report last month, or report 2026 csv"


@shape(_REPORT)
def _report(reading: Reading, scan: Scanner) -> bool:
    """Not a verb, because "report to staging" is not about the record."""
    if not scan.take(_REPORT):
        return False
    today = reading.now.astimezone(reading.plan.zone).date()
    csv = scan.take(_CSV)
    days = _read_days(scan, today)
    csv = csv or scan.take(_CSV)
    if not (days or csv or scan.done):
        return False
    scan.finish(_USAGE)
    if not (may_see_all_records(reading.person) or access.may_activate(reading.person)):
        raise Refused("Only an officer, coordinator or admin can get the report.", "Ask your officer.")
    first, last = days or (today - timedelta(days=USUAL_DAYS - 1), today)
    if first > last:
        raise Refused(f"{first} is after {last}.", "Give the earlier day first.")
    reading.number = None
    reply_in_confidence(
        reading,
        Card(f"Mutual aid report, {first} to {last}"),
        None,
        f"report:{first}:{last}:{'csv' if csv else 'txt'}",
    )
    return True


def _read_days(scan: Scanner, today: date) -> tuple[date, date] | None:
    scan.eat("for", "from", "since")
    if first := read_past_day(scan, today):
        if not scan.eat("to", "until", "through", ","):
            return first, read_past_day(scan, today) or today
        if last := read_past_day(scan, today):
            return first, last
        words = scan.rest()
        raise Refused(f"“{words}” is not a date.", f"Try: {_USAGE}", quoting=words)
    if named := scan.take(_NAMED):
        if named.endswith("year"):
            return _year(today.year - named.startswith("last"))
        day = today.replace(day=1) - timedelta(days=named.startswith("last"))
        return _month(day.year, day.month)
    if scan.word().plain == "last" and scan.word(2).plain == "days" and (count := scan.word(1).number):
        scan.at += 3
        return today - timedelta(days=min(count, 36_500) - 1), today
    month = scan.take(MONTH)
    year = scan.number() if 2000 <= (scan.word().digits or 0) <= 2999 else None
    if month:
        return _month(year or today.year - (month > today.month), month)
    return _year(year) if year else None


def _year(year: int) -> tuple[date, date]:
    return date(year, 1, 1), date(year, 12, 31)


def _month(year: int, month: int) -> tuple[date, date]:
    return date(year, month, 1), date(year, month, monthrange(year, month)[1])
