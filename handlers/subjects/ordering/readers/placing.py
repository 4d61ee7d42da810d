"""From a typed order to a request, or to the one question that stands in its way."""

from domain.model.incident import Incident
from domain.model.request import Order
from domain.model.resources import Need
from domain.model.values import Refused
from domain.operations import requests as operations_requests
from domain.operations.requests import check
from domain.queries import access
from domain.queries.availability import is_free
from handlers.dialogue.context import WhichIncident
from handlers.dialogue.incident_names import without_incident_name
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.registry import TAPS
from handlers.dialogue.turn import Turn
from handlers.language import distress, names
from handlers.language.phrases import any_of
from handlers.language.scanner import COURTESY, NotUnderstood, Scanner, Unclear
from handlers.language.vocabulary import NEGATION, ORDER_VERBS
from handlers.messages.wording import sort_of
from handlers.subjects.notifications import dispatching
from handlers.subjects.ordering import waiting_orders
from handlers.subjects.ordering.grammar.order import read_order
from handlers.subjects.ordering.grammar.package_expansion import orders_from
from handlers.subjects.ordering.grammar.stated_order import StatedOrder
from handlers.subjects.ordering.readers import confirming, first_call, suppliers
from handlers.subjects.ordering.responders import unavailable_units

ORDER_HINT = "Order by number and type, as in: need 2 type 6 engines and a tender"
_NOTHING_SAID = any_of(
    "need|order|need help|need more help|send help|send more help|need mutual aid|need more resources"
)


def order(turn: Turn, scan: Scanner) -> None:
    """For a line that is known to be an order."""
    turn.ordering = True
    scan = without_incident_name(turn, scan)
    named = turn.number
    try:
        incident = turn.incident(lambda i: i.destination is None)
        subordinate = not access.may_command(turn.person, incident) and _is_subordinate(turn, incident)
        if not subordinate:
            access.require_command(turn.person, incident, "order")
    except Refused as refusal:
        if dispatching.instead_of_refusing(turn, scan):
            return
        about, turn.number = turn.number, named
        if first_call.offer_for_order(turn, scan.line, refusal):
            return
        turn.number = about
        raise
    except WhichIncident as which:
        # None of them is theirs to order for, so there is nothing to choose.
        leads = any(_is_subordinate(turn, each) for each in which.incidents)
        refused = Refused("You command none of the open incidents.")
        if leads or distress.hear(scan) or not first_call.offer_for_order(turn, scan.line, refused):
            raise
        return
    if (unsaid := scan.sees(_NOTHING_SAID)) and unsaid.end == len(scan.words):
        TAPS["order"](turn, [str(incident.number)])
        return
    try:
        reading = read_order(scan, turn.now)
    except Unclear:
        if suppliers.asked_for_nothing_known(turn, incident, scan.line):
            return
        raise
    if not reading.drafts and suppliers.asked_for_nothing_known(turn, incident, scan.line):
        return
    if not reading.drafts:
        ask_which_of_theirs(turn, scan)
        _ask_more_of_what(turn, incident, reading)
        nothing = _nothing_to_order(scan, reading)
        if subordinate or turn.overheard or reading.negated or not (reading.has_verb and reading.unknown):
            raise nothing
        _offer_dispatch(turn, scan, nothing)
        return
    orders = orders_from(scan, reading, incident, turn.keep)
    confirming.ask_what_is_missing(turn, scan.line, incident, reading, orders)
    understood = not reading.unknown or _only_turns_down(incident, reading, orders)
    if not understood or reading.is_question or (reading.may_be_report and not turn.confirmed):
        confirming.ask_before_ordering(turn, scan.line, reading, orders)
        return
    if reading.mixed_times:
        confirming.ask_when(turn, scan.line, reading, orders)
        return
    going, left = unavailable_units.divide(turn, incident, orders)
    for each in orders if subordinate and not going else going:
        check(turn.ledger, incident, each)
    if subordinate:
        confirming.ask_the_commander(turn, incident, orders)
    elif not going:
        unavailable_units.tell(turn, incident, left, [])
    elif not confirming.held_for_a_tap(turn, scan.line, incident, reading, orders, going):
        waiting_orders.drop_those_retyped(turn, incident, going)
        before = len(incident.requests)
        operations_requests.place(
            turn.ledger, turn.person, incident, going, turn.source.message if turn.source else ""
        )
        unavailable_units.tell(
            turn, incident, left, [request.number for request in incident.requests[before:]]
        )


def _is_subordinate(turn: Turn, incident: Incident) -> bool:
    leads = any(access.leads(turn.person, request) for request in incident.requests)
    return bool(incident.commander) and bool(leads or incident.scene.roles_of(turn.person.name))


def _only_turns_down(incident: Incident, reading: StatedOrder, orders: list[Order]) -> bool:
    """Turning down what nobody has ordered changes nothing. Otherwise it may be a cancellation."""
    needs = [place.need for request in incident.requests for place in request.live_places]
    needs += [item.need for each in orders for item in each.items]
    touched = any(need.kind == unwanted.kind for unwanted in reading.not_wanted for need in needs)
    return reading.has_verb and len(reading.not_wanted) == len(reading.unknown) and not touched


def ask_which_of_theirs(turn: Turn, scan: Scanner) -> None:
    """For a line that ends by naming an agency or station, but names nothing to send."""
    if scan.finds(NEGATION, 0):
        return
    for start in range(1, len(scan.words)):
        scan.at = start
        led = scan.word(-1).plain == "from"
        if not (led or scan.sees(ORDER_VERBS, -1)):
            continue
        agency = names.read_agency(scan)
        station = names.read_station(scan, agency) if led or scan.sees(names.STATION) else None
        if not scan.done or not (agency := station.agency if station else agency):
            continue
        units = [
            u for u in turn.plan.units if u.agency == agency and (not station or u.station == station.name)
        ]
        free = [unit.resource for unit in units if is_free(turn.county, unit.resource)]
        choices = [(unit.name, [f"need {unit.label}"]) for unit in free]
        if len(free) > 1:
            choices.append(("All of these", [f"need {', '.join(unit.label for unit in free)}"]))
        if choices:
            turn.ordering = True
            raise Unclear(f"What do you need from {agency}?", choices, [f"You typed: {scan.line}"])


def _ask_more_of_what(turn: Turn, incident: Incident, reading: StatedOrder) -> None:
    scan = turn.scan(" ".join(reading.unknown))
    count = 1 if scan.eat("another") else scan.number()
    scan.eat("more", "one")
    places = [place for request in reversed(incident.requests) for place in request.live_places]
    needs = dict.fromkeys(Need(kind=p.need.kind, types=p.need.types) for p in places if not p.need.position)
    if count and scan.done and needs:
        sorts = (sort_of(turn.plan, need, count) for need in needs)
        raise Unclear(f"{count} more of what?", ((sort, [f"need {count} more {sort}"]) for sort in sorts))


def _nothing_to_order(scan: Scanner, reading: StatedOrder) -> Refused:
    if reading.negated:
        return NotUnderstood(
            "That reads as a no, so nothing was ordered.", "To take back an order: cancel request 1"
        )
    if not reading.unknown:
        return NotUnderstood("Nothing was ordered: say what you need.", ORDER_HINT)
    kinds = [*(kind.label for kind in scan.plan.kinds.values()), *scan.plan.packages]
    typed = " ".join(reading.unknown)
    near = names.nearest(typed, [*kinds, *(unit.resource.label for unit in scan.plan.units)])
    return NotUnderstood(
        f"Nothing was ordered: “{typed}” is no resource or unit that I know.", f"{near} {ORDER_HINT}".strip()
    )


def _offer_dispatch(turn: Turn, scan: Scanner, refusal: Refused) -> None:
    """It may be a slip, or something real that the plan lacks. Only the commander knows."""
    scan.at = 0
    scan.skip(COURTESY, ORDER_VERBS)
    turn.ordering = False
    find = choice(turn, "Ask dispatch to find it", [f"ask dispatch for {scan.rest()}"])
    ask(turn, scan.line, refusal.cause, [find], [refusal.hint])
    turn.outcome = "refused"
