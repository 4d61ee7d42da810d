"""Parses a status report, and a kind of unit such as "both brush trucks".

A report is: [show] [UNITS] [is] [STATUS] [with N] [eta N] [until WHEN] [remark].
"""

from dataclasses import dataclass, field
from datetime import datetime

from domain.model.assignment import LARGEST_CREW
from domain.model.plan import Plan
from domain.model.resources import Need, Resource
from domain.model.values import Refused
from domain.units.commands.reports import Status
from handlers.language import names
from handlers.language.clocks import read_clock
from handlers.language.days import ends_a_time
from handlers.language.idioms.statuses import PLAIN_STATUSES
from handlers.language.phrases import Phrases, any_of, table
from handlers.language.scanner import Scanner, Unclear
from handlers.language.times import find_until, read_eta, sees_a_time, sees_minutes
from handlers.language.vocabulary import (
    COPY,
    COURTESY,
    I_AM,
    IS,
    ORDER_VERBS,
    US,
    WE_ARE,
)
from handlers.messages.wording import sentence, status_words

STATUSES: Phrases[Status] = table(PLAIN_STATUSES, slips=True)
STATUSES.add("o/s", "out_of_service")
_LEAD = WE_ARE | I_AM | US | COPY | "show|mark|put|,"
_LINK = IS | "now|still|as|was|were|both|all|:"
_CREW = any_of(
    "with|crew|crew of|with a crew of|with crew of|with crew|staffed with|staffing|"
    "crew size|crew size of|a crew of|crew is|crew:"
)
_PEOPLE = any_of("on board|aboard|personnel|people|ff|firefighters|pax|pob")
_STARTING = any_of("starting|from|as of|after|beginning")
_DOUBT = any_of("?|not|isnt|arent|never|no|if|when|should|will be|soon|yet|almost")
_LONG_PAST = any_of(
    "last (week|month|year|time|spring|summer|fall|winter|easter|christmas)|(weeks|months|years) ago"
)
_BEFORE_A_KIND = any_of("the|my|our|all|all the|all my|both|both the|any")


@dataclass
class Extras:
    """What may follow a status or an acceptance."""

    crew: int | None = None
    eta: datetime | None = None


@dataclass
class StatedReport:
    units: list[names.UnitName]
    status: Status | None
    extras: Extras = field(default_factory=Extras)
    remark: str = ""
    until: datetime | None = None


def read_extras(scan: Scanner, now: datetime, extras: Extras) -> bool:
    """Crew and ETA, in either order. Says whether there was any."""
    start = scan.at
    while True:
        before = scan.at
        scan.eat(",", "and")
        if scan.eat("eta"):
            scan.eat(":", "is", "of")
            scan.eat("about")
            if eta := read_eta(scan, now):
                extras.eta = eta
                continue
        elif sees_minutes(scan) or (_sees_soon(scan) and scan.eat("in")):
            extras.eta = read_eta(scan, now)
            scan.eat("out")
            continue
        elif (crew := _read_crew(scan)) is not None:
            extras.crew = crew
            continue
        scan.at = before
        return scan.at > start


def _sees_soon(scan: Scanner) -> bool:
    """As in "in 10" and "in 5 min"."""
    after = scan.word(2).plain
    return (
        scan.word().plain == "in"
        and scan.word(1).number is not None
        and (after in ("", ",") or after.startswith("min"))
    )


def _read_crew(scan: Scanner) -> int | None:
    if not (scan.take(_CREW) or scan.sees(_PEOPLE, 1)) or _counts_units(scan):
        return None
    crew = scan.number()
    if crew is not None and not 1 <= crew <= LARGEST_CREW:
        raise Refused(f"A crew of {crew:,} cannot be right.", f"Give 1 to {LARGEST_CREW}, as in: with 4")
    scan.take(_PEOPLE)
    return crew


def _counts_units(scan: Scanner) -> bool:
    return scan.word(1).plain == "type" or (scan.thing(1) is not None and scan.word(1).plain != "crew")


def read_report(scan: Scanner, now: datetime, visitors: list[Resource]) -> StatedReport | None:
    scan.skip(_LEAD)
    first = scan.at
    status = scan.take(STATUSES) if scan.word().plain == "dispatched" else None
    scan.eat(":")
    units = names.read_units(scan, visitors)
    scan.skip(_LINK, COURTESY)
    named, past = scan.at, scan.word(-1).plain == "was"
    stated = StatedReport(units, status or scan.take(STATUSES))
    said = scan.at
    if stated.status in ("on_scene", "staged") and (_sees_soon(scan) or sees_minutes(scan)):
        stated.status = None  # they will be, so it is an ETA
    later = _sees_soon(scan) and stated.status is not None
    has_extras = read_extras(scan, now, stated.extras)
    if stated.status is None and not (has_extras and scan.done):
        _refuse_unknown_unit(scan, first)
        return None
    if (scan.finds(_DOUBT) and stated.status not in ("out_of_service", "busy")) or scan.word(
        len(scan.words) - scan.at - 1
    ).plain == "?":
        return None
    if stated.status in ("out_of_service", "busy"):
        stated.until = find_until(scan, now)
    remark, stated.remark = scan.at, scan.rest()
    if not units and stated.status in ("rehab", "cleared", "occupied"):
        return None
    # With no unit named, "staging is at the school" and "responding units use tac 2" are not reports.
    if not units and stated.remark and stated.status != "out_of_service":
        return None
    if units and stated.status:
        scan.at = remark
        later = later or _sees_another_time(scan, now) or _is_long_past(scan)
        _ask_if_unsure(scan, stated.status, scan.text(first, named), not_now=later or (past and said > named))
    return stated


def _is_long_past(scan: Scanner) -> bool:
    """As in "broke down on this road last year", but not "out of service since yesterday"."""
    end = next((at for at in range(scan.at, len(scan.words)) if scan.words[at].plain in (",", "since")), None)
    return scan.finds(_LONG_PAST, scan.at, end)


def _sees_another_time(scan: Scanner, now: datetime) -> bool:
    """As in "out of service from 0800 until noon". What follows "at" may as well be an address."""
    start = scan.at
    led = scan.take(_STARTING) is not None
    if led and scan.word().digits is not None:
        timed = sees_a_time(scan, now) or (read_clock(scan) is not None and ends_a_time(scan))
    elif scan.word().plain in ("today", "tonight"):
        scan.at += 1
        timed = sees_a_time(scan, now)
    else:
        short = (
            scan.word(1).digits is not None
            and len(scan.word(1).plain) < 4
            and scan.word(2).plain in ("", ",")
        )
        timed = not short and sees_a_time(scan, now)
    scan.at = start
    return timed


def _ask_if_unsure(scan: Scanner, status: Status, units: str, *, not_now: bool) -> None:
    """A status is recorded as of now, so a second one, or another time, must not be left in the remark."""
    statuses = [status]
    while not scan.done:
        # "Out of service, back in service Friday" and "on scene, staging at the school" say one thing.
        found = scan.match(STATUSES)
        if found and scan.word().plain in ("", ",", "now", "again"):
            statuses.append(found.meanings[0])
        scan.at += found is None
    kinds = {each in ("out_of_service", "busy") for each in statuses}
    if len(kinds) > 1 or not_now:
        units = units.removesuffix(" was")
        choices = (
            (sentence(status_words(s)), [f"{units} {status_words(s)}"]) for s in dict.fromkeys(statuses)
        )
        raise Unclear(
            f"Nothing is recorded yet. How does {units} stand right now?",
            choices,
            [f"You typed: {scan.line}"],
        )


def _refuse_unknown_unit(scan: Scanner, first: int) -> None:
    """For "Taylor Engine 9 enroute", where the trouble is the unit and not the grammar."""
    end = next((i for i in range(scan.at + 1, len(scan.words)) if STATUSES.match(scan.words, i)), None)
    if (
        end is None
        or scan.words[end - 1].digits is None
        or end - scan.at > 5
        or scan.words[first].number is not None
        or scan.sees(ORDER_VERBS, first - scan.at)
    ):
        return
    if not scan.finds(scan.lexicon.things, scan.at, end) and end - scan.at > 3:
        return
    agency = names.read_agency(scan)
    raise names.no_such_unit(scan.plan, scan.text(scan.at, end), agency)


@dataclass(frozen=True)
class UnitKind:
    """Units that are named by their kind, as in "the tender"."""

    needs: tuple[Need, ...]
    count: int | None
    """None is all of them."""

    def fits(self, plan: Plan, unit: Resource) -> bool:
        return any(plan.suits(unit, need) for need in self.needs)


def read_unit_kind(scan: Scanner) -> UnitKind | None:
    start = scan.at
    scan.take(_BEFORE_A_KIND)
    count = 1 if scan.eat("a", "an") else scan.number()
    found = scan.thing()
    needs = tuple(m for m in found.meanings if isinstance(m, Need) and not m.position) if found else ()
    if found is None or not needs:
        scan.at = start
        return None
    scan.at = found.end
    return UnitKind(needs, count if count is not None or found.plural else 1)
