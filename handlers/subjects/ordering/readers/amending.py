"""Changing an order that has gone out: add, make that, and edits to the message."""

from collections import Counter

from domain.model.incident import Incident
from domain.model.questions import Question
from domain.model.request import Item, Order, Request
from domain.model.resources import Need
from domain.model.values import Refused
from domain.operations import requests as operations_requests
from domain.operations.questions import withdraw
from domain.queries import access
from handlers.dialogue.questions import ask, choice, yes
from handlers.dialogue.registry import command
from handlers.dialogue.turn import Turn
from handlers.language.scanner import COURTESY, NotUnderstood, Scanner, Unclear
from handlers.messages.wording import sort_of
from handlers.subjects.ordering import waiting_orders
from handlers.subjects.ordering.cards.order_summary import lines_for, summary
from handlers.subjects.ordering.cards.request import as_it_stands
from handlers.subjects.ordering.grammar.order import read_order
from handlers.subjects.ordering.grammar.package_expansion import orders_from
from handlers.subjects.ordering.readers import overheard_orders, placing
from handlers.subjects.ordering.readers.cancelling import cancel_some, last_request
from handlers.subjects.ordering.readers.requests import find_request, read_request_number, request_label
from handlers.subjects.ordering.responders import unavailable_units


def _items(turn: Turn, line: str, usage: str) -> tuple[Item, ...]:
    """A plain list of resources, with nothing else in it."""
    scan = turn.scan(line)
    reading = read_order(scan, turn.now)
    orders = orders_from(scan, reading, None, str) if not reading.unknown else []
    if len(orders) != 1 or orders[0] != Order(items=orders[0].items):
        raise NotUnderstood(f"I did not understand “{line}”, so nothing was changed.", f"Try: {usage}")
    return orders[0].items


@command("add")
def add(turn: Turn, scan: Scanner) -> None:
    start = scan.at
    for end in range(start, len(scan.words)):
        scan.at = end
        if scan.word().plain == "to" and (number := read_request_number(scan)) is not None and scan.done:
            turn.ordering = True
            incident, request = find_request(turn, number, "")
            try:
                items = _items(turn, scan.text(start, end), "add 1 tender to request 2")
            except Unclear as unclear:
                choices = (
                    (label, [f"add {lines[0]} to request {number}"]) for label, lines in unclear.choices
                )
                raise Unclear(unclear.question, choices) from None
            access.require_command(turn.person, incident, "order")
            going, left = unavailable_units.divide(turn, incident, [Order(items=items)])
            operations_requests.add(
                turn.ledger, turn.person, incident, request, going[0].items if going else items
            )
            unavailable_units.tell(turn, incident, left, [request.number])
            return
    placing.order(turn, turn.scan(scan.line))


@command(
    "make that|make it|make request|change that to|change it to|change request|"
    "actually make that|actually make it|no make that|no make it|sorry make that|actually|correction"
)
def make_that(turn: Turn, scan: Scanner) -> None:
    number = scan.number() if scan.word(-1).plain == "request" else None
    scan.eat("to", ",", ":")
    incident = turn.incident()
    access.require_command(turn.person, incident, "order")
    if number is None and (question := waiting_orders.last_said(turn, incident)):
        _correct_unanswered(turn, scan, question)
        return
    request = incident.request(number) if number is not None else last_request(turn, incident)
    held = Counter(place.need for place in request.live_places if not place.need.position)
    start = scan.at
    count = scan.number()
    scan.skip(COURTESY)
    before = scan.number() if scan.eat("not") or (scan.eat("instead") and scan.eat("of")) else None
    scan.eat("total")
    scan.skip(COURTESY)
    turn.ordering = True

    if count is not None and scan.done:
        needs = [need for need in held if before in (None, held[need])]
        if not needs:
            lacks = "no apparatus" if before is None else f"no {before} of anything"
            raise Refused(
                f"Request {request.number} has {lacks}: "
                f"it is for {request_label(turn, request).partition(' ')[2]}.",
                "Name the kind, as in: make that 3 tenders",
            )
        if len(needs) > 1 or (request.order.package and number is None) or needs[0].unit:
            raise _which_count(turn, request, needs, count, whole=number is None)
        _resize(turn, incident, request, needs[0], count)
        return

    wanted = scan.text(start)
    scan.at = start
    if scan.word().plain == "type" and len(held) == 1:
        wanted = f"{held.total()} {wanted}"
    try:
        reading = read_order(inner := turn.scan(wanted), turn.now)
        orders = orders_from(inner, reading, None, turn.keep)
    except Unclear as unclear:
        choices = ((label, [f"make request {request.number} {lines[0]}"]) for label, lines in unclear.choices)
        raise Unclear(unclear.question, choices) from None
    if reading.unknown or not orders:
        raise NotUnderstood(f"I did not understand “{wanted}”, so nothing was changed.", "Try: make that 3")
    if resized := _as_resizing(held, orders):
        for need, new_count in resized:
            _resize(turn, incident, request, need, new_count)
    else:
        lines = [f"cancel request {request.number}", *lines_for(turn, orders)]
        title = f"Replace request {request_label(turn, request)} with {summary(turn, orders)}?"
        ask(turn, scan.line, title, [yes(turn, "Replace it", lines), choice(turn, "Order both", lines[1:])])


def _correct_unanswered(turn: Turn, scan: Scanner, question: Question) -> None:
    old = turn.scan(turn.texts.spell_out(question.about))
    start, count = scan.at, scan.number()
    scan.skip(COURTESY)
    things = [at for at in range(len(old.words)) if old.thing(at) and not old.thing(at - 1)]
    if count is not None and scan.done and len(things) == 1:
        at = things[0] - 2 * (old.word(things[0] - 2).plain == "type")
        counted = old.word(at - 1).number is not None or old.word(at - 1).plain in ("a", "an", "some")
        line = old.replacing(at - counted, at, str(count))
    elif scan.finds(scan.lexicon.things, start):
        line = f"need {scan.text(start)}"
    else:
        raise Refused(
            f"“{old.line}” is not ordered yet, so nothing was changed.", "Type the whole order again."
        )
    withdraw(turn.ledger, question)
    if question.holds_order:
        placing.order(turn, turn.scan(line))
    else:
        overheard_orders.offer_as_order(turn, line)


def _which_count(turn: Turn, request: Request, needs: list[Need], count: int, *, whole: bool) -> Unclear:
    sorts = [f"{count} {sort_of(turn.plan, need, count)}" for need in needs]
    choices = [(sort, [f"make request {request.number} {sort}"]) for sort in sorts]
    if request.order.package and whole and 1 < count <= 5:
        choices.append((f"{count} {request.order.package}s", lines_for(turn, [request.order] * (count - 1))))
    return Unclear(f"{count} of what?", choices)


def _as_resizing(held: Counter[Need], orders: list[Order]) -> list[tuple[Need, int]]:
    """New counts for what the request already holds, if that is all that the correction says."""
    if len(orders) != 1 or orders[0] != Order(items=orders[0].items):
        return []
    resized = []
    for item in orders[0].items:
        same = [
            need
            for need in held
            if item.need in (need, Need(kind=need.kind), Need(kind=need.kind, types=need.types))
        ]
        if len(same) != 1 or same[0].unit:
            return []
        resized.append((same[0], item.count))
    return resized


def _resize(turn: Turn, incident: Incident, request: Request, need: Need, count: int) -> None:
    change = count - sum(place.need == need for place in request.live_places)
    if change == 0:
        raise Refused(f"Request {request.number} is already for {count} {sort_of(turn.plan, need, count)}.")
    if change > 0:
        operations_requests.add(turn.ledger, turn.person, incident, request, [Item(need=need, count=change)])
    else:
        cancel_some(turn, incident, request, need, -change)


def offer_correction(turn: Turn, message: str, line: str) -> bool:
    """For an edited message that had placed an order. It never runs again; the change takes one tap."""
    placed = [(i, r) for i, r in turn.county.open_requests() if r.message == message and r.live_places]
    if not placed or not access.may_command(turn.person, incident := turn.enter(placed[0][0].number)):
        return False
    old = [request for _, request in placed]
    cancels = [f"cancel request {request.number}" for request in old]
    try:
        reading = read_order(scan := turn.scan(line), turn.now)
        orders = orders_from(scan, reading, None, turn.keep)
    except (Unclear, Refused):
        orders = []
    if orders and lines_for(turn, orders) == lines_for(turn, [as_it_stands(r) for r in old]):
        return True
    held = Counter(place.need for place in old[0].live_places)
    resized = _as_resizing(held, orders) if len(old) == 1 else []
    stands = f"Edits order nothing, so {incident.name} request {old[0].number} stands."
    if not orders or reading.unknown:
        ask(
            turn,
            line,
            stands,
            [choice(turn, "Cancel it", cancels)],
            ["To order something else, send a new message."],
            dismiss="Keep it",
        )
        return True
    if len(resized) == len(held):
        lines = [
            f"make request {old[0].number} {n} {sort_of(turn.plan, need, n)}"
            for need, n in resized
            if n != held[need]
        ]
    else:
        lines = [*cancels, *lines_for(turn, orders)]
    title = f"{stands} Change it to {summary(turn, orders)}?"
    ask(turn, line, title, [yes(turn, "Change it", lines)], dismiss="Keep it")
    return True
