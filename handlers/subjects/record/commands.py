"""Asking for the record in chat: `log`, `form`, `review` and `edxl`."""

from dataclasses import replace

from domain.model.record import Folder
from domain.model.values import Refused
from handlers.dialogue.registry import command, shape, tap
from handlers.dialogue.turn import Turn
from handlers.documents.documents import DOCUMENTS
from handlers.documents.wanted import Wanted
from handlers.language import names
from handlers.language.phrases import any_of, table
from handlers.language.scanner import COURTESY, Scanner, Unclear
from handlers.subjects.record.sending import folder_meant, read_incident, send

_LOGS = table({"txt": "txt|text|as txt|as text", "csv": "csv|as csv", "html": "html|as html"})
_FORM = any_of("form|forms|ics|form ics|ics form|ics forms")
_FORMS = table(
    {f"ics{n}": n for n in ("201", "205", "207", "209", "211", "214", "221", "225")}
    | {"ics213rr": "213|213 rr"}
)
_PERIOD = any_of("period|op|op period|operational period")
_FILLER = any_of(",|for|of")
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


@command("log|transcript")
def log(turn: Turn, scan: Scanner) -> None:
    kind = scan.take(_LOGS)
    number = read_incident(turn, scan)
    kind = kind or scan.take(_LOGS) or "txt"
    scan.finish("log, log html, or for a closed incident: log 12 csv")
    send(turn, kind, folder_meant(turn, number))


@tap("log")
def _log(turn: Turn, arguments: list[str]) -> None:
    send(turn, "txt", folder_meant(turn, int(arguments[0])))


@command("review|after action review|aar")
def review(turn: Turn, scan: Scanner) -> None:
    number = read_incident(turn, scan)
    scan.finish("review, or for a closed incident: review 12")
    send(turn, "review", folder_meant(turn, number))


@command("edxl")
def edxl(turn: Turn, scan: Scanner) -> None:
    number = read_incident(turn, scan)
    scan.finish("edxl, or for a closed incident: edxl 12")
    send(turn, "edxl", folder_meant(turn, number))


@shape()
def _form(turn: Turn, scan: Scanner) -> bool:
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
    number, wanted = _read_narrowing(turn, scan)
    scan.finish("form 214, form 214 for AGENCY UNIT, or form 214 incident 12 period 2")
    folder = folder_meant(turn, number)
    DOCUMENTS[kind].check(wanted)
    _check(turn, folder, kind, wanted)
    send(turn, kind, folder, wanted)
    return True


def _read_narrowing(turn: Turn, scan: Scanner) -> tuple[int | None, Wanted]:
    number, wanted = None, Wanted()
    while not scan.done:
        scan.skip(_FILLER, COURTESY)
        start = scan.at
        if scan.take(_PERIOD) and (period := scan.number()) is not None:
            wanted = replace(wanted, period=period)
            continue
        scan.at = start
        if scan.eat("request") and (request := scan.number()) is not None:
            wanted = replace(wanted, request=request)
            continue
        scan.at = start
        if not wanted.subject and (subject := _read_subject(turn, scan)):
            wanted = replace(wanted, subject=subject)
        elif number is not None or (number := read_incident(turn, scan)) is None:
            break
    return number, wanted


def _read_subject(turn: Turn, scan: Scanner) -> str:
    if scan.eat("me", "mine"):
        return turn.person.resource.label
    sent = [a.resource for incident in turn.county.incidents.values() for a in incident.assignments.values()]
    if unit := names.read_unit(scan, [each for each in dict.fromkeys(sent) if each.outside]):
        return unit.settle(
            scan, lambda each: each in sent, lambda each: each.agency == turn.person.agency
        ).label
    person = names.read_person(scan, turn.county.people.values())
    return person.resource.label if person else ""


def _check(turn: Turn, folder: Folder, kind: str, wanted: Wanted) -> None:
    """What live state can refuse at once. The rest is found out when the form is drawn."""
    if 0 in (wanted.period, wanted.request):
        raise Refused("Periods and requests are counted from 1.")
    if (incident := turn.county.incidents.get(folder.number)) is None:
        return
    if wanted.request:
        incident.request(wanted.request)
    latest = turn.county.record.periods.get(incident.number)
    if incident.open and (wanted.period or 0) > (last := latest.number if latest else 1):
        raise Refused(f"{incident.name} has no operational period {wanted.period}.", f"Its latest is {last}.")
    known = [assignment.resource.label for assignment in incident.assignments.values()]
    known += [person.resource.label for person in turn.county.people.values() if kind != "ics221"]
    if wanted.subject and wanted.subject not in known:
        raise Refused(f"{wanted.subject} was not sent to {incident.name}.", "To see who was, type: board")
