"""Reads the ways of sending units home."""

from collections import defaultdict

from domain.coverage.commands import SendCoverHome
from domain.model.resources import Resource
from domain.model.values import Refused
from domain.ordering.commands.cancelling import CancelAllRequests
from domain.queries import access
from domain.queries.par import standing_emergency
from domain.units.commands.releases import KeepUnit, ReleaseGroup, ReleaseUnits
from handlers.dialogue import stand_down
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape, tap, verb
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.language.vocabulary import COURTESY, EVERYONE, RELEASE_VERBS
from handlers.messages.wording import listed, some_of
from handlers.subjects.units.grammar import read_unit_kind
from handlers.subjects.units.readers.lookup import assignments_of, tapped_unit, visitors
from handlers.subjects.units.readers.teams import read_teams, the_team

_ALL = EVERYONE | "all companies|all crews|all apparatus|all resources"
_MUTUAL_AID = any_of("mutual aid|all mutual aid|the mutual aid|mutual aid units|all mutual aid units")
_USAGE = "release AGENCY UNIT, or: release all, or: release mutual aid"
_EXCEPT = any_of("but|except|except for")
_REST_RETURN = any_of(
    "only|rest can return|the rest can return|rest can go|rest can go home|all others can return|"
    "everyone else can return|release the rest|and release the rest|rest released"
)
_HOME = any_of("home")


@tap("release")
def _release(reading: Reading, arguments: list[str]) -> None:
    incident = reading.enter(int(arguments[0]))
    reading.do(ReleaseUnits(incident=incident.number, units=(tapped_unit(reading, incident, arguments[1]),)))


@tap("keep")
def _keep(reading: Reading, arguments: list[str]) -> None:
    incident = reading.enter(int(arguments[0]))
    reading.do(KeepUnit(incident=incident.number, unit=tapped_unit(reading, incident, arguments[1])))


def _assigned_units(reading: Reading, scan: Scanner) -> list[Resource]:
    def here(unit: Resource) -> bool:
        return any(reading.number in (None, i.number) for i, _ in assignments_of(reading, unit))

    return list(dict.fromkeys(name.settle(scan, here) for name in names.read_units(scan, visitors(reading))))


@verb(RELEASE_VERBS | "check out")
def release(reading: Reading, scan: Scanner) -> None:
    start = scan.at
    if scan.word(-1).plain in ("release", "home") and _ends_a_cover(reading, scan):
        return
    if units := _assigned_units(reading, scan) or _of_a_kind(reading, scan):
        scan.finish(_USAGE)
        _release_each(reading, units)
        return

    mutual_aid = scan.take(_MUTUAL_AID) is not None
    everyone = not mutual_aid and scan.take(_ALL) is not None
    agency = None if mutual_aid or everyone else names.read_agency(scan)
    teams = read_teams(reading, scan) if scan.at == start else []
    team = the_team(reading, scan, teams, start, scan.at)[1] if teams else None
    number = team.number if team else scan.number() if scan.at == start and scan.eat("request") else None
    excepts = scan.take(_EXCEPT) is not None
    kept = _assigned_units(reading, scan) if excepts else []
    if excepts and not kept and scan.done:
        raise NotUnderstood("Say which unit stays. Nobody was released.", "Try: release all but AGENCY UNIT")
    if not (mutual_aid or everyone or number is not None) and not scan.done:
        unknown = names.no_such_unit(reading.plan, scan.rest(), agency)
        raise NotUnderstood(unknown.cause, unknown.hint)
    if scan.at == start:
        raise NotUnderstood("Say who is released.", f"Try: {_USAGE}")
    scan.finish(_USAGE)
    group = ReleaseGroup(
        incident=reading.incident().number,
        agency=agency,
        request=number,
        only_mutual_aid=mutual_aid,
        staying=tuple(kept),
    )
    if everyone or mutual_aid:
        group = group.model_copy(update={"unless_emergency": reading.keep(scan.line)})
    if not ((everyone or mutual_aid) and _asks_first(reading, scan.line, group)):
        reading.do(group)


def _ends_a_cover(reading: Reading, scan: Scanner) -> bool:
    """A unit that has moved up is at no incident, but is sent home in the same words."""
    start, board = scan.at, reading.county.coverage
    unit = names.read_unit(scan) if board.covers else None
    covering = [each for each in unit.fits if board.cover_by(each)] if unit else []
    scan.eat("home")
    if len(covering) != 1 or not scan.done:
        scan.at = start
        return False
    reading.do(SendCoverHome(unit=covering[0]))
    return True


def _asks_first(reading: Reading, line: str, group: ReleaseGroup) -> bool:
    """Before everyone, or all mutual aid, is sent home."""
    incident = group.at(reading.county)
    leaving = [unit.label for unit in group.leaving(incident)]
    if leaving and standing_emergency(incident):
        return False  # its responder asks
    if leaving and stand_down.may_be_the_wrong_incident(reading, incident):
        title = f"Release {some_of(leaving)} from {incident.name}?"
        stand_down.ask_first(reading, line, incident, title, "Release them", [group])
    elif not group.members(incident) and any(request.pending_offers for request in incident.requests):
        access.require_command(reading.person, incident, "release units")
        title = f"{incident.name} has nobody to release, but units are still being asked. Cancel that?"
        cancel_all = CancelAllRequests(incident=incident.number)
        stand_down.ask_first(reading, line, incident, title, "Cancel it all", [cancel_all])
    else:
        return False
    return True


def _release_each(reading: Reading, units: list[Resource]) -> None:
    """From wherever it is, unless the line or the room says where."""
    by_incident = defaultdict(list)
    for unit in units:
        held = assignments_of(reading, unit) if reading.number is None else []
        if not held and reading.number is None and len(reading.likely_incidents()) > 1:
            raise Refused(f"{unit.label} is not assigned to an incident, so nobody was released.")
        by_incident[held[0][0].number if held else 0].append(unit)
    here = reading.incident().number if 0 in by_incident else 0
    for number, theirs in by_incident.items():
        reading.do(ReleaseUnits(incident=reading.enter(number or here).number, units=tuple(theirs)))


def _of_a_kind(reading: Reading, scan: Scanner) -> list[Resource]:
    """As in "the tender" and "both brush trucks"."""
    start = scan.at
    kind = read_unit_kind(scan)
    if kind is None or not (scan.done or scan.sees(COURTESY)):
        scan.at = start
        return []
    incident, typed = reading.incident(), scan.text(start, scan.at)
    units = [a.resource for a in incident.active_assignments if kind.fits(reading.plan, a.resource)]
    if not units:
        raise NotUnderstood(
            f"{incident.name} has no such unit to release: “{typed}”.",
            f"If it is still being asked for, type: cancel {typed}",
        )
    if kind.count is None or kind.count == len(units):
        return units
    if kind.count != 1:
        raise NotUnderstood("Name them. Nobody was released.", f"It has {listed(u.label for u in units)}.")
    raise scan.which("Nobody is released yet. Which one?", start, scan.at, (unit.label for unit in units))


@shape(_HOME)
def _send_cover_home(reading: Reading, scan: Scanner) -> bool:
    return scan.eat("send") and _ends_a_cover(reading, scan)


@verb("holding|hold")
def holding(reading: Reading, scan: Scanner) -> None:
    kept = _assigned_units(reading, scan)
    scan.skip(COURTESY)
    start = scan.at
    scan.skip(_REST_RETURN, COURTESY)
    if not kept or not scan.done or scan.at - start < 2:
        raise NotUnderstood(
            "Nothing was released or cancelled.", "Try: release all but AGENCY UNIT, or: cancel request 1"
        )
    number, line = reading.incident().number, reading.keep(scan.line)
    reading.do(ReleaseGroup(incident=number, staying=tuple(kept), unless_emergency=line))
