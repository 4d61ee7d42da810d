"""Works out what an order for a total still lacks."""

from collections.abc import Sequence

from domain.model.incident import Incident
from domain.model.plan import Plan
from domain.model.request import Order
from domain.model.resources import OVERHEAD, Need
from domain.model.values import Refused
from domain.ordering.commands.requests import Total
from handlers.messages.wording import sort_of


def still_needed(
    plan: Plan, incident: Incident, orders: Sequence[Order], totals: Sequence[Total]
) -> list[Order]:
    """Those orders, less what the incident has of each total."""
    left = list(orders)
    for total in totals:
        if isinstance(total.of, Need):
            have = _on_hand(plan, incident, total.of)
            _require_a_shortfall(total, have, sort_of(plan, total.of, have))
            left = [order if order.package else _with_fewer(order, total.of, have) for order in left]
        else:
            have = sum(r.order.package == total.of and bool(r.live_places) for r in incident.requests)
            _require_a_shortfall(total, have, f"{total.of}s")
            # From the end, because the first team has the designator.
            spare = [at for at, order in enumerate(left) if order.package == total.of][::-1][:have]
            left = [order for at, order in enumerate(left) if at not in spare]
    return left


def _require_a_shortfall(total: Total, have: int, what: str) -> None:
    if have >= total.count:
        raise Refused(
            f"You already have {have} {what} assigned or being asked, so nothing was ordered.",
            "For more, leave out “total”.",
        )


def _with_fewer(order: Order, need: Need, fewer: int) -> Order:
    items = (
        item.model_copy(update={"count": item.count - fewer}) if item.need == need and not need.unit else item
        for item in order.items
    )
    return order.model_copy(update={"items": tuple(items)})


def _on_hand(plan: Plan, incident: Incident, need: Need) -> int:
    places = [place for request in incident.requests for place in request.live_places]
    asked = sum(place.open and not place.unable and place.need.overlaps(need) for place in places)
    if need.kind == OVERHEAD:
        held = [p.filled_by for p in places if p.filled_by and p.need.position == need.position]
        return asked + sum(incident.assignments[resource.key].active for resource in held)
    return asked + sum(plan.suits(a.resource, need) for a in incident.active_assignments)
