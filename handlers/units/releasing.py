"""Sending units home."""

from domain.activation.state import Incident
from domain.resources import Resource
from domain.units import decisions
from handlers.cards import Card
from handlers.conversation.naming import read_designator
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import COURTESY, NotUnderstood, Scanner
from handlers.registry import command, tap
from handlers.turn import Turn
from handlers.units.commands import held_by, tapped_unit, visitors

_ALL = any_of("all|everyone|everybody|all units")
_MUTUAL_AID = any_of("mutual aid|all mutual aid|the mutual aid|mutual aid units|all mutual aid units")
_EXCEPT = any_of("but|except|except for")
_REST_RETURN = any_of(
    "only|rest can return|the rest can return|rest can go|rest can go home|all others can return|"
    "everyone else can return|release the rest|and release the rest|rest released"
)


@tap("release")
def _release(turn: Turn, arguments: list[str]) -> None:
    incident = turn.enter(int(arguments[0]))
    decisions.release(turn.ledger, turn.person, incident, [tapped_unit(turn, incident, arguments[1])])


def _assigned_units(turn: Turn, scan: Scanner) -> list[Resource]:
    def here(unit: Resource) -> bool:
        return any(turn.number in (None, i.number) for i, _ in held_by(turn, unit))

    return list(dict.fromkeys(name.settle(scan, here) for name in names.read_units(scan, visitors(turn))))


@command("release|demob|demobilize|send home|check out")
def release(turn: Turn, scan: Scanner) -> None:
    usage = "release AGENCY UNIT, or: release all, or: release mutual aid"
    start = scan.at
    if units := _assigned_units(turn, scan):
        scan.finish(usage)
        held = held_by(turn, units[0])
        incident = turn.enter(held[0][0].number) if held and turn.number is None else turn.incident()
        decisions.release(turn.ledger, turn.person, incident, units)
        return

    mutual_aid = scan.take(_MUTUAL_AID) is not None
    everyone = not mutual_aid and scan.take(_ALL) is not None
    agency = None if mutual_aid or everyone else names.read_agency(scan)
    team = read_designator(turn, scan) if scan.at == start else None
    number = team.number if team else scan.number() if scan.at == start and scan.eat("request") else None
    kept = _assigned_units(turn, scan) if scan.take(_EXCEPT) else []
    if not (mutual_aid or everyone or number is not None) and not scan.done:
        unknown = names.no_such_unit(turn.plan, scan.rest(), agency)
        raise NotUnderstood(unknown.cause, unknown.hint)
    if scan.at == start:
        raise NotUnderstood("Say who is released.", f"Try: {usage}")
    scan.finish(usage)
    incident = turn.incident()
    chosen = [
        a.resource
        for a in incident.active_assignments
        if agency in (None, a.resource.agency)
        and number in (None, a.request)
        and not (mutual_aid and a.resource.agency == incident.agency)
    ]
    _release_all_but(turn, incident, chosen, kept)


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
        decisions.assignment_at(incident, unit)
    decisions.release(turn.ledger, turn.person, incident, [unit for unit in units if unit not in kept])
    if open_ones := [str(request.number) for request in incident.requests if request.pending_offers]:
        turn.reply(
            Card(
                f"Still being asked for: request {', '.join(open_ones)}",
                ("To stop that too, type: cancel all",),
            )
        )
