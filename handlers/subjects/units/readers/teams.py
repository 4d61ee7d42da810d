"""Reads the status of a whole strike team or task force, and the time at which it forms up."""

from domain.model.values import Refused
from domain.ordering.commands.requests import SetFormUpTime
from domain.units.commands.reports import PRESENCES, Report
from handlers.dialogue.incident_names import read_designator
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner
from handlers.language.times import read_when
from handlers.subjects.units.grammar import STATUSES, Extras, read_extras
from handlers.subjects.units.readers.reports import report

_FORMS_UP = any_of("forming up|forms up|form up|assembling|assembles|assemble")


@shape(STATUSES, _FORMS_UP)
def _team(reading: Reading, scan: Scanner) -> bool:
    # A unit's call sign outranks a request number that looks like it.
    if scan.sees(scan.lexicon.short_units) or (request := read_designator(reading, scan)) is None:
        return False
    scan.eat("is", ":")
    extras = Extras()
    when = read_when(scan, reading.now) if scan.take(_FORMS_UP) else None
    status = None if when else scan.take(STATUSES)
    read_extras(scan, reading.now, extras)
    if not scan.done or not (when or status in PRESENCES) or extras.crew:
        return False
    incident = reading.incident()
    if when:
        reading.do(SetFormUpTime(incident=incident.number, request=request.number, when=when))
        return True
    members = [a.resource for a in incident.active_assignments if a.request == request.number]
    if not members:
        raise Refused(
            f"Nobody has accepted for {request.designator or request.order.number} yet.", "Type: roster"
        )
    report(reading, members, Report(status, eta=extras.eta))
    return True
