"""Reads `divert`, which sends a unit from one incident to another."""

from domain.model.incident import Incident
from domain.model.request import Item, Order
from domain.model.resources import Need
from domain.model.values import Refused
from domain.ordering.commands.requests import OrderResources
from domain.workflows import diverting
from domain.workflows.diverting import DivertUnits
from handlers.dialogue.context import WhichIncident
from handlers.dialogue.incident_names import read_name
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape, tap, verb
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.language.vocabulary import COURTESY, INCIDENT
from handlers.messages.wording import listed
from handlers.subjects.units.readers.lookup import assignments_of, tapped_unit, visitors

_USAGE = "divert AGENCY UNIT to INCIDENT"
_MOVE = any_of("move|reassign|switch|transfer")


@verb("divert|redirect|reroute")
def divert(reading: Reading, scan: Scanner) -> None:
    named = names.read_units(scan, visitors(reading))
    if not named:
        raise NotUnderstood("Say which unit, by its call sign. Nothing was diverted.", f"Try: {_USAGE}")
    units = tuple(
        dict.fromkeys(name.settle(scan, lambda u: bool(assignments_of(reading, u))) for name in named)
    )
    origin = _read_incident(reading, scan, "from")
    to = _read_incident(reading, scan, "to")
    scan.skip(COURTESY)
    for unit in units if origin else ():
        if origin and not any(incident is origin for incident, _ in assignments_of(reading, unit)):
            raise Refused(f"{unit.label} is not at {origin.name}, so nothing was diverted.", "Type: units")
    if to is None or not scan.done:
        others = [
            incident
            for incident in reading.county.open_incidents
            if all(diverting.is_possible(reading.county, reading.person, unit, incident) for unit in units)
        ]
        if not others:
            raise NotUnderstood(
                "Name an open incident that it can go to. Nothing was diverted.", f"Try: {_USAGE}"
            )
        which = listed(unit.label for unit in units)
        raise Unclear(
            f"Nothing is diverted yet. Where does {which} go?",
            ((f"{i.number}: {i.label}", [DivertUnits(incident=i.number, units=units)]) for i in others),
            [f"You typed: {scan.line}"],
        )
    reading.do(DivertUnits(incident=to.number, units=units))


@shape(_MOVE)
def _in_other_words(reading: Reading, scan: Scanner) -> bool:
    """As in "move Tender 11 to Oak Barn", of a unit that is at another incident."""
    if reading.overheard or not scan.take(_MOVE):
        return False
    start = scan.at
    named = names.read_units(scan, visitors(reading))
    if not (named and all(any(assignments_of(reading, unit) for unit in name.fits) for name in named)):
        return False
    _read_incident(reading, scan, "from")
    # "To Birch" is a move-up to its station, whatever incident is called after it.
    station = scan.sees(scan.lexicon.agencies, 1)
    if (station and station.end == len(scan.words)) or not _read_incident(reading, scan, "to", loose=False):
        return False
    if not scan.done:
        return False
    scan.at = start
    divert(reading, scan)
    return True


def _read_incident(reading: Reading, scan: Scanner, lead: str, *, loose: bool = True) -> Incident | None:
    start, found = scan.at, None
    if scan.eat(lead):
        scan.eat("the")
        if scan.take(INCIDENT) and (number := scan.number()) is not None:
            return reading.county.open_incident(number)
        here, reading.number = reading.number, None
        try:
            found = read_name(reading, scan, loose=loose)
        except WhichIncident as which:
            choices = (
                (f"{i.number}: {i.label}", [scan.replacing(start, scan.at, f"{lead} incident {i.number}")])
                for i in which.incidents
            )
            raise Unclear(f"Nothing is diverted yet. {lead.title()} which incident?", choices) from None
        finally:
            reading.number = here
    scan.at = scan.at if found else start
    return found


@tap("replace")
def _replace(reading: Reading, arguments: list[str]) -> None:
    incident = reading.enter(int(arguments[0]))
    diverted = Need.of(tapped_unit(reading, incident, arguments[1]))
    order = Order(items=(Item(need=Need(kind=diverted.kind, types=diverted.types)),))
    reading.do(OrderResources(incident=incident.number, orders=(order,)))
