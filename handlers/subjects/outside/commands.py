"""Taking an outside order, approving it, and confirming who pays."""

from rapidfuzz import process
from rapidfuzz.distance import OSA

from domain.model.incident import Incident, Particulars
from domain.model.request import Reimbursement
from domain.model.values import Refused
from domain.queries import access
from domain.workflows import outside_orders
from handlers.dialogue.incident_names import read_incident
from handlers.dialogue.questions import prompt
from handlers.dialogue.registry import command, prompted, shape, tap
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.phrases import Phrases, any_of, table
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.messages.notices import Live
from handlers.messages.outside_wording import REIMBURSEMENTS
from handlers.subjects.ordering.readers import placing
from handlers.subjects.ordering.readers.requests import find_request, read_request_number, tapped_request
from handlers.subjects.outside.grammar import NUMBERS, areas_of, read_outside_order

_EXERCISE = any_of("drill|exercise")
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


@command("outside order|out of county order|outside request")
def outside_order(turn: Turn, scan: Scanner) -> None:
    access.require_coordinator(turn.person, "take an outside order")
    exercise = scan.take(_EXERCISE) is not None
    read = read_outside_order(scan)
    wanted = turn.scan(read.order)
    if not (wanted.finds(scan.lexicon.things) or wanted.finds(scan.lexicon.units) or wanted.finds(_TYPE)):
        raise Refused(
            "That outside order names no resource that I know, so nothing was ordered.",
            "After the colon, give number and type, as in: 1 type 3 strike team, immediate need",
        )
    _ask_if_misspelt(turn, scan.line, read.destination.area)
    given = Particulars(
        destination=read.destination,
        position=read.position,
        details={"channel": turn.keep(read.channel)} if read.channel else {},
    )
    here = turn.county.incidents.get(turn.number or 0)
    incident = outside_orders.take(
        turn.ledger, turn.person, given, exercise=exercise or bool(here and here.exercise)
    )
    # From here it is an order like any other, and so is every question about it.
    turn.number = incident.number
    placing.order(turn, turn.scan(read.order))


def _ask_if_misspelt(turn: Turn, line: str, area: str) -> None:
    """Taken for some other area, an adjoining one would need no approval."""
    near = process.extractOne(
        area, list(turn.plan.areas), scorer=OSA.distance, processor=str.casefold, score_cutoff=2
    )
    if area and near and near[1] and not turn.confirmed:
        turn.ordering = True
        raise Unclear("Which area?", [(near[0], [line.replace(area, near[0], 1)]), (area, [line])])


@shape()
def _unannounced(turn: Turn, scan: Scanner) -> bool:
    """From a dispatcher, a line that begins with both numbers, or sends something into a known area."""
    if not turn.person.coordinates or turn.overheard:
        return False
    numbers = NUMBERS.match(scan.text(scan.at))
    numbered = bool(numbers and numbers["request"] and "-" in numbers["order"]) and scan.finds(
        scan.lexicon.things
    )
    areas = areas_of(turn.plan)
    into = any(word.plain == "into" and areas.match(scan.words, at + 1) for at, word in enumerate(scan.words))
    if not (numbered or (into and (scan.word().number is not None or scan.word().plain in ("need", "send")))):
        return False
    outside_order(turn, scan)
    return True


@command("approve")
def approve(turn: Turn, scan: Scanner) -> None:
    number = read_request_number(scan, bare=True)
    scan.eat(",")
    word_of = names.read_person(scan, turn.county.people.values()) if scan.eat("per", "for") else None
    scan.finish("approve request 2")
    held = [
        (i, r) for i, r in turn.county.open_requests() if r.status == "held" and number in (None, r.number)
    ]
    held = [(incident, request) for incident, request in held if turn.number in (None, incident.number)]
    if not held and number is None:
        raise Refused("Nothing is held for approval.")
    retry = "approve request {}" + (f" per {word_of.name}" if word_of else "")
    incident, request = held[0] if len(held) == 1 else find_request(turn, number, retry)
    outside_orders.approve(turn.ledger, turn.person, turn.enter(incident.number), request, word_of)


@tap("approve")
def _approve(turn: Turn, arguments: list[str]) -> None:
    outside_orders.approve(turn.ledger, turn.person, *tapped_request(turn, arguments), None)


def outside_incident(turn: Turn) -> Incident:
    incident = turn.incident(lambda i: i.destination is not None)
    if incident.destination is None:
        raise Refused(f"{incident.name} is not an outside order.", "To see what is open, type: board")
    return incident


@command("reimbursement|confirm reimbursement|set reimbursement|correct reimbursement")
def reimbursement(turn: Turn, scan: Scanner) -> None:
    access.require_coordinator(turn.person, "confirm reimbursement")
    read_incident(turn, scan)
    incident = outside_incident(turn)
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
        raise NotUnderstood(
            f"“{scan.rest()}” is not CFAA, mutual aid or FMAG.", "Try: reimbursement cfaa, confirmed by NAME"
        )
    scan.skip(_LINK)
    if scan.done:
        title = f"NOT RECORDED YET. Who confirmed it for {incident.name}? Reply with their name and office."
        prompt(turn, f"reimbursement:{payer}", title, [])
    else:
        _confirmed(turn, [payer], scan.rest())


@prompted("reimbursement")
def _confirmed(turn: Turn, arguments: list[str], words: str) -> None:
    payer = next(name for name in REIMBURSEMENTS if name == arguments[0])
    outside_orders.confirm_reimbursement(turn.ledger, turn.person, turn.incident(), payer, turn.keep(words))


@command("fill report")
def fill_report(turn: Turn, scan: Scanner) -> None:
    number = read_request_number(scan, bare=True)
    read_incident(turn, scan)
    scan.finish("fill report")
    incident = outside_incident(turn)
    wanted = (
        [incident.request(number)] if number is not None else [r for r in incident.requests if r.live_places]
    )
    if not wanted:
        raise Refused(f"Nothing is on order for {incident.name}.")
    for request in wanted:
        turn.reply(Live("fill_report", incident.number, request.number))
