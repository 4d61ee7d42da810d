"""Reads `assign` for units and people, `relieve` and `org`."""

from domain.model.incident import Incident
from domain.scene.commands.organization import AppointPerson, AssignUnits, RelievePerson
from domain.units.commands.reports import Report
from handlers.dialogue.commands import look_up
from handlers.dialogue.incident_names import read_designator
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape, verb
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.subjects.scene.cards import organization_card
from handlers.subjects.scene.grammar import (
    ROLES,
    STAFF,
    incident_of,
    read_assigned,
    read_division,
    read_quadrant,
    require_person,
)
from handlers.subjects.units.readers.reports import report

_TO = any_of("to|as|the|into|on")
_TO_DIVISION = any_of("to division|to div|to exposure|to the roof")
_USAGE = "assign AGENCY UNIT to division A, or: assign NAME as safety officer"


@verb("assign|appoint|reassign")
def assign(reading: Reading, scan: Scanner) -> None:
    start = scan.at
    person = reading.person if scan.eat("me") else names.read_person(scan, reading.county.people.values())
    if person and (scan.sees(_TO) or scan.sees(ROLES)):
        scan.skip(_TO)
        before = scan.at
        role = scan.take(ROLES)
        if not (role and scan.done):
            scan.at = before
            role = read_division(scan)
        if role is None or not scan.done:
            words = scan.text(before)
            raise NotUnderstood(
                f"“{words}” is no position or division that I know.",
                f"Positions: {', '.join(STAFF)}.",
                quoting=words,
            )
        reading.do(AppointPerson(incident=reading.incident().number, whom=person.name, role=role))
        return
    scan.at = start
    team = read_designator(reading, scan)
    units = (
        [a.resource for a in reading.incident().active_assignments if a.request == team.number]
        if team
        else read_assigned(reading, scan, numbers=True)
    )
    if not units:
        end = next((at for at in range(start, len(scan.words)) if scan.words[at].plain in ("to", "as")), None)
        words = scan.text(start, end)
        raise NotUnderstood(
            f"“{words}” is no unit or person here, so nothing was assigned.", f"Try: {_USAGE}", quoting=words
        )
    scan.skip(_TO)
    if scan.word().plain in ("rehab", "staging") and scan.word(1).plain == "":
        incident_of(reading, units[0])
        report(reading, units, Report("rehab" if scan.word().plain == "rehab" else "staged"))
        return
    typed, division = scan.text(scan.at), read_division(scan)
    if division is None:
        raise NotUnderstood(
            f"“{typed}” is no division, exposure or group, so nothing was assigned.",
            "Such as: division A, division 2, roof, exposure B, ventilation group",
            quoting=typed,
        )
    quadrant = read_quadrant(scan) if "Division" in division else ""
    scan.finish(_USAGE)
    number = incident_of(reading, units[0]).number
    reading.do(AssignUnits(incident=number, resources=tuple(units), division=division, quadrant=quadrant))


@shape(any_of("to"))
def _assign_without_the_verb(reading: Reading, scan: Scanner) -> bool:
    """As in "Engine 21 to division A", of a unit that is already there."""
    led, start = scan.eat("send", "move", "put"), scan.at
    if not any(i.active_assignments for i in reading.county.open_incidents) or (
        reading.overheard and not led
    ):
        return False
    units = names.read_units(scan, numbers=scan.word(2).plain in ("and", ",") and scan.finds(_TO_DIVISION))
    assigned = all(
        any(reading.county.assignments_of(each, exercises=True) for each in unit.fits) for unit in units
    )
    if not (units and assigned and scan.eat("to") and read_division(scan)):
        return False
    read_quadrant(scan)
    if not scan.done:
        return False
    scan.at = start
    assign(reading, scan)
    return True


@verb("relieve")
def relieve(reading: Reading, scan: Scanner) -> None:
    whom = require_person(reading, scan, "relieve NAME")
    scan.finish("relieve NAME")
    reading.do(RelievePerson(incident=reading.incident().number, whom=whom.name))


@verb("org|organization|organisation|org chart")
def org(reading: Reading, scan: Scanner) -> None:
    scan.finish("org")
    _show_org(reading, reading.incident())


@look_up("org")
def _show_org(reading: Reading, incident: Incident) -> None:
    reading.reply(organization_card(reading.view, incident))
