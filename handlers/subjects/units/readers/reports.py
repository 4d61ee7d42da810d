"""Reads status reports, typed or tapped."""

from collections.abc import Sequence
from datetime import timedelta
from typing import get_args

from domain.model.assignment import Readiness
from domain.model.resources import Resource
from domain.model.values import Refused
from domain.operations.assignments import assignment_at
from domain.queries import access
from domain.units.commands.releases import ReleaseUnits
from domain.units.commands.reports import Report, ReportUnitStatus, Scope, Status
from handlers.dialogue import button_data
from handlers.dialogue.context import Context, WhichIncident
from handlers.dialogue.incident_names import read_name
from handlers.dialogue.questions import ask, yes
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import tap
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import ABOUT, IN_QUARTERS
from handlers.messages.cards import Card
from handlers.messages.wording import listed, status_words
from handlers.subjects.units.grammar import Extras, StatedReport, read_report
from handlers.subjects.units.readers import move_ups
from handlers.subjects.units.readers.lookup import assignments_of, tapped_unit, visitors
from handlers.subjects.units.reporting import reported_units

_OS = any_of("o/s")
_BECAUSE = any_of("need to|have to|to|for|due to|because|until")


def try_report(reading: Reading, scan: Scanner) -> bool:
    """False if the line is no status report."""
    stated = read_report(scan, reading.now, visitors(reading))
    resources = _reported_for(reading, scan, stated) if stated else []
    if stated is None or not resources:
        return False
    if _names_its_incident(reading, stated, resources):
        stated.remark = ""
    said = Report(
        stated.status, stated.extras.crew, stated.extras.eta, reading.keep(stated.remark), stated.until
    )
    if move_ups.takes_report(reading, scan.line, resources, said):
        return True
    _ask_if_on_scene(reading, scan, resources)
    _ask_if_real(reading, scan, resources, said)
    if _asks_to_release(reading, scan, resources, said):
        return True
    report(reading, resources, said)
    return True


def _names_its_incident(reading: Reading, stated: StatedReport, resources: Sequence[Resource]) -> bool:
    """As in "Engine 21 dispatched to Mill Road". Of a unit that belongs elsewhere, it may be only a place."""
    if not (stated.remark and Report(stated.status).places_unit):
        return False
    scan = reading.scan(stated.remark)
    scan.take(ABOUT)
    if (named := read_name(reading, scan)) is None or not scan.done:
        return False
    if reading.confirmed and reading.number:
        return reading.number == named.number
    theirs = [incident for resource in resources for incident, _ in assignments_of(reading, resource)]
    offers = (
        (i, offer) for i, request in reading.county.working_requests() for offer in request.pending_offers
    )
    theirs += [incident for incident, offer in offers if offer.resource in resources]
    theirs += [i for i in reading.county.open_incidents if i.number == reading.number]
    theirs = theirs or [i for i in reading.county.open_incidents if reading.person.name in i.commanders]
    if theirs and not any(incident is named for incident in theirs):
        raise WhichIncident([theirs[0], named])
    reading.number = named.number
    return True


def _asks_to_release(reading: Reading, scan: Scanner, resources: Sequence[Resource], said: Report) -> bool:
    """From a unit at an incident, "available" means ready for a task there, and "in quarters" cannot."""
    if said.status != "available" or not scan.finds(IN_QUARTERS, 0):
        return False
    there = [
        (resource, i) for resource in resources for i, a in assignments_of(reading, resource) if a.arrived
    ]
    if not there:
        return False
    incident, units = reading.enter(there[0][1].number), listed(resource.label for resource, _ in there)
    for resource, _ in there:
        access.require_report(reading.person, resource, incident)
    decides = None if access.may_command(reading.person, incident) else incident.commander
    title = f"{units}: in quarters, says {reading.person.name}, but still in the PAR at {incident.name}."
    release = ReleaseUnits(incident=incident.number, units=tuple(dict.fromkeys(unit for unit, _ in there)))
    ask(reading, scan.line, title, [yes(reading, "Release", [release])], of=decides, dismiss="Keep")
    if decides:
        reading.reply(Card(f"{units}: NOT RELEASED from {incident.name} yet. {decides} is being asked."))
    return True


def _ask_if_on_scene(reading: Reading, scan: Scanner, resources: Sequence[Resource]) -> None:
    """ "O/S" is out of service in some counties, and on scene in others."""
    if scan.finds(_OS, 0) and any(
        not a.arrived for unit in resources for _, a in assignments_of(reading, unit)
    ):
        at = next(at for at in range(len(scan.words)) if _OS.match(scan.words, at))
        raise scan.which("Nothing is recorded yet. Which is it?", at, at + 3, ("On scene", "Out of service"))


def _ask_if_real(reading: Reading, scan: Scanner, resources: Sequence[Resource], said: Report) -> None:
    """A real breakdown must not be lost in an exercise, nor a played one take a unit out of service."""
    name = reading.person.name
    playing = [
        incident
        for incident in reading.county.open_incidents
        if incident.exercise
        if name in incident.participants
        or any(name in o.recipients for r in incident.requests for o in r.offers)
    ]
    down = any(reading.county.readiness_of(resource) != Readiness() for resource in resources)
    changes = said.status in ("busy", "out_of_service", "contaminated") or (
        said.status == "available" and down
    )
    if playing and changes and reading.number is None and not reading.for_real:
        played = [(f"Only in {i.label}", [f"incident {i.number} {scan.line}"]) for i in playing]
        raise Unclear("Nothing is recorded yet. Is that real?", [("Real", [f"real: {scan.line}"]), *played])


def _reported_for(reading: Reading, scan: Scanner, stated: StatedReport) -> list[Resource]:
    person, county = reading.person, reading.county

    def own(unit: Resource) -> bool:
        return unit.agency == person.agency

    def assigned(unit: Resource) -> bool:
        held = assignments_of(reading, unit)
        return any(reading.number in (None, incident.number) for incident, _ in held)

    def hosts(unit: Resource) -> bool:
        return stated.status == "dispatched" and any(
            i.agency == unit.agency for i in reading.likely_incidents()
        )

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
        candidates = candidates or [c.resource for c in county.coverage.covers.values() if own(c.resource)]
    # "OOS hydrant at Main" is about the hydrant.
    doubtful = bool(stated.remark) and not stated.until and not reading.scan(stated.remark).sees(_BECAUSE)
    if doubtful and reading.overheard:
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
    if not candidates and not reading.overheard:
        raise _which_of_their_own(reading, stated)
    return candidates


def _which_of_their_own(reading: Reading, stated: StatedReport) -> Refused | Unclear:
    units = [unit.resource for unit in reading.plan.units_by_agency.get(reading.person.agency, ())]
    if units and stated.status == "available" and stated.extras == Extras():
        return Unclear("Say which unit.", ((unit.name, [f"{unit.label} in quarters"]) for unit in units))
    said = status_words(stated.status) if stated.status else "eta 20" if stated.extras.eta else "with 3"
    return Refused("Say which unit.", f"Try: {units[0].name if units else 'UNIT'} {said}")


def report(context: Context, resources: Sequence[Resource], said: Report, *, echo: bool = True) -> None:
    scope = Scope(incident=context.number)
    units = reported_units(context, resources, said)
    context.do(ReportUnitStatus(units=units, report=said, read_back=echo, scope=scope))


@tap("status")
def _status(reading: Reading, arguments: list[str]) -> None:
    incident = reading.enter(int(arguments[0]))
    resource = tapped_unit(reading, incident, arguments[2])
    status: Status | None = next((each for each in get_args(Status) if each == arguments[1]), None)
    if status is None:
        raise button_data.UnknownButton
    assignment = incident.assignments.get(resource.key)
    if status != "dispatched" and not (assignment and assignment.active):
        raise Refused(
            f"{resource.label} has been stood down from {incident.name}. Do not respond.",
            f"If it is there all the same, type: {resource.name} on scene",
        )
    report(reading, [resource], Report(status), echo=status != "dispatched")


@tap("eta")
def _eta(reading: Reading, arguments: list[str]) -> None:
    incident = reading.enter(int(arguments[0]))
    first = assignment_at(incident, tapped_unit(reading, incident, arguments[1]))
    together = [
        a.resource
        for a in incident.active_assignments
        if (a.request, a.resource.agency, a.resource.is_person)
        == (first.request, first.resource.agency, False)
        and a.eta is None
        and not first.resource.is_person
    ]
    report(
        reading,
        together or [first.resource],
        Report(eta=reading.now + timedelta(minutes=int(arguments[2]))),
        echo=False,
    )


@tap("crew")
def _crew(reading: Reading, arguments: list[str]) -> None:
    incident = reading.enter(int(arguments[0]))
    report(
        reading, [tapped_unit(reading, incident, arguments[1])], Report(crew=int(arguments[2])), echo=False
    )
