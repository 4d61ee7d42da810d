"""The questions that are asked when the words of an order leave a doubt."""

from collections.abc import Sequence

from domain.model.incident import Incident
from domain.model.request import Order, Request
from domain.model.resources import Need
from domain.operations.requests import check
from domain.ordering.commands.requests import OrderResources, ResizeRequest
from domain.queries import access
from domain.units.commands.reports import Report, ReportedUnit, ReportUnitStatus
from handlers.dialogue.context import Context
from handlers.dialogue.questions import Meaning, ask, choice, yes
from handlers.dialogue.reading import Reading
from handlers.language.distress import LAW
from handlers.language.scanner import Unclear
from handlers.language.times import place_label
from handlers.messages.wording import counted, present, sentence, sort_of
from handlers.subjects.ordering.cards.order_summary import lines_for, not_understood, summary
from handlers.subjects.ordering.grammar.package_expansion import unquoted
from handlers.subjects.ordering.grammar.stated_order import StatedItem, StatedOrder
from handlers.subjects.ordering.responders import unavailable_units
from handlers.subjects.ordering.responders.placing import just_ordered


def ordering(context: Context, incident: Incident, orders: Sequence[Order]) -> Meaning:
    """What a button that gives these orders holds. A call for the police must still be asked its code."""
    if context.plan.law.codes and any(order.items[0].need == LAW for order in orders if order.items):
        return lines_for(context, orders)
    return [OrderResources(incident=incident.number, orders=tuple(orders))]


def resizing(context: Context, incident: Incident, request: Request, need: Need, count: int) -> Meaning:
    """What a button that changes a count holds. Of a named unit or a leader, it may mean a new order."""
    if need.unit or need.position:
        return [f"make request {request.number} {count} {sort_of(context.plan, need, count)}"]
    return [ResizeRequest(incident=incident.number, request=request.number, need=need, count=count)]


def _check(reading: Reading, incident: Incident, orders: Sequence[Order]) -> None:
    """So that nobody is asked about an order that would then be refused."""
    for order in unavailable_units.divide(reading, incident, orders)[0] or orders:
        check(reading.county, reading.now, incident, order)


def ask_before_ordering(
    reading: Reading, line: str, incident: Incident, stated: StatedOrder, orders: list[Order]
) -> None:
    choices = [
        yes(reading, "Order that" + (" only" if stated.unknown else ""), ordering(reading, incident, orders))
    ]
    needs = [item.need for each in orders for item in each.items]
    if stated.may_be_report and all(need.unit for need in needs):
        units = (unavailable_units.named_unit(reading, need) for need in needs)
        sent = tuple(ReportedUnit(resource=unit, incident=incident.number) for unit in units if unit)
        report = ReportUnitStatus(units=sent, report=Report("dispatched"))
        choices.append(choice(reading, "Dispatch already sent it", [report]))
    else:
        _check(reading, incident, orders)
    if stated.may_be_report or stated.is_question:
        choices.append(choice(reading, "It was only talk", [f"say {line}"]))
    if stated.doubted_place and len(stated.unknown) == 1:
        place = reading.keep(unquoted(stated.doubted_place))
        there = [o.model_copy(update={"report_to": place}) for o in orders]
        number = stated.doubted_place.isdigit()
        label = place_label(stated.doubted_place) if number else "Order now, to that place"
        label = "Order, to that place" if stated.report_at else label
        choices.append(choice(reading, label, ordering(reading, incident, there)))
    elif stated.unknown and not stated.negated:
        words = reading.keep(unquoted(", ".join(stated.unknown)))
        noted = [o.model_copy(update={"note": "; ".join(present(o.note, words))}) for o in orders]
        choices.append(choice(reading, "Order, with the rest as a note", ordering(reading, incident, noted)))
    ask(reading, line, f"Order {summary(reading, orders)}?", choices, not_understood(stated))


def ask_when(
    reading: Reading, line: str, incident: Incident, stated: StatedOrder, orders: list[Order]
) -> None:
    assert stated.report_at
    time = reading.view.time(stated.report_at)
    now = [order.model_copy(update={"mode": "immediate", "report_at": None}) for order in orders]
    apart = [f"need {half}" for half in stated.halves]
    choices = [
        *([choice(reading, f"Part now, part at {time}", apart)] if apart else []),
        choice(reading, "All now", ordering(reading, incident, now)),
        choice(reading, f"All at {time}", ordering(reading, incident, orders)),
    ]
    parts = [f"The parts: “{stated.halves[0]}” and “{stated.halves[1]}”"] if apart else []
    ask(reading, line, f"Is it all wanted now, or at {time}?", choices, parts)


def ask_for_mode(
    reading: Reading, line: str, incident: Incident, stated: StatedOrder, orders: list[Order]
) -> None:
    """Only for a package whose mode the plan wants stated."""
    given = stated.mode or stated.report_at or stated.said_now or stated.form_at_scene
    for order in orders:
        package = reading.plan.packages.get(order.package or "")
        if package and "mode" in package.must_state and not (given or incident.destination):
            modes = ("immediate need", "immediate need, form at the scene", "planned")
            raise Unclear(
                f"When is the {order.package} needed?", ((sentence(m), [f"{line}, {m}"]) for m in modes)
            )


def asks_if_already_ordered(
    reading: Reading, line: str, incident: Incident, stated: StatedOrder, orders: list[Order]
) -> bool:
    """ "Need the tender at the gate" and "only need 1 ambulance" mostly speak of those already ordered."""
    if reading.confirmed or not (incident.located and access.may_command(reading.person, incident)):
        return False
    for item in stated.wanted:
        if item.more or item.total or not (item.definite or stated.may_be_fewer):
            continue
        request = next((r for r in reversed(incident.requests) if _holds(r, item)), None)
        # A repeat draws a question of its own.
        if request is None or (not stated.more and just_ordered(reading, incident, orders)):
            continue
        _check(reading, incident, orders)
        held = _holds(request, item)
        choices = [choice(reading, "Order more", ordering(reading, incident, orders))]
        if isinstance(item.thing, Need) and stated.may_be_fewer and item.count < len(held):
            label = f"Cut it to {item.count} {sort_of(reading.plan, held[0], item.count)}"
            choices.append(choice(reading, label, resizing(reading, incident, request, held[0], item.count)))
        choices.append(choice(reading, "Pass it on as talk", [f"say {line}"]))
        what = counted(reading.plan, held) if isinstance(item.thing, Need) else f"a {request.order.package}"
        ask(reading, line, f"Request {request.number} is already for {what}. Order more?", choices)
        return True
    return False


def _holds(request: Request, item: StatedItem) -> list[Need]:
    needs = [place.need for place in request.live_places]
    if isinstance(item.thing, Need):
        return [] if item.thing.unit else [need for need in needs if need.overlaps(item.thing)]
    return needs if item.thing in (request.order.package or "") else []
