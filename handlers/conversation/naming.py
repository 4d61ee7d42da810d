"""An incident or a team that a line names."""

from domain.activation.state import Incident
from domain.ordering.state import Request
from domain.values import Refused
from handlers.language.phrases import Phrases, any_of
from handlers.language.scanner import COURTESY, Scanner
from handlers.turn import Turn, WhichIncident

INCIDENT = any_of("incident|inc|incident #")
_ABOUT = any_of("for|on|at|to|of|for the|on the|at the|to the")


def enter_numbered(turn: Turn, number: int) -> None:
    if not 0 < number <= turn.county.last_incident:
        raise Refused(f"There is no incident {number}.", "To see what is open, type: board")
    turn.number = number


def read_incident(turn: Turn, scan: Scanner) -> bool:
    """Makes the incident named here the subject, as in "board incident 2" and "close CR 200"."""
    start = scan.at
    scan.take(_ABOUT)
    scan.take(INCIDENT)
    if named := _read_name(turn, scan):
        turn.number = named.number
    elif (number := scan.number()) is not None:
        enter_numbered(turn, number)
    else:
        scan.at = start
    return scan.at > start


def without_incident_name(turn: Turn, scan: Scanner) -> Scanner:
    """For an order. "For CR 200" says whose it is, and is no note or reporting place."""
    for start in range(1, len(scan.words)):
        scan.at = start
        if not scan.take(_ABOUT):
            continue
        if scan.take(INCIDENT) and (number := scan.number()) is not None:
            enter_numbered(turn, number)
        elif not ((named := _read_name(turn, scan)) and _stands_alone(scan) and _is_meant(turn, named)):
            continue
        return turn.scan(scan.replacing(start, scan.at, ""))
    scan.at = 0
    return scan


def read_designator(turn: Turn, scan: Scanner) -> Request | None:
    """As in "2175C", "Strike Team 1", "the 2nd alarm" or "E-45". Its incident becomes the subject."""
    known = Phrases(
        (f"{lead} {name}", (incident.number, request.number))
        for incident, request in turn.county.open_requests()
        if (request.designator or request.order.number) and turn.number in (None, incident.number)
        for name in filter(None, (request.designator, request.order.number))
        if request.live_places
        for lead in ("", "the")
    )
    found = scan.sees(known)
    if found is None or len(found.meanings) > 1:
        return None
    scan.at, (incident, request) = found.end, found.meanings[0]
    return turn.enter(incident).request(request)


def _read_name(turn: Turn, scan: Scanner) -> Incident | None:
    incidents = turn.county.open_incidents
    found = scan.match(Phrases((incident.name, index) for index, incident in enumerate(incidents)))
    if found is None or len(found.meanings) > 1:
        return None
    scan.eat("fire", "incident")
    return incidents[found.meanings[0]]


def _stands_alone(scan: Scanner) -> bool:
    """ "CR 200 and FM 1431" is a corner."""
    return scan.done or scan.sees(COURTESY) is not None or scan.word().plain in ("asap", "now")


def _is_meant(turn: Turn, named: Incident) -> bool:
    """Incidents are named after roads, so another incident's name may be only a place."""
    here = turn.county.incidents.get(turn.number or 0)
    likely = [here] if here else turn.likely_incidents()
    if named not in likely and not turn.confirmed:
        raise WhichIncident([named, *likely])
    if named in likely:
        turn.number = named.number
    return named in likely
