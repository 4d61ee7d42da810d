"""Reads a typed order as a command, or asks the one question that its words leave."""

from domain.model.incident import Incident
from domain.model.request import Item, Order
from domain.model.resources import Need
from domain.model.values import Refused
from domain.notifications.commands import AskDispatch
from domain.ordering.commands.requests import (
    OrderResources,
)
from domain.queries import access
from domain.queries.availability import is_free
from handlers.dialogue import exercises
from handlers.dialogue.context import WhichIncident
from handlers.dialogue.incident_names import without_incident_name
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.reading import Reading
from handlers.language import distress, names
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.language.vocabulary import COURTESY, HELP, NEGATION, ORDER_VERBS
from handlers.messages.wording import sort_of
from handlers.subjects.notifications import law_calls
from handlers.subjects.ordering.grammar.order import read_order
from handlers.subjects.ordering.grammar.package_expansion import orders_from, totals_in
from handlers.subjects.ordering.grammar.stated_order import StatedOrder
from handlers.subjects.ordering.readers import confirming, first_call, order_form, suppliers
from handlers.subjects.ordering.responders.placing import is_subordinate
from handlers.subjects.ordering.totals import still_needed

ORDER_HINT = "Order by number and type, as in: need 2 type 6 engines and a tender"
_NOTHING_SAID = HELP | "need|order|need more help|send more help|need mutual aid|need more resources"


def order(reading: Reading, scan: Scanner) -> None:
    """For a line that is known to be an order."""
    reading.ordering = True
    scan = without_incident_name(reading, scan)
    named = reading.number
    if _has_no_real_incident(reading, scan):
        if not law_calls.instead_of_refusing(reading, scan):
            first_call.offer_for_real(reading, scan.line)
        return
    try:
        incident = reading.incident(lambda i: i.destination is None)
        subordinate = is_subordinate(reading, incident)
        if not subordinate:
            access.require_command(reading.person, incident, "order")
    except Refused as refusal:
        if law_calls.instead_of_refusing(reading, scan):
            return
        about, reading.number = reading.number, named
        if first_call.offer_for_order(reading, scan.line, refusal):
            return
        reading.number = about
        raise
    except WhichIncident as which:
        # None of them is theirs to order for, so there is nothing to choose.
        leads = any(is_subordinate(reading, each) for each in which.incidents)
        refused = Refused("You command none of the open incidents.")
        if leads or distress.hear(scan) or not first_call.offer_for_order(reading, scan.line, refused):
            raise
        return
    if (unsaid := scan.sees(_NOTHING_SAID)) and unsaid.end == len(scan.words):
        order_form.ask_for_order(reading, incident)
        return
    try:
        stated = read_order(scan, reading.now)
    except Unclear:
        if suppliers.asked_for_nothing_known(reading, incident, scan.line):
            return
        raise
    if not stated.drafts and suppliers.asked_for_nothing_known(reading, incident, scan.line):
        return
    if not stated.drafts:
        ask_which_of_theirs(reading, scan)
        _ask_more_of_what(reading, incident, stated)
        nothing = _nothing_to_order(scan, stated)
        if subordinate or reading.overheard or stated.negated or not (stated.has_verb and stated.unknown):
            raise nothing
        _offer_dispatch(reading, incident, scan, nothing)
        return
    in_full, totals = orders_from(scan, stated, None, reading.keep), totals_in(scan, stated)
    # A plain order that waits in a button is counted only at the tap, when the incident may have fewer.
    waits = reading.confirmed and not (stated.unknown or stated.is_question or stated.mixed_times)
    orders = in_full if waits else still_needed(reading.plan, incident, in_full, totals)
    confirming.ask_for_mode(reading, scan.line, incident, stated, orders)
    understood = not stated.unknown or _only_turns_down(incident, stated, orders)
    if not understood or stated.is_question or (stated.may_be_report and not reading.confirmed):
        confirming.ask_before_ordering(reading, scan.line, incident, stated, orders)
    elif stated.mixed_times:
        confirming.ask_when(reading, scan.line, incident, stated, orders)
    elif not confirming.asks_if_already_ordered(reading, scan.line, incident, stated, orders):
        typed = reading.keep(scan.line)
        reading.do(
            OrderResources(
                incident=incident.number, orders=tuple(in_full), totals=totals, more=stated.more, typed=typed
            )
        )


def _has_no_real_incident(reading: Reading, scan: Scanner) -> bool:
    """A real injury at the exercise is not at the sender's other incident either."""
    if not (reading.for_real and exercises.open_exercises(reading)):
        return False
    if here := reading.county.incidents.get(reading.number or 0):
        return here.exercise
    return (
        first_call.has_no_incident(reading)
        or not reading.likely_incidents()
        or exercises.mentions_exercise(scan)
    )


def _only_turns_down(incident: Incident, stated: StatedOrder, orders: list[Order]) -> bool:
    """Turning down what nobody has ordered changes nothing. Otherwise it may be a cancellation."""
    needs = [place.need for request in incident.requests for place in request.live_places]
    needs += [item.need for each in orders for item in each.items]
    touched = any(need.kind == unwanted.kind for unwanted in stated.not_wanted for need in needs)
    return stated.has_verb and len(stated.not_wanted) == len(stated.unknown) and not touched


def ask_which_of_theirs(reading: Reading, scan: Scanner) -> None:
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
            u for u in reading.plan.units if u.agency == agency and (not station or u.station == station.name)
        ]
        free = [unit.resource for unit in units if is_free(reading.county, unit.resource)]
        choices = [(unit.name, [f"need {unit.label}"]) for unit in free]
        if len(free) > 1:
            choices.append(("All of these", [f"need {', '.join(unit.label for unit in free)}"]))
        if choices:
            reading.ordering = True
            raise Unclear(f"What do you need from {agency}?", choices, [f"You typed: {scan.line}"])


def _ask_more_of_what(reading: Reading, incident: Incident, stated: StatedOrder) -> None:
    scan = reading.scan(" ".join(stated.unknown))
    count = 1 if scan.eat("another") else scan.number()
    scan.eat("more", "one")
    places = [place for request in reversed(incident.requests) for place in request.live_places]
    needs = dict.fromkeys(Need(kind=p.need.kind, types=p.need.types) for p in places if not p.need.position)
    if count and scan.done and needs:
        orders = {
            sort_of(reading.plan, need, count): Order(items=(Item(need=need, count=count),)) for need in needs
        }
        choices = ((sort, confirming.ordering(reading, incident, [each])) for sort, each in orders.items())
        raise Unclear(f"{count} more of what?", choices)


def _nothing_to_order(scan: Scanner, stated: StatedOrder) -> Refused:
    if stated.negated:
        return NotUnderstood(
            "That reads as a no, so nothing was ordered.", "To take back an order: cancel request 1"
        )
    if not stated.unknown:
        return NotUnderstood("Nothing was ordered: say what you need.", ORDER_HINT)
    kinds = [*(kind.label for kind in scan.plan.kinds.values()), *scan.plan.packages]
    typed = " ".join(stated.unknown)
    near = names.nearest(typed, [*kinds, *(unit.resource.label for unit in scan.plan.units)])
    return NotUnderstood(
        f"Nothing was ordered: “{typed}” is no resource or unit that I know.",
        f"{near} {ORDER_HINT}".strip(),
        quoting=typed,
    )


def _offer_dispatch(reading: Reading, incident: Incident, scan: Scanner, refusal: Refused) -> None:
    """It may be a slip, or something real that the plan lacks. Only the commander knows."""
    scan.at = 0
    scan.skip(COURTESY, ORDER_VERBS)
    reading.ordering = False
    ask_dispatch = AskDispatch(incident=incident.number, what=reading.keep(scan.rest()))
    find = choice(reading, "Ask dispatch to find it", [ask_dispatch])
    ask(reading, scan.line, refusal.cause, [find], [refusal.hint])
    reading.outcome = "refused"
