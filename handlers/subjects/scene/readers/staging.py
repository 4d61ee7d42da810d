"""Staging and its levels, checking out, the status board, and the manpower pool."""

from collections import defaultdict
from collections.abc import Iterator

from domain.activation.commands import SetParticulars
from domain.events import scene
from domain.events.units import Reported
from domain.model.incident import Incident, Particulars
from domain.model.resources import MANPOWER
from domain.model.scene import STAGING
from domain.queries.availability import is_free, status_of
from domain.queries.manpower import pool_of
from domain.scene.commands import organization
from domain.units.commands.releases import ReleaseUnits
from handlers.dialogue.registry import announces, button, command, on_board, shape
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn
from handlers.language.phrases import any_of, table
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Live, Notice
from handlers.messages.recipients import crews_of
from handlers.messages.wording import View, contact_of, detail_lines, dotted, listed, present
from handlers.subjects.scene.grammar import incident_of, read_assigned
from handlers.subjects.units.cards import short_key

_GOING_TO = any_of("go to|going to|set staging|set staging to|establish|staging|,")
_LEVEL = table({1: "level 1|level i", 2: "level 2|level ii", 3: "level 3|level iii"})
_AT = any_of("staging|at|is|,|:")
_CHECKS_OUT = any_of("check out|checking out|checked out|checks out")
_POOL = any_of(
    "set up a manpower pool|set up manpower pool|establish a manpower pool|establish manpower pool"
)
_STATUSES = ("Status 1, available now", "Status 2, busy but can respond", "Status 3, not available")
_ROMAN = {1: "I", 2: "II"}


@shape()
def _staging_level(turn: Turn, scan: Scanner) -> bool:
    """Without the word "staging", a level is an activation's wherever the plan has those."""
    start = scan.at
    scan.skip(_GOING_TO)
    led, level = scan.at > start, scan.take(_LEVEL)
    named = any(word.plain == "staging" for word in scan.words[: scan.at + 1])
    if (
        level is None
        or "?" in scan.line
        or not (named or (led and scan.done and not turn.plan.coordination.levels))
    ):
        return False
    scan.skip(_AT)
    incident = turn.incident()
    organization.set_staging_level(turn.ledger, turn.person, incident, level)
    if place := scan.rest():
        turn.do(
            SetParticulars(
                incident=incident.number, particulars=Particulars(details={"staging": turn.keep(place)})
            )
        )
        offer_order_within(turn, place)
    elif level == 2 and not {"staging", "secondary_staging"} & incident.details.keys():
        turn.reply(Live("no_place", incident.number))
    return True


@announces(scene.StagingLevelSet)
def _level_set(turn: Turn, event: scene.StagingLevelSet) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    what = (
        "Incoming units report to the staging area.",
        "Units already staged stay until they are assigned.",
    )
    card = Card(
        f"{incident.name}: Level {_ROMAN[event.level]} staging",
        (
            *(what if event.level == 2 else ("Arriving units hold short of the scene for orders.",)),
            *detail_lines(incident, "staging", "secondary_staging"),
        ),
    )
    incoming = (a.resource for a in incident.active_assignments if not a.arrived)
    yield Notice(
        card,
        incident.number,
        sender=True,
        room=True,
        alert=turn.others(*crews_of(turn.county, incident, incoming)),
    )


@shape()
def _who_is_staged(turn: Turn, scan: Scanner) -> bool:
    """From a crew that is on its way, the bare word is their report."""
    if not (scan.eat("staging") and (scan.eat("?", "board", "log") or _looks_on(turn)) and scan.done):
        return False
    incident = turn.incident()
    level, officer = incident.scene.staging_level, incident.scene.holder(STAGING)
    staged = [a for a in incident.active_assignments if a.presence == "staged"]
    coming = [a for a in incident.active_assignments if a not in incident.checked_in]
    sections = (
        Section(
            f"Checked in and waiting ({len(staged)})",
            tuple(dotted(a.resource.label, f"crew {a.crew}" if a.crew else None) for a in staged)
            or ("Nobody.",),
        ),
        Section(
            f"Incoming ({len(coming)})",
            tuple(
                dotted(a.resource.label, f"ETA {turn.view.time(a.eta)}" if a.eta else None) for a in coming
            ),
        ),
        *_pool(turn.view, incident),
    )
    lines = (
        *detail_lines(incident, "staging", "secondary_staging"),
        f"Staging officer: {contact_of(turn.view, officer)}",
    )
    title = f"Staging at {incident.name}" + (f", Level {_ROMAN[level]}" if level else "")
    turn.reply(
        Card(
            title,
            lines,
            tuple(section for section in sections if section.lines),
            footer="UNIT check in · UNIT check out",
        )
    )
    return True


def _looks_on(turn: Turn) -> bool:
    name = turn.person.name
    return turn.person.coordinates or any(
        name in i.commanders or i.scene.roles_of(name) for i in turn.county.open_incidents
    )


@shape()
def _check_out(turn: Turn, scan: Scanner) -> bool:
    leaving = read_assigned(turn, scan) if scan.finds(_CHECKS_OUT) else []
    if not leaving or scan.take(_CHECKS_OUT) is None or not scan.done:
        return False
    turn.do(ReleaseUnits(incident=incident_of(turn, leaving[0]).number, units=tuple(leaving)))
    return True


@command("status board|unit status|county status")
def status_board(turn: Turn, scan: Scanner) -> None:
    scan.finish("status board")
    turn.number, county = None, turn.county
    columns: dict[str, dict[str, list[str]]] = {heading: defaultdict(list) for heading in _STATUSES}
    for unit in (each.resource for each in turn.plan.units):
        occupied = county.readiness_of(unit).occupied or status_of(county, unit) == "returning"
        columns[_STATUSES[occupied if is_free(county, unit) else 2]][unit.agency].append(unit.name)
    sections = (
        Section(
            f"{heading} ({sum(map(len, by.values()))})",
            tuple(f"{agency}: {', '.join(names)}" for agency, names in by.items()) or ("None.",),
        )
        for heading, by in reversed(columns.items())
    )
    turn.reply(
        Card(
            f"Status board, {turn.plan.name}",
            sections=tuple(sections),
            footer=f"As of {turn.view.time(turn.now)}",
        )
    )


@shape()
def _set_up_pool(turn: Turn, scan: Scanner) -> bool:
    return scan.take(_POOL) is not None and turn.read(f"need manpower pool {scan.rest()}")


@command("pool|manpower pool status")
def pool(turn: Turn, scan: Scanner) -> None:
    scan.finish("pool")
    incident = turn.incident()
    sections = tuple(_pool(turn.view, incident))
    turn.reply(
        Card(
            f"Manpower at {incident.name}",
            () if sections else ("None is on order. Type: need manpower pool",),
            sections,
        )
    )


@on_board
def _pool(view: View, incident: Incident) -> Iterator[Section]:
    if incident.open and any(
        p.need.kind == MANPOWER for request in incident.requests for p in request.live_places
    ):
        found = pool_of(view.county, incident)
        short = f"SHORT of a pool by {found.departments_short} departments, "
        short += f"or {found.firefighters_short} firefighters"
        yield Section(
            "Manpower pool",
            present(
                f"Departments: {found.departments}. Firefighters: {found.firefighters}.",
                None if found.enough else short,
                f"Too few to be a group: {listed(a.resource.label for a in found.small)}"
                if found.small
                else None,
            ),
        )


@announces(Reported)
def _head_count(turn: Turn, event: Reported) -> Iterator[Notice]:
    incident, unit, rules = turn.county.incidents[event.incident], event.resource, turn.plan.scene
    uncounted = not (incident.assignments[unit.key].crew_confirmed or unit.is_person)
    if event.presence == "enroute" and event.by_its_own and rules.ask_crew_enroute and uncounted:
        buttons = tuple(button(f"Crew {n}", "crew", incident.number, short_key(unit), n) for n in range(1, 7))
        yield Notice(Card(f"How many are on {unit.name}?", buttons=buttons), incident.number, sender=True)
