"""Status reports, typed or tapped."""

from collections.abc import Sequence
from datetime import timedelta
from typing import get_args

from domain.model.assignment import Readiness
from domain.model.incident import Incident
from domain.model.resources import Resource
from domain.model.values import Refused
from domain.operations.assignments import assignment_at
from domain.queries import access
from domain.units.commands import releases, reports
from domain.units.commands.reports import Report, Status
from handlers.dialogue import button_data
from handlers.dialogue.context import WhichIncident
from handlers.dialogue.incident_names import ABOUT, read_name
from handlers.dialogue.questions import ask, yes
from handlers.dialogue.registry import tap
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import listed
from handlers.subjects.units.cards import where_it_stands
from handlers.subjects.units.grammar import Stated, read_report
from handlers.subjects.units.readers.lookup import held_by, tapped_unit, visitors

_IN_QUARTERS = any_of("in quarters|in qtrs")
_BECAUSE = any_of("need to|have to|to|for|due to|because|until")


def try_report(turn: Turn, scan: Scanner) -> bool:
    start = scan.at
    stated = read_report(scan, turn.now, visitors(turn))
    resources = _reported_for(turn, scan, stated) if stated else []
    if stated is None or not resources:
        scan.at = start
        return False
    if _names_its_incident(turn, stated, resources):
        stated.remark = ""
    said = Report(
        stated.status, stated.extras.crew, stated.extras.eta, turn.keep(stated.remark), stated.until
    )
    _ask_if_real(turn, scan, resources, said)
    if _has_left_unreleased(turn, scan, resources, said):
        return True
    here = turn.number
    report(turn, resources, said)
    offer_order_within(turn, stated.remark, loosely=True, units=resources)
    if stated.next_report:
        turn.number = here
        if not try_report(turn, turn.scan(stated.next_report)):
            raise NotUnderstood(f"I did not understand “{stated.next_report}”, so nothing was recorded.")
    return True


def _names_its_incident(turn: Turn, stated: Stated, resources: Sequence[Resource]) -> bool:
    """As in "Engine 21 dispatched to Mill Road". Of a unit that belongs elsewhere, it may be only a place."""
    if not (stated.remark and Report(stated.status).places_unit):
        return False
    scan = turn.scan(stated.remark)
    scan.take(ABOUT)
    if (named := read_name(turn, scan)) is None or not scan.done:
        return False
    if turn.confirmed and turn.number:
        return turn.number == named.number
    theirs = [incident for resource in resources for incident, _ in held_by(turn, resource)]
    offers = ((i, offer) for i, request in turn.county.working_requests() for offer in request.pending_offers)
    theirs += [incident for incident, offer in offers if offer.resource in resources]
    theirs += [i for i in turn.county.open_incidents if i.number == turn.number]
    theirs = theirs or [i for i in turn.county.open_incidents if turn.person.name in i.commanders]
    if theirs and not any(incident is named for incident in theirs):
        raise WhichIncident([theirs[0], named])
    turn.number = named.number
    return True


def _has_left_unreleased(turn: Turn, scan: Scanner, resources: Sequence[Resource], said: Report) -> bool:
    """From a unit at an incident, "available" means ready for a task there, and "in quarters" cannot."""
    if said.status != "available" or not scan.finds(_IN_QUARTERS, 0):
        return False
    there = [(resource, i) for resource in resources for i, a in held_by(turn, resource) if a.arrived]
    if not there:
        return False
    incident, units = turn.enter(there[0][1].number), listed(resource.label for resource, _ in there)
    for resource, _ in there:
        access.require_report(turn.person, resource, incident)
    decides = None if access.may_command(turn.person, incident) else incident.commander
    title = f"{units}: in quarters, says {turn.person.name}, but still in the PAR at {incident.name}."
    ask(turn, scan.line, title, [yes(turn, "Release", [f"release {units}"])], of=decides, dismiss="Keep")
    if decides:
        turn.reply(Card(f"{units}: NOT RELEASED from {incident.name} yet. {decides} is being asked."))
    return True


def _ask_if_real(turn: Turn, scan: Scanner, resources: Sequence[Resource], said: Report) -> None:
    """A real breakdown must not be lost in an exercise, nor a played one take a unit out of service."""
    name = turn.person.name
    playing = [
        incident
        for incident in turn.county.open_incidents
        if incident.exercise
        if name in incident.participants
        or any(name in o.recipients for r in incident.requests for o in r.offers)
    ]
    down = any(turn.county.readiness_of(resource) != Readiness() for resource in resources)
    changes = said.status in ("busy", "out_of_service", "contaminated") or (
        said.status == "available" and down
    )
    if playing and changes and turn.number is None and not turn.for_real:
        played = [(f"Only in {i.label}", [f"incident {i.number} {scan.line}"]) for i in playing]
        raise Unclear("Nothing is recorded yet. Is that real?", [("Real", [f"real: {scan.line}"]), *played])


def _reported_for(turn: Turn, scan: Scanner, stated: Stated) -> list[Resource]:
    person, county = turn.person, turn.county

    def own(unit: Resource) -> bool:
        return unit.agency == person.agency

    def assigned(unit: Resource) -> bool:
        held = held_by(turn, unit)
        return any(turn.number in (None, incident.number) for incident, _ in held)

    def hosts(unit: Resource) -> bool:
        return stated.status == "dispatched" and any(i.agency == unit.agency for i in turn.likely_incidents())

    if stated.units:
        if (
            any(incident.commander == person.name for incident in county.open_incidents)
            and stated.status != "dispatched"
        ):
            return [
                name.settle(scan, lambda u: own(u) and assigned(u), lambda u: own(u) or assigned(u))
                for name in stated.units
            ]
        return [name.settle(scan, own, hosts, assigned) for name in stated.units]

    theirs = [
        a
        for i in county.open_incidents
        for a in i.active_assignments
        if own(a.resource) and assigned(a.resource)
    ]
    theirs = [a for a in theirs if not a.resource.is_person or a.resource.name == person.name]
    candidates = [a.resource for a in theirs if stated.status is None or a.presence != stated.status] or [
        a.resource for a in theirs
    ]
    if not candidates and stated.status in ("enroute", "staged", "on_scene"):
        offers = (offer for _, request in county.working_requests() for offer in request.pending_offers)
        candidates = [offer.resource for offer in offers if access.speaks_for(county, person, offer.resource)]
    # "OOS hydrant at Main" is about the hydrant.
    doubtful = bool(stated.remark) and not stated.until and not turn.scan(stated.remark).sees(_BECAUSE)
    if doubtful and turn.overheard:
        return []
    if len(candidates) > (not doubtful) and (stated.status or stated.extras.crew):
        lines = [
            f"{unit.agency} {unit.name} {scan.line}" if not unit.is_person else f"{unit.name} {scan.line}"
            for unit in candidates
        ]
        choices = [(unit.name, [line]) for unit, line in zip(candidates, lines, strict=True)]
        raise Unclear(
            "Nothing is recorded yet. Which unit?", [*choices, *[("All of them", lines)][: len(lines) - 1]]
        )
    if not candidates and not turn.overheard:
        raise Refused("Say which unit.", f"Try: UNIT {scan.line}")
    return candidates


def report(turn: Turn, resources: Sequence[Resource], said: Report, *, echo: bool = True) -> None:
    named = turn.number
    for resource in resources:
        turn.number = named
        try:
            reports.report(turn.ledger, turn.person, _incident_for(turn, resource, said), resource, said)
        except Refused as refusal:
            if len(resources) > 1:
                refusal.cause += " Nothing was recorded for any of those units."
            raise
    if echo:
        here = turn.county.incidents.get(turn.number or 0)
        first, *rest = (f"{r.label}: {where_it_stands(turn.view, r, here)}" for r in resources)
        turn.tell(Notice(Card(first, tuple(rest)), turn.number, sender=True, quiet=True))


def _incident_for(turn: Turn, resource: Resource, said: Report) -> Incident | None:
    held = [incident for incident, _ in held_by(turn, resource)]
    named = turn.county.incidents.get(turn.number or 0)
    if named and named.exercise:
        return turn.enter(named.number)
    asked = [i for i, r in turn.county.working_requests() for o in r.pending_offers if o.resource == resource]
    if named or not all(incident.exercise for incident in asked):
        held, asked = ([i for i in incidents if not i.exercise] for incidents in (held, asked))
    if said.places_unit and (turn.number is not None or said.status == "dispatched" or not held):
        if turn.number is None and said.status != "dispatched" and len({i.number for i in asked}) == 1:
            return turn.enter(asked[0].number)
        if turn.number is None and said.status != "dispatched" and not access.may_activate(turn.person):
            access.require_report(turn.person, resource, None)
        return turn.incident()
    here = next((incident for incident in held if incident.number == turn.number), held[0] if held else None)
    return turn.enter(here.number) if here else None


@tap("status")
def _status(turn: Turn, arguments: list[str]) -> None:
    incident = turn.enter(int(arguments[0]))
    resource = tapped_unit(turn, incident, arguments[2])
    status: Status | None = next((each for each in get_args(Status) if each == arguments[1]), None)
    if status is None:
        raise button_data.UnknownButton
    assignment = incident.assignments.get(resource.key)
    if status != "dispatched" and not (assignment and assignment.active):
        raise Refused(
            f"{resource.label} has been stood down from {incident.name}. Do not respond.",
            f"If it is there all the same, type: {resource.name} on scene",
        )
    report(turn, [resource], Report(status), echo=status != "dispatched")


@tap("eta")
def _eta(turn: Turn, arguments: list[str]) -> None:
    incident = turn.enter(int(arguments[0]))
    first = assignment_at(incident, tapped_unit(turn, incident, arguments[1]))
    together = [
        a.resource
        for a in incident.active_assignments
        if (a.request, a.resource.agency, a.resource.is_person)
        == (first.request, first.resource.agency, False)
        and a.eta is None
        and not first.resource.is_person
    ]
    report(
        turn,
        together or [first.resource],
        Report(eta=turn.now + timedelta(minutes=int(arguments[2]))),
        echo=False,
    )


@tap("crew")
def _crew(turn: Turn, arguments: list[str]) -> None:
    incident = turn.enter(int(arguments[0]))
    report(turn, [tapped_unit(turn, incident, arguments[1])], Report(crew=int(arguments[2])), echo=False)


@tap("keep")
def _keep(turn: Turn, arguments: list[str]) -> None:
    incident = turn.enter(int(arguments[0]))
    releases.keep(turn.ledger, turn.person, incident, tapped_unit(turn, incident, arguments[1]))
