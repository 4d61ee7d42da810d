"""The reasons to ask before an order that could be read goes out."""

from datetime import timedelta

from domain.model.incident import Incident
from domain.model.request import Order, Request
from domain.model.resources import Need
from domain.operations.requests import check
from handlers.dialogue.questions import ask, choice, yes
from handlers.dialogue.turn import Turn
from handlers.language.scanner import Unclear
from handlers.messages.cards import Card
from handlers.messages.wording import counted, present, sentence, sort_of
from handlers.subjects.ordering.cards.order_summary import lines_for, not_understood, summary
from handlers.subjects.ordering.grammar.package_expansion import unquoted
from handlers.subjects.ordering.grammar.stated_order import StatedOrder, Wanted
from handlers.subjects.ordering.responders import unavailable_units

REPEAT_WINDOW = timedelta(minutes=1)


def ask_before_ordering(turn: Turn, line: str, reading: StatedOrder, orders: list[Order]) -> None:
    choices = [yes(turn, "Order that" + (" only" if reading.unknown else ""), lines_for(turn, orders))]
    needs = [item.need for each in orders for item in each.items]
    if reading.may_be_report and all(need.unit for need in needs):
        sent = ", ".join(f"{need.agency} {need.unit}" for need in needs)
        choices.append(choice(turn, "Dispatch already sent it", [f"{sent} dispatched"]))
    else:
        for each in unavailable_units.divide(turn, turn.incident(), orders)[0] or orders:
            check(turn.ledger, turn.incident(), each)
    if reading.may_be_report or reading.is_question:
        choices.append(choice(turn, "It was only talk", [f"say {line}"]))
    if reading.doubted_place and len(reading.unknown) == 1:
        there = [o.model_copy(update={"report_to": unquoted(reading.doubted_place)}) for o in orders]
        choices.append(choice(turn, "Order now, to that place", lines_for(turn, there)))
    elif reading.unknown and not reading.negated:
        words = unquoted(", ".join(reading.unknown))
        noted = [o.model_copy(update={"note": "; ".join(present(o.note, words))}) for o in orders]
        choices.append(choice(turn, "Order, with the rest as a note", lines_for(turn, noted)))
    ask(turn, line, f"Order {summary(turn, orders)}?", choices, not_understood(reading))


def ask_the_commander(turn: Turn, incident: Incident, orders: list[Order]) -> None:
    what, name = summary(turn, orders), turn.person.name
    role = next(iter(incident.scene.roles_of(name)), "team leader")
    approve = [yes(turn, "Approve", lines_for(turn, orders))]
    ask(
        turn,
        what,
        f"{name} ({role}) asks for {what}",
        approve,
        of=incident.commander,
        dismiss="Refuse",
        on_behalf_of=name,
    )
    turn.reply(
        Card(
            turn.keep(
                f"NOT ORDERED YET. Your request for {what} has gone to {incident.commander} to approve."
            )
        )
    )


def ask_when(turn: Turn, line: str, reading: StatedOrder, orders: list[Order]) -> None:
    assert reading.report_at
    time = turn.view.time(reading.report_at)
    now = [order.model_copy(update={"mode": "immediate", "report_at": None}) for order in orders]
    apart = [f"need {half}" for half in reading.halves]
    choices = [
        *([choice(turn, f"Part now, part at {time}", apart)] if apart else []),
        choice(turn, "All now", lines_for(turn, now)),
        choice(turn, f"All at {time}", lines_for(turn, orders)),
    ]
    parts = [f"The parts: “{reading.halves[0]}” and “{reading.halves[1]}”"] if apart else []
    ask(turn, line, f"Is it all wanted now, or at {time}?", choices, parts)


def ask_what_is_missing(
    turn: Turn, line: str, incident: Incident, reading: StatedOrder, orders: list[Order]
) -> None:
    """Only for what changes who is asked."""
    stated = reading.mode or reading.report_at or reading.said_now or reading.form_at_scene
    for order in orders:
        package = turn.plan.packages.get(order.package or "")
        if package and "mode" in package.must_state and not (stated or incident.destination):
            modes = ("immediate need", "immediate need, form at the scene", "planned")
            raise Unclear(
                f"When is the {order.package} needed?", ((sentence(m), [f"{line}, {m}"]) for m in modes)
            )
    for item in reading.wanted if incident.destination else ():
        need = item.thing
        if isinstance(need, Need) and item.count and not (need.types or need.agency or need.position):
            types = [
                rules.types
                for rules in turn.plan.rotations.values()
                if rules.kind == need.kind and rules.types
            ]
            if len(types) > 1:
                sorts = (
                    f"{item.count} {sort_of(turn.plan, Need(kind=need.kind, types=t), item.count)}"
                    for t in types
                )
                raise turn.scan(line).which("Each type has its own list. Which?", item.start, item.end, sorts)


def waits_for_place_or_tap(
    turn: Turn, incident: Incident, what: str, again: list[str], *, by_distance: bool = True
) -> bool:
    """The check that every way of ordering passes. `again` are the plain lines that give the order."""
    if by_distance and not incident.located:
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
    return False


def held_for_a_tap(
    turn: Turn, line: str, incident: Incident, reading: StatedOrder, orders: list[Order], going: list[Order]
) -> bool:
    """`going` is `orders` less the named units that cannot go."""
    again = lines_for(turn, orders)
    named = all(item.need.unit for each in orders for item in each.items)
    if waits_for_place_or_tap(turn, incident, summary(turn, orders), again, by_distance=not named):
        return True
    if turn.confirmed:
        return False

    firsts = {(each.items[0].need.kind, each.items[0].need.unit) for each in going if each.items}
    alike = (
        r for r in incident.requests if (r.order.items[0].need.kind, r.order.items[0].need.unit) in firsts
    )
    recent = [r for r in alike if turn.now - r.placed_at < REPEAT_WINDOW and r.live_places]
    same = next((r for r in recent if lines_for(turn, [r.order])[0] in lines_for(turn, going)), None)
    if same and not any(item.more or item.total for item in reading.wanted):
        what = same.order.package or sort_of(turn.plan, same.order.items[0].need, 2)
        title = f"Request {same.number} has just ordered the same {what}. Another, or the same?"
        ask(turn, line, title, [choice(turn, "Another", again)], dismiss="The same")
        return True
    return _may_mean_an_earlier_order(turn, line, incident, reading, again)


def _may_mean_an_earlier_order(
    turn: Turn, line: str, incident: Incident, reading: StatedOrder, again: list[str]
) -> bool:
    """ "Need the tender at the gate" and "only need 1 ambulance" mostly speak of those already ordered."""
    for item in reading.wanted:
        if (item.definite or reading.may_be_fewer) and not (item.more or item.total):
            request = next((r for r in reversed(incident.requests) if _holds(r, item)), None)
            if request is None:
                continue
            held = _holds(request, item)
            choices = [choice(turn, "Order more", again)]
            if isinstance(item.thing, Need) and reading.may_be_fewer and item.count < len(held):
                fewer = f"{item.count} {sort_of(turn.plan, held[0], item.count)}"
                choices.append(choice(turn, f"Cut it to {fewer}", [f"make request {request.number} {fewer}"]))
            choices.append(choice(turn, "Pass it on as talk", [f"say {line}"]))
            what = counted(turn.plan, held) if isinstance(item.thing, Need) else f"a {request.order.package}"
            ask(turn, line, f"Request {request.number} is already for {what}. Order more?", choices)
            return True
    return False


def _holds(request: Request, item: Wanted) -> list[Need]:
    needs = [place.need for place in request.live_places]
    if isinstance(item.thing, Need):
        return [] if item.thing.unit else [need for need in needs if need.overlaps(item.thing)]
    return needs if item.thing in (request.order.package or "") else []
