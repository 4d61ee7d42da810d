"""From a typed order to a request, or to the one question that stands in its way."""

from collections.abc import Sequence
from datetime import timedelta

from domain import access
from domain.activation.state import Incident
from domain.ordering import requests
from domain.ordering.state import Order
from domain.resources import Need
from domain.units.availability import status_of
from domain.values import Refused
from handlers.conversation.questions import ask, choice
from handlers.language import names
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.ordering.grammar import NEGATION, ORDER_VERBS, Reading, read_order
from handlers.ordering.make_up import orders_from
from handlers.registry import TAPS
from handlers.turn import Turn
from handlers.wording import listed, order_words, present, sort_of

REPEAT_WINDOW = timedelta(minutes=1)
ORDER_HINT = "Order by number and type, as in: need 2 type 6 engines and a tender"


def order(turn: Turn, scan: Scanner) -> None:
    """For a line that is known to be an order."""
    turn.ordering = True
    incident = turn.incident()
    access.require_command(turn.person, incident, "order")
    if scan.line.strip().casefold() in ("need", "order"):
        TAPS["order"](turn, [str(incident.number)])
        return
    reading = read_order(scan, turn.now)
    if not reading.drafts:
        ask_which_of_theirs(turn, scan)
        _ask_more_of_what(turn, incident, reading)
        raise _nothing_to_order(scan, reading)
    orders = orders_from(scan, reading, incident, turn.keep)
    if reading.unknown or reading.is_question or (reading.may_be_report and not turn.confirmed):
        _ask_before_ordering(turn, scan, reading, orders)
        return
    for each in orders:
        requests.check(turn.ledger, incident, each)
    if not _held_for_a_tap(turn, scan.line, incident, reading, orders):
        requests.place(turn.ledger, turn.person, incident, orders, turn.source.message if turn.source else "")


def lines_for(turn: Turn, orders: Sequence[Order]) -> list[str]:
    return [turn.texts.spell_out(f"need {order_words(turn.plan, each)}") for each in orders]


def summary(turn: Turn, orders: Sequence[Order]) -> str:
    return "; ".join(line.removeprefix("need ") for line in lines_for(turn, orders))


def reads_as_order(turn: Turn, line: str) -> bool:
    """Whether talk is worth offering as an order. It errs towards silence, because talk is mostly talk."""
    try:
        reading = read_order(turn.scan(line), turn.now)
    except Unclear:
        return turn.scan(line).finds(ORDER_VERBS)
    except Refused:
        return False
    counted = any(item.counted for item in reading.wanted)
    return (
        bool(reading.drafts)
        and not reading.negated
        and (reading.has_verb or (counted and not reading.unknown))
    )


def offer_as_order(turn: Turn, line: str, why_not: str = "Talk orders nothing.") -> None:
    """The commander's talk never dispatches, but one tap will."""
    incident = turn.incident()
    scan = turn.scan(line)
    try:
        reading = read_order(scan, turn.now)
        orders = orders_from(scan, reading, incident, turn.keep)
    except Unclear as unclear:
        title, lines = unclear.question, unclear.lines
        choices = [choice(turn, label, commands) for label, commands in unclear.choices]
    except Refused:
        return
    else:
        title, lines = f"Order {summary(turn, orders)}?", _not_understood(reading)
        choices = [choice(turn, "Order it", lines_for(turn, orders))]
    ask(turn, line, f"{why_not} {title}", choices, lines, dismiss="No order")
    turn.outcome = "asked" if turn.overheard else "logged"


def _not_understood(reading: Reading) -> tuple[str, ...]:
    return present(
        f"Not understood, and not ordered: {listed(f'“{words}”' for words in reading.unknown)}"
        if reading.unknown
        else None
    )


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
        free = [unit.resource for unit in units if status_of(turn.county, unit.resource) == "available"]
        choices = [(unit.name, [f"need {unit.label}"]) for unit in free]
        if len(free) > 1:
            choices.append(("All of these", [f"need {', '.join(unit.label for unit in free)}"]))
        if choices:
            turn.ordering = True
            raise Unclear(f"What do you need from {agency}?", choices, [f"You typed: {scan.line}"])


def _ask_more_of_what(turn: Turn, incident: Incident, reading: Reading) -> None:
    scan = turn.scan(" ".join(reading.unknown))
    count = 1 if scan.eat("another") else scan.number()
    scan.eat("more", "one")
    places = [place for request in reversed(incident.requests) for place in request.live_places]
    needs = dict.fromkeys(Need(kind=p.need.kind, types=p.need.types) for p in places if not p.need.position)
    if count and scan.done and needs:
        sorts = (sort_of(turn.plan, need, count) for need in needs)
        raise Unclear(f"{count} more of what?", ((sort, [f"need {count} more {sort}"]) for sort in sorts))


def _nothing_to_order(scan: Scanner, reading: Reading) -> Refused:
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


def _ask_before_ordering(turn: Turn, scan: Scanner, reading: Reading, orders: list[Order]) -> None:
    choices = [choice(turn, "Order that" + (" only" if reading.unknown else ""), lines_for(turn, orders))]
    needs = [item.need for each in orders for item in each.items]
    if reading.may_be_report and all(need.unit for need in needs):
        sent = ", ".join(f"{need.agency} {need.unit}" for need in needs)
        choices.append(choice(turn, "Dispatch already sent it", [f"{sent} dispatched"]))
    else:
        for each in orders:
            requests.check(turn.ledger, turn.incident(), each)
    if reading.may_be_report or reading.is_question:
        choices.append(choice(turn, "It was only talk", [f"say {scan.line}"]))
    if reading.unknown and not reading.negated:
        words = ", ".join(reading.unknown).translate(str.maketrans('"“”„', "''''"))
        noted = [o.model_copy(update={"note": "; ".join(present(o.note, words))}) for o in orders]
        choices.append(choice(turn, "Order, with the rest as a note", lines_for(turn, noted)))
    ask(turn, scan.line, f"Order {summary(turn, orders)}?", choices, _not_understood(reading))


def _held_for_a_tap(turn: Turn, line: str, incident: Incident, reading: Reading, orders: list[Order]) -> bool:
    again = lines_for(turn, orders)
    if not incident.located and not all(item.need.unit for each in orders for item in each.items):
        choices = [choice(turn, agency, [f"set in {agency}"]) for agency in turn.plan.fire_agencies]
        lines = ["The place decides who is closest. Tap it, or type: set at LAT LON"]
        ask(
            turn,
            "\n".join(again),
            f"Whose jurisdiction is {incident.name} in?",
            choices,
            lines,
            awaits_place=True,
        )
        return True
    if turn.confirmed:
        return False

    age = turn.now - (turn.typed_at or turn.now)
    if age > timedelta(minutes=turn.plan.timing.stale_order_minutes):
        minutes = age // timedelta(minutes=1)
        title = f"This order took {minutes} minutes to arrive. Still need {summary(turn, orders)}?"
        ask(turn, line, title, [choice(turn, "Order it now", again)], of=incident.commander)
        return True

    recent = [r for r in incident.requests if turn.now - r.placed_at < REPEAT_WINDOW and r.live_places]
    same = next((r for r in recent if lines_for(turn, [r.order])[0] in again), None)
    if same and not any(item.more or item.total for item in reading.wanted):
        what = same.order.package or sort_of(turn.plan, same.order.items[0].need, 2)
        title = f"Request {same.number} has just ordered the same {what}. Another, or the same?"
        ask(turn, line, title, [choice(turn, "Another", again)], dismiss="The same")
        return True
    return False
