"""`assign` for units and people, and `org`."""

from collections.abc import Iterator

from domain.events import scene
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.scene import OPERATIONS, STAGING
from domain.model.values import AUTOMATIC
from domain.queries.organization import TOP, divisions, is_division, narrow_spans, spans
from domain.queries.par import crew_of
from domain.scene.commands import organization
from domain.units.commands.reports import Report
from handlers.dialogue.incident_names import read_designator
from handlers.dialogue.registry import announces, command, on_board, shape
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Notice
from handlers.messages.wording import View, command_name, contact_of, listed, present, sentence
from handlers.subjects.scene.grammar import (
    ROLES,
    STAFF,
    incident_of,
    read_assigned,
    read_division,
    read_quadrant,
    require_person,
    title_of,
)
from handlers.subjects.units.cards import unit_sections
from handlers.subjects.units.readers.reports import report

_TO = any_of("to|as|the|into|on")
_TO_DIVISION = any_of("to division|to div|to exposure|to the roof")
_USAGE = "assign AGENCY UNIT to division A, or: assign NAME as safety officer"


def appoint(turn: Turn, whom: Person, role: str) -> None:
    organization.appoint(turn.ledger, turn.person, incident := turn.incident(), whom, role)
    turn.outcome = "asked" if whom.name in incident.team.wanted_as else "done"


@command("assign|appoint|reassign")
def assign(turn: Turn, scan: Scanner) -> None:
    start = scan.at
    person = turn.person if scan.eat("me") else names.read_person(scan, turn.county.people.values())
    if person and (scan.sees(_TO) or scan.sees(ROLES)):
        scan.skip(_TO)
        before = scan.at
        role = scan.take(ROLES)
        if not (role and scan.done):
            scan.at = before
            role = read_division(scan)
        if role is None or not scan.done:
            raise NotUnderstood(
                f"“{scan.text(before)}” is no position or division that I know.",
                f"Positions: {', '.join(STAFF)}.",
            )
        appoint(turn, person, role)
        return
    scan.at = start
    team = read_designator(turn, scan)
    units = (
        [a.resource for a in turn.incident().active_assignments if a.request == team.number]
        if team
        else read_assigned(turn, scan, numbers=True)
    )
    if not units:
        end = next((at for at in range(start, len(scan.words)) if scan.words[at].plain in ("to", "as")), None)
        raise NotUnderstood(
            f"“{scan.text(start, end)}” is no unit or person here, so nothing was assigned.", f"Try: {_USAGE}"
        )
    scan.skip(_TO)
    if scan.word().plain in ("rehab", "staging") and scan.word(1).plain == "":
        incident_of(turn, units[0])
        report(turn, units, Report("rehab" if scan.word().plain == "rehab" else "staged"))
        return
    typed, division = scan.text(scan.at), read_division(scan)
    if division is None:
        raise NotUnderstood(
            f"“{typed}” is no division, exposure or group, so nothing was assigned.",
            "Such as: division A, division 2, roof, exposure B, ventilation group",
        )
    quadrant = read_quadrant(scan) if "Division" in division else ""
    scan.finish(_USAGE)
    organization.assign(turn.ledger, turn.person, incident_of(turn, units[0]), units, division, quadrant)


@shape()
def _without_the_verb(turn: Turn, scan: Scanner) -> bool:
    """As in "Engine 21 to division A", of a unit that is already there."""
    led, start = scan.eat("send", "move", "put"), scan.at
    if not any(i.active_assignments for i in turn.county.open_incidents) or (turn.overheard and not led):
        return False
    units = names.read_units(scan, numbers=scan.word(2).plain in ("and", ",") and scan.finds(_TO_DIVISION))
    assigned = all(
        any(turn.county.assignments_of(each, exercises=True) for each in unit.fits) for unit in units
    )
    if not (units and assigned and scan.eat("to") and read_division(scan)):
        return False
    read_quadrant(scan)
    if not scan.done:
        return False
    scan.at = start
    assign(turn, scan)
    return True


@command("relieve")
def relieve(turn: Turn, scan: Scanner) -> None:
    whom = require_person(turn, scan, "relieve NAME")
    scan.finish("relieve NAME")
    organization.relieve(turn.ledger, turn.person, turn.incident(), whom)


@command("org|organization|organisation|org chart")
def org(turn: Turn, scan: Scanner) -> None:
    scan.finish("org")
    incident, view = turn.incident(), turn.view
    units = unit_sections(view, incident)
    empty = (
        name for name in divisions(incident) if not any(s.heading.startswith(f"{name} (") for s in units)
    )
    sections = (
        Section("Staff", staff_lines(view, incident)),
        *units,
        *(Section(f"{n} (0) · {incident.scene.holder(n)}", ("No units.",)) for n in empty),
    )
    commanders = "; ".join(contact_of(view, name) for name in incident.commanders) or "not named yet"
    turn.reply(
        Card(
            f"{command_name(incident)}{', unified' * bool(incident.scene.unified)}: {commanders}",
            (
                *(_span_line(view, incident, name) for name in incident.scene.wide_spans),
                *(_narrow_line(view, incident, name) for name in narrow_spans(view.plan, incident)),
            ),
            tuple(section for section in sections if section.lines),
        )
    )


def staff_lines(view: View, incident: Incident) -> tuple[str, ...]:
    return tuple(
        f"{sentence(role)}: {listed(holders)}"
        for role in STAFF
        if (holders := incident.scene.roles.get(role))
    )


@on_board
def _staff(view: View, incident: Incident) -> Iterator[Section]:
    yield Section("Staff", staff_lines(view, incident))


@announces(scene.RoleGiven)
def _role_given(turn: Turn, event: scene.RoleGiven) -> Iterator[Notice]:
    incident, role = turn.county.incidents[event.incident], title_of(event.role)
    if event.came is None:
        card = Card(f"{event.went} is no longer {role} at {incident.name}")
    else:
        card = Card(
            f"{event.came} is {role} at {incident.name}",
            present(
                f"{event.went} is relieved." if event.went else None,
                "As the first officer there, until relieved." if event.by == AUTOMATIC else None,
                "On the radio: Staging. To see who is there, type: staging"
                if event.role == STAGING
                else None,
            ),
        )
    # A post that nobody gave them is news even to the sender.
    alert = present(event.came, event.went) if event.by == AUTOMATIC else turn.others(event.came, event.went)
    yield Notice(card, incident.number, sender=True, room=True, alert=alert)
    yield from _if_narrow(turn, incident, event.role)


@announces(scene.UnitsAssigned)
def _assigned(turn: Turn, event: scene.UnitsAssigned) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    boss = incident.scene.holder(event.division)
    card = Card(
        f"{listed(r.label for r in event.resources)}: to {event.post} at {incident.name}",
        present(f"Report to {contact_of(turn.view, boss)}" if boss else None),
    )
    crews = (name for resource in event.resources for name in crew_of(turn.county, incident, resource))
    yield Notice(card, incident.number, sender=True, room=True, alert=turn.others(boss, *crews))
    yield from _if_narrow(turn, incident, event.division)


def _span_line(view: View, incident: Incident, name: str) -> str:
    fix = "Split it." if is_division(name) and name != TOP else "Form divisions or groups."
    fix += " Or name an operations chief." * (name == TOP and not incident.scene.holder(OPERATIONS))
    count, most = spans(incident)[name], view.plan.scene.span_of_control
    return f"Span of control: {sentence(name)} has {count}, past {most}. {fix}"


def _narrow_line(view: View, incident: Incident, name: str) -> str:
    count, least = spans(incident)[name], view.plan.scene.least_span
    return f"Span of control: {sentence(name)} has {count}, below {least}. Add to it, or do without it."


def _if_narrow(turn: Turn, incident: Incident, name: str) -> Iterator[Notice]:
    """Only to whoever is organizing, and not while it is empty, as each is at first."""
    if name in narrow_spans(turn.plan, incident) and spans(incident)[name]:
        yield Notice(Card(_narrow_line(turn.view, incident, name)), incident.number, sender=True, quiet=True)


@announces(scene.SpanWidened)
def _span(turn: Turn, event: scene.SpanWidened) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    for name in event.newly:
        people = present(*incident.commanders, incident.scene.holder(OPERATIONS))
        yield Notice(
            Card(_span_line(turn.view, incident, name), footer=incident.name), incident.number, people=people
        )
