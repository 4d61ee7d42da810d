"""Sending units home."""

from collections import defaultdict

from domain.model.incident import Incident
from domain.model.resources import Resource
from domain.model.values import Refused
from domain.operations.assignments import assignment_at
from domain.queries import access
from domain.queries.par import open_par
from domain.units.commands import releases
from handlers.dialogue import stand_down
from handlers.dialogue.incident_names import read_designator
from handlers.dialogue.questions import ask, choice, yes
from handlers.dialogue.registry import command, shape, tap
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.phrases import Phrases, any_of
from handlers.language.scanner import COURTESY, NotUnderstood, Scanner
from handlers.messages.cards import Card
from handlers.messages.wording import listed, some_of
from handlers.subjects.units.grammar import read_unit_kind
from handlers.subjects.units.readers.lookup import held_by, tapped_unit, visitors

_ALL = any_of(
    "all|everyone|everybody|everything|all units|all companies|all crews|all apparatus|all resources"
)
_MUTUAL_AID = any_of("mutual aid|all mutual aid|the mutual aid|mutual aid units|all mutual aid units")
_USAGE = "release AGENCY UNIT, or: release all, or: release mutual aid"
_EXCEPT = any_of("but|except|except for")
_REST_RETURN = any_of(
    "only|rest can return|the rest can return|rest can go|rest can go home|all others can return|"
    "everyone else can return|release the rest|and release the rest|rest released"
)
_HOME = "home|back home|back to quarters|to quarters|back to the station|back to their station"
_CAN_LEAVE = (
    "released|is released|are released|can be released|can go home|can head home|"
    "can return to quarters|go home|return to quarters"
)
# These are also said of going back to work.
_MAY_LEAVE = "can return|can go back|can clear|is free to go|are free to go"
_TO_SERVICE = any_of("to service")
# The words before and after who goes, and whether they can mean nothing else.
_WAYS: dict[str, list[tuple[Phrases[str], bool]]] = {
    "send": [(any_of(_HOME), True), (any_of("back"), False)],
    "return": [(any_of(_HOME), True), (_TO_SERVICE, False)],
    "clear": [(any_of("to go home"), True), (any_of("from the scene|to return"), False)],
    "let": [(any_of("go home"), True), (any_of("go"), False)],
    "cut": [(any_of("loose"), True)],
    "turn": [(any_of("loose"), True), (any_of("around|back"), False)],
    "": [(any_of(_CAN_LEAVE), True), (any_of(_MAY_LEAVE), False)],
}


@tap("release")
def _release(turn: Turn, arguments: list[str]) -> None:
    incident = turn.enter(int(arguments[0]))
    releases.release(turn.ledger, turn.person, incident, [tapped_unit(turn, incident, arguments[1])])


def _assigned_units(turn: Turn, scan: Scanner) -> list[Resource]:
    def here(unit: Resource) -> bool:
        return any(turn.number in (None, i.number) for i, _ in held_by(turn, unit))

    return list(dict.fromkeys(name.settle(scan, here) for name in names.read_units(scan, visitors(turn))))


@command("release|demob|demobilize|send home|check out")
def release(turn: Turn, scan: Scanner) -> None:
    start = scan.at
    if units := _assigned_units(turn, scan) or _of_a_kind(turn, scan):
        scan.finish(_USAGE)
        _release_each(turn, units)
        return

    mutual_aid = scan.take(_MUTUAL_AID) is not None
    everyone = not mutual_aid and scan.take(_ALL) is not None
    agency = None if mutual_aid or everyone else names.read_agency(scan)
    team = read_designator(turn, scan) if scan.at == start else None
    number = team.number if team else scan.number() if scan.at == start and scan.eat("request") else None
    excepts = scan.take(_EXCEPT) is not None
    kept = _assigned_units(turn, scan) if excepts else []
    if excepts and not kept and scan.done:
        raise NotUnderstood("Say which unit stays. Nobody was released.", "Try: release all but AGENCY UNIT")
    if not (mutual_aid or everyone or number is not None) and not scan.done:
        unknown = names.no_such_unit(turn.plan, scan.rest(), agency)
        raise NotUnderstood(unknown.cause, unknown.hint)
    if scan.at == start:
        raise NotUnderstood("Say who is released.", f"Try: {_USAGE}")
    scan.finish(_USAGE)
    incident = turn.incident()
    chosen = [
        a.resource
        for a in incident.active_assignments
        if agency in (None, a.resource.agency)
        and number in (None, a.request)
        and not (mutual_aid and a.resource.agency == incident.agency)
    ]
    leaving = [unit.label for unit in chosen if unit not in kept]
    par = open_par(incident)
    if (everyone or mutual_aid) and leaving and par and par.someone_missing and not turn.confirmed:
        access.require_command(turn.person, incident, "release units")
        title = f"A FIREFIGHTER IS STILL MISSING. Release {some_of(leaving)} from {incident.name}?"
        stand_down.ask_first(turn, scan.line, incident, title, "Release them", [scan.line])
    elif (everyone or mutual_aid) and leaving and stand_down.may_be_the_wrong_incident(turn, incident):
        title = f"Release {some_of(leaving)} from {incident.name}?"
        stand_down.ask_first(turn, scan.line, incident, title, "Release them", [scan.line])
    elif (everyone or mutual_aid) and not chosen and any(r.pending_offers for r in incident.requests):
        access.require_command(turn.person, incident, "release units")
        title = f"{incident.name} has nobody to release, but units are still being asked. Cancel that?"
        stand_down.ask_first(turn, scan.line, incident, title, "Cancel it all", ["cancel all"])
    else:
        _release_all_but(turn, incident, chosen, kept)


def _release_each(turn: Turn, units: list[Resource]) -> None:
    """From wherever it is, unless the line or the room says where."""
    by_incident = defaultdict(list)
    for unit in units:
        held = held_by(turn, unit) if turn.number is None else []
        if not held and turn.number is None and len(turn.likely_incidents()) > 1:
            raise Refused(f"{unit.label} is not assigned to an incident, so nobody was released.")
        by_incident[held[0][0].number if held else 0].append(unit)
    here = turn.incident().number if 0 in by_incident else 0
    for number, theirs in by_incident.items():
        releases.release(turn.ledger, turn.person, turn.enter(number or here), theirs)


def _of_a_kind(turn: Turn, scan: Scanner) -> list[Resource]:
    """As in "the tender" and "both brush trucks"."""
    start = scan.at
    sort = read_unit_kind(scan)
    if sort is None or not (scan.done or scan.sees(COURTESY)):
        scan.at = start
        return []
    incident, typed = turn.incident(), scan.text(start, scan.at)
    units = [a.resource for a in incident.active_assignments if sort.fits(turn.plan, a.resource)]
    if not units:
        raise NotUnderstood(
            f"{incident.name} has no such unit to release: “{typed}”.",
            f"If it is still being asked for, type: cancel {typed}",
        )
    if sort.count is None or sort.count == len(units):
        return units
    if sort.count != 1:
        raise NotUnderstood("Name them. Nobody was released.", f"It has {listed(u.label for u in units)}.")
    raise scan.which("Nobody is released yet. Which one?", start, scan.at, (unit.label for unit in units))


@shape()
def _in_other_words(turn: Turn, scan: Scanner) -> bool:
    """As in "send Brush 11 home" and "everyone can return", which would otherwise read as orders."""
    verb = scan.word(-1).plain if scan.eat(*filter(None, _WAYS)) else ""
    ways, start, returns = _WAYS[verb], scan.at, verb in ("return", "clear")
    if "?" in scan.line or not (returns or any(scan.finds(words) for words, _ in ways)):
        return False
    if not _reads_who(turn, scan):
        return False
    who = scan.text(start, scan.at)
    to_service = scan.sees(_TO_SERVICE) is not None
    sure = next((sure for words, sure in ways if scan.match(words)), False if returns else None)
    scan.eat("now")
    scan.skip(COURTESY)
    if sure is None or not (scan.done or scan.word().plain in ("from", "but", "except")):
        return False
    plain, conditions = f"release {who} {scan.text(scan.at)}".strip(), _conditions(turn, who)
    if to_service and conditions == {"out_of_service"} and not turn.overheard:
        return turn.read(f"{who} available")
    if not sure and conditions & {"rehab", "contaminated"}:
        choices = [yes(turn, "Cleared for work", [f"{who} cleared"]), choice(turn, "Release", [plain])]
        ask(turn, scan.line, f"Nothing is changed yet. Is {who} fit for work again, or released?", choices)
        return True
    commands = access.may_command_any(turn.county, turn.person)
    if sure and not turn.overheard and not (commands and any(map(open_par, turn.likely_incidents()))):
        return turn.read(plain)
    if commands:
        title = f"Nobody is released yet. Do you mean: {plain}"
        ask(turn, scan.line, title, [yes(turn, "Release", [plain])], ["A release sends them home."])
    return commands


def _conditions(turn: Turn, who: str) -> set[str]:
    units = (unit for name in names.read_units(turn.scan(who), visitors(turn)) for unit in name.fits)
    return {
        turn.county.readiness_of(
            unit, next((incident for incident, _ in held_by(turn, unit)), None)
        ).condition
        for unit in units
    }


def _reads_who(turn: Turn, scan: Scanner) -> bool:
    return bool(
        names.read_units(scan, visitors(turn))
        or read_unit_kind(scan)
        or scan.take(_MUTUAL_AID)
        or scan.take(_ALL)
        or names.read_agency(scan)
    )


@command("holding|hold")
def holding(turn: Turn, scan: Scanner) -> None:
    kept = _assigned_units(turn, scan)
    scan.skip(COURTESY)
    start = scan.at
    scan.skip(_REST_RETURN, COURTESY)
    if not kept or not scan.done or scan.at - start < 2:
        raise NotUnderstood(
            "Nothing was released or cancelled.", "Try: release all but AGENCY UNIT, or: cancel request 1"
        )
    incident = turn.incident()
    _release_all_but(turn, incident, [a.resource for a in incident.active_assignments], kept)


def _release_all_but(turn: Turn, incident: Incident, units: list[Resource], kept: list[Resource]) -> None:
    for unit in kept:
        assignment_at(incident, unit)
    releases.release(turn.ledger, turn.person, incident, [unit for unit in units if unit not in kept])
    if open_ones := [str(request.number) for request in incident.requests if request.pending_offers]:
        turn.reply(
            Card(
                f"Still being asked for: request {', '.join(open_ones)}",
                ("To stop that too, type: cancel all",),
            )
        )
