"""Handles named units that cannot go: the rest of the order goes at once, and they are asked about."""

from collections.abc import Sequence
from dataclasses import dataclass

from domain.commands import Command
from domain.model.incident import Incident
from domain.model.questions import Choice
from domain.model.request import Item, Order
from domain.model.resources import Need, Resource
from domain.operations.requests import why_not_named
from domain.ordering.commands.requests import (
    AddToRequest,
    OrderResources,
)
from domain.workflows import diverting
from handlers.dialogue.context import Context
from handlers.dialogue.questions import ask, choice, yes
from handlers.messages.cards import Card
from handlers.messages.wording import item_words, listed


@dataclass(frozen=True)
class Unavailable:
    item: Item
    cause: str
    order: Order
    position: int | None
    """Of the rest of its order among those that can go. None if there is no rest."""


def divide(
    context: Context, incident: Incident, orders: Sequence[Order]
) -> tuple[list[Order], list[Unavailable]]:
    """The orders without the named units that cannot go, and those units."""
    going: list[Order] = []
    left: list[Unavailable] = []
    for order in orders:
        causes = [
            (i, why_not_named(context.county, context.now, incident, order, i.need)) for i in order.items
        ]
        rest = tuple(item for item, cause in causes if not cause)
        stopped = [(item, cause) for item, cause in causes if cause]
        # A leader or a support unit is not sent with nothing to lead or support.
        goes = not stopped or any(
            not item.support and not (order.package and item.need.position) for item in rest
        )
        left += [Unavailable(item, cause, order, len(going) if goes else None) for item, cause in stopped]
        going += [order.model_copy(update={"items": rest})] if goes else []
    return going, left


def report(context: Context, incident: Incident, left: Sequence[Unavailable], numbers: Sequence[int]) -> None:
    """`numbers` are the requests that the rest became."""
    if not left:
        return
    causes = "; ".join(dict.fromkeys(each.cause for each in left))
    title = f"NOT ORDERED: {causes}. The rest is ordered." if numbers else f"{causes}. Nothing was ordered."
    missing = [each for each in left if not _is_here(incident, each.item.need)]
    if missing:
        # With the rest on its way the gap is easily missed, so the question is escalated if left.
        context.ordering = bool(numbers)
        about = f"need {listed(item_words(context.plan, each.item) for each in missing)}"
        choices = [_instead(context, incident, missing, numbers), *_diversions(context, incident, missing)]
        dismiss = "Go without" if numbers else "Never mind"
        ask(
            context,
            about,
            title,
            choices,
            dismiss=dismiss,
            about_order=True,
            part_placed=bool(numbers),
            names_itself=bool(numbers),
        )
    else:
        context.reply(Card(title))
    context.outcome = "done" if numbers else "refused"


def named_unit(context: Context, need: Need) -> Resource | None:
    theirs = context.plan.units_by_agency.get(need.agency or "", ())
    return next((unit.resource for unit in theirs if unit.name == need.unit), None)


def _is_here(incident: Incident, need: Need) -> bool:
    return any(Need.of(assignment.resource) == need for assignment in incident.active_assignments)


def _like(items: Sequence[Item]) -> tuple[Item, ...]:
    counts: dict[Need, int] = {}
    for item in items:
        need = item.need.model_copy(update={"agency": None, "station": None, "unit": None})
        counts[need] = counts.get(need, 0) + item.count
    return tuple(Item(need=need, count=count) for need, count in counts.items())


def _instead(
    context: Context, incident: Incident, missing: Sequence[Unavailable], numbers: Sequence[int]
) -> Choice:
    commands: list[Command] = []
    for order, position in dict.fromkeys((each.order, each.position) for each in missing):
        gone = [each.item for each in missing if each.order == order]
        if position is None:
            others = (item for item in order.items if not item.need.agency)
            unnamed = order.model_copy(update={"items": _like([*gone, *others])})
            commands.append(OrderResources(incident=incident.number, orders=(unnamed,)))
        else:
            commands.append(
                AddToRequest(incident=incident.number, request=numbers[position], items=_like(gone))
            )
    wanted = _like([each.item for each in missing])
    what = item_words(context.plan, wanted[0]) if len(wanted) == 1 else "the closest like them"
    return yes(context, f"Order {what} instead", commands)


def _diversions(context: Context, incident: Incident, missing: Sequence[Unavailable]) -> list[Choice]:
    """Only where it would settle the whole question, since one tap closes it."""
    units = [named_unit(context, each.item.need) for each in missing if not each.order.report_at]
    free = [
        unit
        for unit in units
        if unit and diverting.is_possible(context.county, context.person, unit, incident)
    ]
    if len(free) < len(missing):
        return []
    divert = diverting.DivertUnits(incident=incident.number, units=tuple(free))
    return [choice(context, f"Divert {free[0].name if len(free) == 1 else 'them'} here", [divert])]
