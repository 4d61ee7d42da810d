"""Reads a change to an order that has gone out: add, make that, and edits to the message."""

import re
from collections import Counter

from domain.commands import Command
from domain.conversation.commands import WithdrawQuestion
from domain.model.incident import Incident
from domain.model.questions import Question
from domain.model.request import Item, Order, Request
from domain.model.resources import Need
from domain.model.values import Refused
from domain.ordering.commands.cancelling import (
    CancelRequest,
)
from domain.ordering.commands.requests import (
    AddToRequest,
    OrderResources,
    ResizeRequest,
)
from domain.queries import access
from handlers.dialogue.context import Context
from handlers.dialogue.questions import ask, choice, yes
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import verb
from handlers.language.scanner import NotUnderstood, Scanner, Unclear
from handlers.language.vocabulary import COURTESY
from handlers.messages.wording import sort_of
from handlers.subjects.ordering import waiting_orders
from handlers.subjects.ordering.cards.order_summary import lines_for, summary
from handlers.subjects.ordering.cards.request import current_order
from handlers.subjects.ordering.grammar.order import read_order
from handlers.subjects.ordering.grammar.package_expansion import orders_from
from handlers.subjects.ordering.readers import overheard_orders, own_requests, placing
from handlers.subjects.ordering.readers.cancelling import last_request
from handlers.subjects.ordering.readers.confirming import resizing
from handlers.subjects.ordering.readers.requests import find_request, read_request_number, request_label
from handlers.subjects.ordering.responders.placing import is_subordinate


def _items(reading: Reading, line: str, usage: str) -> tuple[Item, ...]:
    """A plain list of resources, with nothing else in it."""
    scan = reading.scan(line)
    stated = read_order(scan, reading.now)
    orders = orders_from(scan, stated, None, str) if not stated.unknown else []
    if len(orders) != 1 or orders[0] != Order(items=orders[0].items):
        raise NotUnderstood(
            f"I did not understand “{line}”, so nothing was changed.", f"Try: {usage}", quoting=line
        )
    return orders[0].items


def _reworded(unclear: Unclear, before: str, after: str = "") -> Unclear:
    """The grammar's question about part of a line, with each wording put back into the whole."""
    return Unclear(
        unclear.question, ((label, [f"{before}{lines[0]}{after}"]) for label, lines in unclear.choices)
    )


@verb("add")
def add(reading: Reading, scan: Scanner) -> None:
    start = scan.at
    for end in range(start, len(scan.words)):
        scan.at = end
        if scan.word().plain == "to" and (number := read_request_number(scan)) is not None and scan.done:
            reading.ordering = True
            incident, request = find_request(reading, number, "")
            try:
                items = _items(reading, scan.text(start, end), "add 1 tender to request 2")
            except Unclear as unclear:
                raise _reworded(unclear, "add ", f" to request {number}") from None
            reading.do(AddToRequest(incident=incident.number, request=request.number, items=items))
            return
    placing.order(reading, reading.scan(scan.line))


@verb(
    "make that|make it|make request|change that to|change it to|change request|"
    "actually make that|actually make it|no make that|no make it|sorry make that|actually|correction"
)
def make_that(reading: Reading, scan: Scanner) -> None:
    number = scan.number() if scan.word(-1).plain == "request" else None
    scan.eat("to", ",", ":")
    incident = reading.incident()
    if scan.word().digits is not None and re.fullmatch(r"0\d+|\d{3,4}", scan.word().plain):
        raise Refused(
            f"“{scan.word().plain}” reads as a time, so nothing was changed.",
            "To change a time, cancel the order and give it again.",
        )
    if number is None and is_subordinate(reading, incident):
        own_requests.correct(reading, scan, incident)
        return
    access.require_command(reading.person, incident, "order")
    if number is None and (question := waiting_orders.last_said(reading, incident)):
        _correct_unanswered(reading, scan, question)
        return
    request = incident.request(number) if number is not None else last_request(reading, incident)
    held = Counter(place.need for place in request.live_places if not place.need.position)
    start = scan.at
    count = scan.number()
    scan.skip(COURTESY)
    before = scan.number() if scan.eat("not") or (scan.eat("instead") and scan.eat("of")) else None
    scan.eat("total")
    scan.skip(COURTESY)
    reading.ordering = True

    if count is not None and scan.done:
        needs = [need for need in held if before in (None, held[need])]
        if not needs:
            lacks = "no apparatus" if before is None else f"no {before} of anything"
            raise Refused(
                f"Request {request.number} has {lacks}: "
                f"it is for {request_label(reading, request).partition(' ')[2]}.",
                "Name the kind, as in: make that 3 tenders",
            )
        if len(needs) > 1 or (request.order.package and number is None) or needs[0].unit:
            raise _which_count(reading, incident, request, needs, count, whole=number is None)
        reading.do(_resize(incident, request, needs[0], count))
        return

    wanted = scan.text(start)
    scan.at = start
    if scan.word().plain == "type" and len(held) == 1:
        wanted = f"{held.total()} {wanted}"
    try:
        stated = read_order(inner := reading.scan(wanted), reading.now)
        orders = orders_from(inner, stated, None, reading.keep)
    except Unclear as unclear:
        raise _reworded(unclear, f"make request {request.number} ") from None
    if stated.unknown or not orders:
        raise NotUnderstood(
            f"I did not understand “{wanted}”, so nothing was changed.", "Try: make that 3", quoting=wanted
        )
    if resized := _as_resizing(held, orders):
        for need, new_count in resized:
            reading.do(_resize(incident, request, need, new_count))
    else:
        new = OrderResources(incident=incident.number, orders=tuple(orders))
        title = f"Replace request {request_label(reading, request)} with {summary(reading, orders)}?"
        cancel = CancelRequest(incident=incident.number, request=request.number)
        choices = [yes(reading, "Replace it", [cancel, new]), choice(reading, "Order both", [new])]
        ask(reading, scan.line, title, choices)


def _correct_unanswered(reading: Reading, scan: Scanner, question: Question) -> None:
    old = reading.scan(reading.texts.spell_out(question.about))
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
    reading.do(WithdrawQuestion(number=question.number))
    if question.holds_order:
        placing.order(reading, reading.scan(line))
    else:
        overheard_orders.offer_as_order(reading, line)


def _which_count(
    reading: Reading, incident: Incident, request: Request, needs: list[Need], count: int, *, whole: bool
) -> Unclear:
    choices = [
        (f"{count} {sort_of(reading.plan, need, count)}", resizing(reading, incident, request, need, count))
        for need in needs
    ]
    if request.order.package and whole and 1 < count <= 5:
        # As lines, because the stored order has this team's designator and support units.
        choices.append(
            (f"{count} {request.order.package}s", lines_for(reading, [request.order] * (count - 1)))
        )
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


def _resize(incident: Incident, request: Request, need: Need, count: int) -> Command:
    return ResizeRequest(incident=incident.number, request=request.number, need=need, count=count)


def offer_correction(context: Context, message: str, line: str) -> bool:
    """For an edited message that had placed an order. It never runs again; the change takes one tap."""
    placed = [(i, r) for i, r in context.county.open_requests() if r.message == message and r.live_places]
    if not placed or not access.may_command(context.person, incident := context.enter(placed[0][0].number)):
        return False
    old = [request for _, request in placed]
    cancels = [CancelRequest(incident=incident.number, request=request.number) for request in old]
    try:
        stated = read_order(scan := context.scan(line), context.now)
        orders = orders_from(scan, stated, None, context.keep)
    except (Unclear, Refused):
        orders = []
    if orders and lines_for(context, orders) == lines_for(context, [current_order(r) for r in old]):
        return True
    held = Counter(place.need for place in old[0].live_places)
    resized = _as_resizing(held, orders) if len(old) == 1 else []
    stands = f"Edits order nothing, so {incident.name} request {old[0].number} stands."
    if not orders or stated.unknown:
        ask(
            context,
            line,
            stands,
            [choice(context, "Cancel it", cancels)],
            ["To order something else, send a new message."],
            dismiss="Keep it",
        )
        return True
    if len(resized) == len(held):
        change = [_resize(incident, old[0], need, count) for need, count in resized if count != held[need]]
    else:
        change = [*cancels, OrderResources(incident=incident.number, orders=tuple(orders))]
    title = f"{stands} Change it to {summary(context, orders)}?"
    ask(context, line, title, [yes(context, "Change it", change)], dismiss="Keep it")
    return True
