"""Reads an outside order, its approval, its assembly point, who pays, and `fill report`."""

from rapidfuzz import process
from rapidfuzz.distance import OSA

from domain.activation.commands import SetParticulars
from domain.model.incident import Incident, Particulars
from domain.model.request import Reimbursement, Request
from domain.model.values import Refused
from domain.outside.commands import ApproveRequest
from domain.queries import access
from domain.workflows.outside_orders import ConfirmReimbursement, TakeOutsideOrder
from handlers.dialogue.incident_names import read_incident
from handlers.dialogue.questions import ask, choice, prompt
from handlers.dialogue.reading import Reading, consult
from handlers.dialogue.registry import prompted, shape, tap, verb
from handlers.language import names
from handlers.language.phrases import Phrases, any_of, table
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.language.vocabulary import EXERCISE
from handlers.messages.notices import Live
from handlers.messages.outside_wording import REIMBURSEMENTS
from handlers.subjects.ordering.readers import placing
from handlers.subjects.ordering.readers.requests import find_request, read_request_number, tapped_request
from handlers.subjects.outside.grammar.orders import NUMBERS, areas_of, read_outside_order

_PAYERS: Phrases[Reimbursement] = table(
    {
        "cfaa": "cfaa|cfaa agreement|assistance by hire",
        "mutual_aid": "mutual aid|master mutual aid|mma|unreimbursed|not reimbursed|none",
        "fmag": "fmag|fmag approved|approved fmag",
    }
)
_TYPE = any_of("type")
_NOT_YET = any_of(
    "pending|requested|applied for|denied|rejected|refused|not approved|not confirmed|unconfirmed|not yet|"
    "maybe|probably|?"
)
_LINK = any_of(",|:|is|as|to|confirmed|verified|by|with|per")


@verb("outside order|out of county order|outside request")
def outside_order(reading: Reading, scan: Scanner) -> None:
    access.require_coordinator(reading.person, "take an outside order")
    exercise = scan.take(EXERCISE) is not None
    read = read_outside_order(scan)
    wanted = reading.scan(read.order)
    if not (wanted.finds(scan.lexicon.things) or wanted.finds(scan.lexicon.units) or wanted.finds(_TYPE)):
        raise Refused(
            "That outside order names no resource that I know, so nothing was ordered.",
            "After the colon, give number and type, as in: 1 type 3 strike team, immediate need",
        )
    _ask_if_misspelt(reading, scan.line, read.destination.area)
    given = Particulars(
        destination=read.destination,
        position=read.position,
        details={"channel": reading.keep(read.channel)} if read.channel else {},
    )
    here = reading.county.incidents.get(reading.number or 0)
    reading.ordering = True
    reading.do(TakeOutsideOrder(particulars=given, exercise=exercise or bool(here and here.exercise)))
    # Once its incident exists it is an order like any other, and so is every question about it.
    reading.then(lambda later: consult(later, placing.order, later.scan(read.order)))


def _ask_if_misspelt(reading: Reading, line: str, area: str) -> None:
    """Taken for some other area, an adjoining one would need no approval."""
    near = process.extractOne(
        area, list(reading.plan.areas), scorer=OSA.distance, processor=str.casefold, score_cutoff=2
    )
    if area and near and near[1] and not reading.confirmed:
        reading.ordering = True
        raise Unclear("Which area?", [(near[0], [line.replace(area, near[0], 1)]), (area, [line])])


@shape()
def _without_its_verb(reading: Reading, scan: Scanner) -> bool:
    """From a dispatcher, a line that begins with both numbers, or sends something into a known area."""
    if not reading.person.coordinates or reading.overheard:
        return False
    numbers = NUMBERS.match(scan.text(scan.at))
    numbered = bool(numbers and numbers["request"] and "-" in numbers["order"]) and scan.finds(
        scan.lexicon.things
    )
    areas = areas_of(reading.plan)
    into = any(word.plain == "into" and areas.match(scan.words, at + 1) for at, word in enumerate(scan.words))
    if not (numbered or (into and (scan.word().number is not None or scan.word().plain in ("need", "send")))):
        return False
    outside_order(reading, scan)
    return True


@verb("approve")
def approve(reading: Reading, scan: Scanner) -> None:
    number = read_request_number(scan, bare=True)
    scan.eat(",")
    word_of = names.read_person(scan, reading.county.people.values()) if scan.eat("per", "for") else None
    scan.finish("approve request 2")
    held = [
        (i, r) for i, r in reading.county.open_requests() if r.status == "held" and number in (None, r.number)
    ]
    held = [(incident, request) for incident, request in held if reading.number in (None, incident.number)]
    if not held and number is None:
        raise Refused("Nothing is held for approval.")

    def approval(incident: Incident, request: Request) -> ApproveRequest:
        name = word_of.name if word_of else None
        return ApproveRequest(incident=incident.number, request=request.number, on_word_of=name)

    incident, request = held[0] if len(held) == 1 else find_request(reading, number, approval)
    reading.enter(incident.number)
    reading.do(approval(incident, request))


@tap("approve")
def _approve(reading: Reading, arguments: list[str]) -> None:
    incident, request = tapped_request(reading, arguments)
    reading.do(ApproveRequest(incident=incident.number, request=request.number))


def _outside_incident(reading: Reading) -> Incident:
    incident = reading.incident(lambda i: i.destination is not None)
    if incident.destination is None:
        raise Refused(f"{incident.name} is not an outside order.", "To see what is open, type: board")
    return incident


@verb("reimbursement|confirm reimbursement|set reimbursement|correct reimbursement")
def reimbursement(reading: Reading, scan: Scanner) -> None:
    access.require_coordinator(reading.person, "confirm reimbursement")
    read_incident(reading, scan)
    incident = _outside_incident(reading)
    scan.skip(_LINK)
    if scan.done:
        choices = (
            (label, [f"reimbursement {name.replace('_', ' ')}"]) for name, label in REIMBURSEMENTS.items()
        )
        raise Unclear(f"How is {incident.name} paid for?", choices)
    if scan.finds(_NOT_YET):
        raise Refused(
            "Reimbursement counts only once it is approved, so nothing was changed.",
            "Record what you heard with: note FMAG pending. If it was denied: reimbursement mutual aid",
        )
    if (payer := scan.take(_PAYERS)) is None:
        words = scan.rest()
        raise NotUnderstood(
            f"“{words}” is not CFAA, mutual aid or FMAG.",
            "Try: reimbursement cfaa, confirmed by NAME",
            quoting=words,
        )
    scan.skip(_LINK)
    if scan.done:
        title = f"NOT RECORDED YET. Who confirmed it for {incident.name}? Reply with their name and office."
        prompt(reading, f"reimbursement:{payer}", title, [], names_itself=True)
    else:
        _confirmed(reading, [payer], scan.rest())


@prompted("reimbursement")
def _confirmed(reading: Reading, arguments: list[str], words: str) -> None:
    payer = next(name for name in REIMBURSEMENTS if name == arguments[0])
    reading.do(
        ConfirmReimbursement(
            incident=reading.incident().number, reimbursement=payer, contact=reading.keep(words)
        )
    )


@verb("fill report")
def fill_report(reading: Reading, scan: Scanner) -> None:
    number = read_request_number(scan, bare=True)
    read_incident(reading, scan)
    scan.finish("fill report")
    incident = _outside_incident(reading)
    wanted = (
        [incident.request(number)] if number is not None else [r for r in incident.requests if r.live_places]
    )
    if not wanted:
        raise Refused(f"Nothing is on order for {incident.name}.")
    for request in wanted:
        reading.reply(Live("fill_report", incident.number, request.number))


@tap("assembly")
def _assembly(reading: Reading, arguments: list[str]) -> None:
    incident = reading.enter(int(arguments[0]))
    points = reading.plan.outside.assembly_points.items()
    choices = [choice(reading, name, [_set_staging(reading, incident, place)]) for name, place in points]
    ask(
        reading,
        "assembly point",
        f"Where does {incident.name} assemble?",
        choices,
        ["Or type: set staging PLACE"],
    )


def _set_staging(reading: Reading, incident: Incident, place: str) -> SetParticulars:
    return SetParticulars(
        incident=incident.number, particulars=Particulars(details={"staging": reading.keep(place)})
    )
