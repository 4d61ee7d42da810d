"""Which alarm an incident is at, and what must be ordered to reach a given one."""

from collections.abc import Sequence

from domain.model.incident import Incident
from domain.model.plan import Plan
from domain.model.request import Item, Order
from domain.model.resources import Part
from domain.model.values import Refused


def ordinal(number: int) -> str:
    return f"{number}{ {1: 'st', 2: 'nd', 3: 'rd'}.get(number, 'th') }"


def alarm_level_of(incident: Incident) -> int:
    """An alarm that was cancelled whole was never struck."""
    return max((request.order.alarm for request in incident.requests if request.live_places), default=1) or 1


def first_alarm_orders(plan: Plan, incident: Incident, assignment: str) -> list[Order]:
    """What the first alarm lacks, counting what dispatch sent and what is being asked for."""
    have = [a.resource for a in incident.active_assignments]
    asked = [p.need for p in incident.live_places if p.open and not p.unable]
    items = []
    # The narrowest part counts first, or "an engine" could count the only Type 3.
    for part in sorted(plan.packages[assignment].parts, key=lambda part: len(part.types) or 99):
        sent = [resource for resource in have if plan.suits(resource, part.need)][: part.count]
        coming = [need for need in asked if need.overlaps(part.need)][: part.count - len(sent)]
        have = [resource for resource in have if resource not in sent]
        for need in coming:
            asked.remove(need)
        if lacking := part.count - len(sent) - len(coming):
            items.append(Item(need=part.need, count=lacking))
    return [Order(items=tuple(items), package=assignment, designator="1st alarm", alarm=1)] if items else []


def further_alarm_orders(plan: Plan, incident: Incident, assignment: str, alarm: int) -> list[Order]:
    """One order for each alarm that has not been struck, up to that one."""
    package, struck = plan.packages[assignment], alarm_level_of(incident)
    if alarm > package.alarms:
        most = f"goes to {package.alarms} alarms" if package.alarms > 1 else "has no further alarms"
        raise Refused(
            f"The {assignment} {most}, so nothing was ordered.", "Order by number and type, or a strike team."
        )
    if alarm <= struck:
        raise Refused(
            f"{incident.name} is already at the {ordinal(struck)} alarm, so nothing was ordered.",
            f"For the next, type: {ordinal(struck + 1)} alarm" if struck < package.alarms else "",
        )
    return [
        Order(
            items=_items([*package.parts, *package.alarm_adds.get(each, ())]),
            package=assignment,
            designator=f"{ordinal(each)} alarm",
            alarm=each,
        )
        for each in range(struck + 1, alarm + 1)
    ]


def _items(parts: Sequence[Part]) -> tuple[Item, ...]:
    return tuple(Item(need=part.need, count=part.count) for part in parts)
