"""Checks an order before it is placed, and asks about its type, place, approval or a repeat."""

from collections.abc import Sequence
from datetime import timedelta

from domain.activation.commands import SetParticulars
from domain.commands import Command
from domain.model.incident import Incident, Particulars
from domain.model.request import Order, Request
from domain.model.resources import Need
from domain.operations.requests import check
from domain.ordering.commands.requests import OrderResources
from domain.queries import access
from handlers.dialogue.context import Context
from handlers.dialogue.questions import ask, choice, yes
from handlers.dialogue.turn import Turn, responds
from handlers.messages.cards import Card
from handlers.messages.wording import item_words, sort_of
from handlers.subjects.ordering import waiting_orders
from handlers.subjects.ordering.cards.order_summary import lines_for, summary
from handlers.subjects.ordering.responders import unavailable_units
from handlers.subjects.ordering.totals import still_needed

REPEAT_WINDOW = timedelta(minutes=1)


@responds(OrderResources)
def _order(turn: Turn, command: OrderResources) -> None:
    incident, turn.ordering = turn.enter(command.incident), True
    orders = tuple(still_needed(turn.plan, incident, command.orders, command.totals))
    command = command.model_copy(update={"orders": orders, "totals": ()})
    subordinate = is_subordinate(turn, incident)
    if not subordinate:
        command.permit(turn.county, turn.person)
    if _asks_which_type(turn, incident, command):
        return
    going, left = unavailable_units.divide(turn, incident, orders)
    for order in orders if subordinate and not going else going:
        check(turn.county, turn.now, incident, order)
    if subordinate:
        if not _asks_if_replaced(turn, command):
            _ask_the_commander(turn, incident, command)
    elif not going:
        unavailable_units.report(turn, incident, left, [])
    elif not (_asks_for_place(turn, incident, command) or _asks_if_repeated(turn, incident, command, going)):
        waiting_orders.drop_those_retyped(turn, incident, going)
        message = turn.source.message if turn.source else ""
        numbers = turn.execute(OrderResources(incident=incident.number, orders=tuple(going), message=message))
        unavailable_units.report(turn, incident, left, numbers)


def is_subordinate(context: Context, incident: Incident) -> bool:
    """They lead a team or hold a position there, so their order goes to the commander to approve."""
    person = context.person
    if access.may_command(person, incident) or not incident.commander:
        return False
    leads = any(access.leads(person, request) for request in incident.requests)
    return leads or bool(incident.scene.roles_of(person.name))


def _about(context: Context, command: OrderResources) -> str:
    return command.typed or "\n".join(lines_for(context, command.orders))


def _asks_if_replaced(turn: Turn, command: OrderResources) -> bool:
    """Asking again for the same kind may be a correction, and the commander would approve both."""
    items = [item for order in command.orders for item in order.items]
    for question, asked in () if command.more else reversed(waiting_orders.awaiting_approval(turn)):
        theirs = [item.need for order in asked.orders for item in order.items]
        if asked.incident == command.incident and any(a.overlaps(b.need) for a in theirs for b in items):
            both = command.model_copy(update={"more": True})
            plain = all(order == Order(items=order.items) for order in command.orders)
            orders = (plain and waiting_orders.recounted(asked, items)) or command.orders
            instead = both.model_copy(update={"orders": tuple(orders)})
            withdraw = waiting_orders.WithdrawRequest(number=question.number)
            choices = [
                choice(turn, f"Only {summary(turn, orders)}", [withdraw, instead]),
                choice(turn, "Both requests", [both]),
            ]
            title = f"Your request for {question.about} still waits. Is this instead, or as well?"
            ask(turn, _about(turn, command), title, choices)
            return True
    return False


def _ask_the_commander(turn: Turn, incident: Incident, command: OrderResources) -> None:
    what, name = summary(turn, command.orders), turn.person.name
    role = next(iter(incident.scene.roles_of(name)), "team leader")
    approve = [yes(turn, "Approve", [command])]
    title = f"{name} ({role}) asks for {what}"
    ask(turn, what, title, approve, of=incident.commander, dismiss="Refuse", on_behalf_of=name)
    reply = f"NOT ORDERED YET. Your request for {what} has gone to {incident.commander} to approve."
    turn.reply(Card(turn.keep(reply)))


def _asks_which_type(turn: Turn, incident: Incident, command: OrderResources) -> bool:
    """For an incident outside the county, the type decides which rotation list is used."""
    items = (item for order in command.orders for item in order.items) if incident.destination else ()
    for item in items:
        need = item.need
        lists = [r.types for r in turn.plan.rotations.values() if r.kind == need.kind and r.types]
        if item.count and len(lists) > 1 and not (need.types or need.agency or need.position):
            choices = [
                choice(
                    turn,
                    item_words(turn.plan, item.model_copy(update={"need": typed})),
                    [_with_need(command, need, typed)],
                )
                for typed in (need.model_copy(update={"types": types}) for types in lists)
            ]
            ask(turn, _about(turn, command), "Each type has its own list. Which?", choices)
            return True
    return False


def _with_need(command: OrderResources, old: Need, new: Need) -> OrderResources:
    orders = []
    for order in command.orders:
        items = (item.model_copy(update={"need": new}) if item.need == old else item for item in order.items)
        orders.append(order.model_copy(update={"items": tuple(items)}))
    return OrderResources(incident=command.incident, orders=tuple(orders))


def _asks_for_place(turn: Turn, incident: Incident, command: OrderResources) -> bool:
    named = all(item.need.unit for order in command.orders for item in order.items)
    about = "\n".join(lines_for(turn, command.orders))
    return not named and waits_for_place(turn, incident, about, [command])


def waits_for_place(context: Context, incident: Incident, about: str, held: Sequence[Command]) -> bool:
    """If the incident has no place yet, asks for one. `held`, which `about` describes, is done then."""
    if incident.located:
        return False
    choices = [
        choice(
            context, name, [SetParticulars(incident=incident.number, particulars=Particulars(agency=name))]
        )
        for name in context.plan.fire_agencies
    ]
    ask(
        context,
        about,
        f"Whose jurisdiction is {incident.name} in?",
        choices,
        ["The place decides who is closest. Tap it, or type: set at LAT LON"],
        awaits_place=True,
        held=held,
    )
    return True


def _asks_if_repeated(turn: Turn, incident: Incident, command: OrderResources, going: list[Order]) -> bool:
    if turn.confirmed or command.more or not (same := just_ordered(turn, incident, going)):
        return False
    what = same.order.package or sort_of(turn.plan, same.order.items[0].need, 2)
    title = f"Request {same.number} has just ordered the same {what}. Another, or the same?"
    ask(turn, _about(turn, command), title, [choice(turn, "Another", [command])], dismiss="The same")
    return True


def just_ordered(context: Context, incident: Incident, orders: Sequence[Order]) -> Request | None:
    """A request of the last minute that is read back as one of these is."""
    firsts = {(order.items[0].need.kind, order.items[0].need.unit) for order in orders if order.items}
    for request in incident.requests:
        first = request.order.items[0].need
        recent = context.now - request.placed_at < REPEAT_WINDOW
        alike = recent and (first.kind, first.unit) in firsts and request.live_places
        if alike and lines_for(context, [request.order])[0] in lines_for(context, orders):
            return request
    return None
