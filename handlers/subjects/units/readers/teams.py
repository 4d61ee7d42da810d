"""A strike team or task force that reports as one, and the time that its leader sets for forming up."""

from collections.abc import Iterator

from domain.events.ordering import FormsUp
from domain.model.values import Refused
from domain.ordering.commands.requests import SetFormUpTime
from domain.units.commands.reports import PRESENCES, Report
from handlers.dialogue.incident_names import read_designator
from handlers.dialogue.registry import announces, shape
from handlers.dialogue.turn import Turn
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner
from handlers.language.times import read_when
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.recipients import crews_of
from handlers.subjects.ordering.cards.request import place_line
from handlers.subjects.units.grammar import STATUSES, Extras, read_extras
from handlers.subjects.units.readers.reports import report

_FORMS_UP = any_of("forming up|forms up|form up|assembling|assembles|assemble")


@shape()
def _team(turn: Turn, scan: Scanner) -> bool:
    here = turn.number
    # A unit's call sign outranks a request number that looks like it.
    request = None if scan.sees(scan.lexicon.short_units) else read_designator(turn, scan)
    scan.eat("is", ":")
    extras = Extras()
    when = read_when(scan, turn.now) if request and scan.take(_FORMS_UP) else None
    status = None if when else scan.take(STATUSES)
    read_extras(scan, turn.now, extras)
    if request is None or not scan.done or not (when or status in PRESENCES) or extras.crew:
        turn.number = here
        return False
    incident = turn.incident()
    if when:
        turn.do(SetFormUpTime(incident=incident.number, request=request.number, when=when))
        return True
    members = [a.resource for a in incident.active_assignments if a.request == request.number]
    if not members:
        raise Refused(
            f"Nobody has accepted for {request.designator or request.order.number} yet.", "Type: roster"
        )
    report(turn, members, Report(status, eta=extras.eta))
    return True


@announces(FormsUp)
def _forms_up(turn: Turn, event: FormsUp) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    request = incident.request(event.request)
    members = (a.resource for a in incident.active_assignments if a.request == request.number)
    card = Card(
        f"{request.designator} forms up at {turn.view.time(event.when)}",
        (place_line(turn.view, incident, request),),
        footer=f"Set by {event.by}",
    )
    yield Notice(
        card,
        incident.number,
        sender=True,
        room=True,
        alert=turn.others(*crews_of(turn.county, incident, members)),
    )
