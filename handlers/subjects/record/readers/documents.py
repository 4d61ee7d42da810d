"""Reads requests for a document: `log`, `form`, `review` and `edxl`."""

from dataclasses import replace

from domain.model.record import Folder
from domain.model.values import Refused
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape, tap, verb
from handlers.documents.catalog import DOCUMENTS
from handlers.documents.form_scope import FormScope
from handlers.language import names
from handlers.language.phrases import any_of, table
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import COURTESY
from handlers.subjects.record.commands import SendDocument
from handlers.subjects.record.grammar.incidents import folder_meant, read_any_incident

_LOGS = table({"txt": "txt|text|as txt|as text", "csv": "csv|as csv", "html": "html|as html"})
_FORM = any_of("form|forms|ics|form ics|ics form|ics forms")
_FORMS = table(
    {f"ics{n}": n for n in ("201", "205", "207", "209", "211", "214", "221", "225")}
    | {"ics213rr": "213|213 rr"}
)
_PERIOD = any_of("period|op|op period|operational period")
_LINK = any_of(",|for|of")
_PURPOSES = {
    "201": "briefing",
    "205": "radio plan",
    "207": "organization",
    "209": "status summary",
    "211": "check-in list",
    "213RR": "requests",
    "214": "activity log",
    "221": "check-out",
    "225": "rating",
}


@verb("log|transcript")
def log(reading: Reading, scan: Scanner) -> None:
    kind = scan.take(_LOGS)
    number = read_any_incident(reading, scan)
    kind = kind or scan.take(_LOGS) or "txt"
    scan.finish("log, log html, or for a closed incident: log 12 csv")
    reading.do(SendDocument(kind=kind, folder=folder_meant(reading, number).number))


@tap("log")
def _log(reading: Reading, arguments: list[str]) -> None:
    reading.do(SendDocument(kind="txt", folder=folder_meant(reading, int(arguments[0])).number))


@verb("review|after action review|aar")
def review(reading: Reading, scan: Scanner) -> None:
    number = read_any_incident(reading, scan)
    scan.finish("review, or for a closed incident: review 12")
    reading.do(SendDocument(kind="review", folder=folder_meant(reading, number).number))


@verb("edxl")
def edxl(reading: Reading, scan: Scanner) -> None:
    number = read_any_incident(reading, scan)
    scan.finish("edxl, or for a closed incident: edxl 12")
    reading.do(SendDocument(kind="edxl", folder=folder_meant(reading, number).number))


@shape(_FORM)
def _form(reading: Reading, scan: Scanner) -> bool:
    """Not a verb, because "form a strike team" and "form at the scene" belong to orders."""
    if not scan.take(_FORM):
        return False
    if scan.done:
        raise Unclear("Which form?", ((f"{n} {use}", [f"form {n}"]) for n, use in _PURPOSES.items()))
    kind = scan.take(_FORMS)
    if kind is None and len(scan.word().plain) == 3 and scan.word().digits:
        raise Refused(f"Toneout does not draw ICS {scan.word().plain}.", f"It draws: {', '.join(_PURPOSES)}.")
    if kind is None:
        return False
    number, scope = _read_scope(reading, scan)
    scan.finish("form 214, form 214 for AGENCY UNIT, or form 214 incident 12 period 2")
    folder = folder_meant(reading, number)
    DOCUMENTS[kind].check(scope)
    _check(reading, folder, kind, scope)
    reading.do(SendDocument(kind=kind, folder=folder.number, scope=scope))
    return True


def _read_scope(reading: Reading, scan: Scanner) -> tuple[int | None, FormScope]:
    number, scope = None, FormScope()
    while not scan.done:
        scan.skip(_LINK, COURTESY)
        start = scan.at
        if scan.take(_PERIOD) and (period := scan.number()) is not None:
            scope = replace(scope, period=period)
            continue
        scan.at = start
        if scan.eat("request") and (request := scan.number()) is not None:
            scope = replace(scope, request=request)
            continue
        scan.at = start
        if not scope.subject and (subject := _read_subject(reading, scan)):
            scope = replace(scope, subject=subject)
        elif number is not None or (number := read_any_incident(reading, scan)) is None:
            break
    return number, scope


def _read_subject(reading: Reading, scan: Scanner) -> str:
    if scan.eat("me", "mine"):
        return reading.person.resource.label
    sent = [
        a.resource for incident in reading.county.incidents.values() for a in incident.assignments.values()
    ]
    if unit := names.read_unit(scan, [each for each in dict.fromkeys(sent) if each.outside]):
        return unit.settle(
            scan, lambda each: each in sent, lambda each: each.agency == reading.person.agency
        ).label
    person = names.read_person(scan, reading.county.people.values())
    return person.resource.label if person else ""


def _check(reading: Reading, folder: Folder, kind: str, scope: FormScope) -> None:
    """What live state can refuse at once. The rest is found out when the form is drawn."""
    if 0 in (scope.period, scope.request):
        raise Refused("Periods and requests are counted from 1.")
    if (incident := reading.county.incidents.get(folder.number)) is None:
        return
    if scope.request:
        incident.request(scope.request)
    latest = reading.county.record.periods.get(incident.number)
    if incident.open and (scope.period or 0) > (last := latest.number if latest else 1):
        raise Refused(f"{incident.name} has no operational period {scope.period}.", f"Its latest is {last}.")
    known = [assignment.resource.label for assignment in incident.assignments.values()]
    known += [person.resource.label for person in reading.county.people.values() if kind != "ics221"]
    if scope.subject and scope.subject not in known:
        raise Refused(f"{scope.subject} was not sent to {incident.name}.", "To see who was, type: board")
