"""Reads the status of a whole strike team or task force, and the time at which it forms up."""

from domain.model.incident import Incident
from domain.model.request import Request
from domain.model.values import Refused
from domain.ordering.commands.requests import SetFormUpTime
from domain.queries import access
from domain.units.commands.reports import PRESENCES, Report
from handlers.dialogue.incident_names import read_designator
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.times import read_when
from handlers.subjects.units.grammar import STATUSES, Extras, read_extras
from handlers.subjects.units.readers.reports import report

_FORMS_UP = any_of("forming up|forms up|form up|assembling|assembles|assemble")


_WHOSE = any_of("the|my|our|whole|entire")
_TEAM = any_of("team")
_ALL_OF_IT = any_of("all units|all my units|all our units|all of us|everyone|everybody")
Team = tuple[Incident, Request]


def read_teams(reading: Reading, scan: Scanner, *, reporting: bool = False) -> list[Team]:
    """The one with that designator, or those with members that "the strike team" could be."""
    if request := read_designator(reading, scan):
        return [(reading.incident(), request)]
    start, person = scan.at, reading.person
    teams = [
        (incident, request)
        for incident, request in reading.county.open_requests()
        if request.order.package and reading.number in (None, incident.number)
        if any(each.request == request.number for each in incident.active_assignments)
    ]
    led = [team for team in teams if access.leads(person, team[1])]
    if reporting and led and scan.take(_ALL_OF_IT) is not None:
        return led
    scan.skip(_WHOSE)
    commanded = [team for team in teams if access.may_command(person, team[0])]
    teams = (led if reporting else []) or commanded
    if scan.take(_TEAM):
        teams = [team for team in teams if team[1].designator]
    else:
        found = scan.match(scan.lexicon.things)
        kinds = [thing for thing in found.meanings if isinstance(thing, str)] if found else []
        teams = [team for team in teams if any(kind in (team[1].order.package or "") for kind in kinds)]
    scan.at = scan.at if teams else start
    return teams


def the_team(reading: Reading, scan: Scanner, teams: list[Team], start: int, end: int) -> Team:
    """Asks which, if the words from `start` to `end` could be several."""
    if len(teams) > 1:
        names = ((i, r.designator or f"request {r.number}") for i, r in teams)
        raise Unclear(
            "Nothing is changed yet. Which team?",
            (
                (f"{name}, {i.label}", [f"incident {i.number} {scan.replacing(start, end, name)}"])
                for i, name in names
            ),
        )
    reading.enter(teams[0][0].number)
    return teams[0]


@shape(STATUSES, _FORMS_UP)
def _team(reading: Reading, scan: Scanner) -> bool:
    start = scan.at
    # A unit's call sign outranks a request number that looks like it.
    if scan.sees(scan.lexicon.short_units) or not (requests := read_teams(reading, scan, reporting=True)):
        return False
    named = scan.at
    scan.eat("is", "are", ":")
    scan.eat("all")
    extras = Extras()
    when = read_when(scan, reading.now) if scan.take(_FORMS_UP) else None
    status = None if when else scan.take(STATUSES)
    read_extras(scan, reading.now, extras)
    if not scan.done or not (when or status in PRESENCES) or extras.crew:
        return False
    incident, request = the_team(reading, scan, requests, start, named)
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
