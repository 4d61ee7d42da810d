"""Finds which incidents an emergency concerns, raises the alarm there, and reads `alarm over`."""

from collections.abc import Sequence
from contextlib import suppress

from domain.model.incident import Incident
from domain.model.scene import Danger
from domain.model.values import Refused
from domain.safety.commands.par import EndAlarms, RaiseAlarm
from handlers.dialogue.context import Context
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import tap, verb
from handlers.language import names
from handlers.language.danger import is_for_real
from handlers.language.scanner import Scanner, Unclear
from handlers.subjects.safety.readers.findings import Found
from handlers.subjects.units.readers.lookup import visitors

_LONGEST_SEARCH = 2_000


def concerned(context: Context, line: str) -> list[Incident]:
    """Danger asks nothing. Where the incident is in doubt, each that it could be is told."""
    here = context.county.incidents.get(context.number or 0)
    likely = [here] if here and here.open else context.likely_incidents()
    incidents = [i for i in likely if i is here or not i.destination] or likely
    incidents = [i for i in incidents if i.checked_in] or incidents
    # An exercise's mayday must not alarm a real incident.
    real = any(not incident.exercise for incident in incidents)
    return [*(_holding_a_named_unit(context, line, incidents) if real else ()), *incidents]


def _holding_a_named_unit(context: Context, line: str, told: Sequence[Incident] = ()) -> list[Incident]:
    """Wherever the call is heard or said to be, a crew's own commander must have it."""
    scan, outside, found = context.scan(line[:_LONGEST_SEARCH]), visitors(context), dict[int, Incident]()
    for at in range(len(scan.words)):
        scan.at = at
        with suppress(Refused, Unclear):
            units = name.fits if (name := names.read_unit(scan, outside)) else ()
            holding = [incident for unit in units for incident, _ in context.county.assignments_of(unit)]
            if not any(incident.number == each.number for incident in holding for each in told):
                found |= {incident.number: incident for incident in holding}
    return [*found.values()]


def raise_alarm(reading: Reading, line: str, kind: Danger) -> Found:
    """Nothing is found if there is no incident to raise it at."""
    incidents, here = concerned(reading, line), reading.number
    for incident in incidents:
        reading.do(
            RaiseAlarm(
                incident=reading.enter(incident.number).number,
                kind=kind,
                text=reading.keep(line),
                for_real=is_for_real(line),
            )
        )
    if len(incidents) > 1:
        # An order in the same line is for the named unit's incident. With none named, it is asked.
        theirs = _holding_a_named_unit(reading, line)
        reading.number = theirs[0].number if len(theirs) == 1 else here
    return Found.ALARM if incidents else Found.NOTHING


@verb("alarm over|alarm is over|mayday over|mayday is over|mayday cleared|cancel mayday|cancel the mayday")
def alarm_over(reading: Reading, scan: Scanner) -> None:
    scan.finish("alarm over")
    incident = reading.incident(lambda i: bool(i.scene.par and i.scene.par.alarms))
    reading.do(EndAlarms(incident=incident.number))


@tap("alarm_over")
def _tapped(reading: Reading, arguments: list[str]) -> None:
    reading.do(EndAlarms(incident=reading.enter(int(arguments[0])).number))
