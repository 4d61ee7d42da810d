"""Reads a subordinate's change to their own request, while it waits for the commander's approval."""

from domain.model.incident import Incident
from domain.model.questions import Question
from domain.model.request import Item, Order
from domain.model.resources import Need
from domain.model.values import Refused
from domain.ordering.commands.requests import OrderResources
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import CANCEL_VERBS, COURTESY, NEVER_MIND
from handlers.subjects.ordering import waiting_orders
from handlers.subjects.ordering.grammar.order import read_order
from handlers.subjects.ordering.grammar.package_expansion import orders_from

_WITHDRAW = CANCEL_VERBS | NEVER_MIND | "withdraw|scratch|forget|nvm|dont need|we dont need|no longer need"
_THEIRS = any_of("my|our|the|that|it|last|request|order|about|on|for|anymore")


@shape(_WITHDRAW)
def _withdraw(reading: Reading, scan: Scanner) -> bool:
    waiting = waiting_orders.awaiting_approval(reading)
    if not waiting or scan.take(_WITHDRAW) is None:
        return False
    start = scan.at
    scan.skip(_THEIRS)
    found = scan.match(scan.lexicon.things)
    scan.skip(_THEIRS, COURTESY)
    if not scan.done or (reading.overheard and scan.at == start):
        return False
    kinds = [thing for thing in found.meanings if isinstance(thing, Need)] if found else []
    for question, asked in reversed(waiting):
        orders = [_without(order, kinds) for order in asked.orders] if kinds else []
        is_package = found and any(str(found.meanings[0]) in (each.package or "") for each in asked.orders)
        if not found or is_package or (kinds and tuple(orders) != asked.orders):
            _replace(reading, question, asked, [order for order in orders if order.items])
            return True
    return False


def _without(order: Order, kinds: list[Need]) -> Order:
    kept = tuple(item for item in order.items if not any(map(item.need.overlaps, kinds)))
    return order.model_copy(update={"items": kept})


def _replace(reading: Reading, question: Question, asked: OrderResources, orders: list[Order]) -> None:
    reading.enter(asked.incident)
    reading.do(waiting_orders.WithdrawRequest(number=question.number))
    if orders:
        reading.do(OrderResources(incident=asked.incident, orders=tuple(orders), more=True))


def correct(reading: Reading, scan: Scanner, incident: Incident) -> None:
    """The scanner stands after "make that"."""
    waiting = [
        each for each in waiting_orders.awaiting_approval(reading) if each[1].incident == incident.number
    ]
    if not waiting:
        raise Refused(
            "No request of yours is waiting for approval, so nothing was changed.",
            f"Only {incident.commander} can change an order. To ask for more, type: need 1 more engine",
        )
    start, count = scan.at, scan.number()
    scan.skip(COURTESY)
    if count and scan.done:
        question, asked = waiting[-1]
        new = [Item(need=item.need, count=count) for order in asked.orders for item in order.items]
        new = new if len(new) == 1 else []
    else:
        stated = read_order(inner := reading.scan(scan.text(start)), reading.now)
        orders = [] if stated.unknown else orders_from(inner, stated, None, reading.keep)
        new = list(orders[0].items) if len(orders) == 1 and orders[0] == Order(items=orders[0].items) else []
    for question, asked in reversed(waiting):
        if recounted := waiting_orders.recounted(asked, new):
            _replace(reading, question, asked, recounted)
            return
    raise Refused(
        f"Nothing was changed: your request for {waiting[-1][0].about} still waits.",
        "Name a kind that it has, as in: make that 3 engines. Or type: cancel my request",
    )
