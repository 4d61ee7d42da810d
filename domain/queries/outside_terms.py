"""The terms on which an order goes outside the county: its support units, approval and reimbursement."""

import re

from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person, Plan
from domain.model.request import Item, Order, Reimbursement
from domain.model.resources import Need
from domain.queries.designators import STRIKE_TEAM

ROAD_FACTOR, MILES_AN_HOUR = 1.3, 45
"""For apparatus in convoy, where only the straight-line distance is known."""


def with_support_units(plan: Plan, incident: Incident, order: Order) -> Order:
    """The order, with the leader and support units that the plan adds for an outside incident."""
    if incident.destination is None or not any(_could_send(plan, item.need) for item in order.items):
        return order
    name = order.package
    if not (name or incident.destination.adjoining):
        name = plan.outside.others_get or None
    family = plan.packages[name].family if name in plan.packages and name else ""
    along = (
        Item(need=part.need, count=part.count, support=True)
        for part in plan.outside.adds.get(family, ())
        if not any(item.need.overlaps(part.need) for item in order.items)
    )
    return order.model_copy(update={"package": name, "items": (*order.items, *along)})


def _could_send(plan: Plan, need: Need) -> bool:
    """No support is added for apparatus that the county does not have."""
    kind = plan.kinds.get(need.kind)
    owned = any(plan.suits(unit.resource, need) for unit in plan.units)
    return kind is not None and (owned or kind.from_any_agency or need.agency in plan.suppliers)


def needs_approval(county: County, person: Person, incident: Incident, order: Order) -> bool:
    free, destination = county.plan.outside.free_strike_teams, incident.destination
    if free is None or not (destination and destination.adjoining) or person in county.directory.approvers:
        return False
    already = sum(
        _is_engine_strike_team(county.plan, request.order)
        for other, request in county.open_requests()
        if other.destination and other.destination.adjoining and incident.sees(other)
        if other.destination.area == destination.area or county.plan.outside.free_teams_per == "county"
        if request.open_places() or any(a.request == request.number for a in other.active_assignments)
    )
    return not (_is_engine_strike_team(county.plan, order) and order.mode != "planned" and already < free)


def _is_engine_strike_team(plan: Plan, order: Order) -> bool:
    package = plan.packages.get(order.package or "")
    engines = sum(item.count for item in order.items if item.need.kind == "engine")
    return bool(
        package and package.family == STRIKE_TEAM and 0 < engines <= sum(p.count for p in package.parts)
    )


def reimbursement_of(plan: Plan, incident: Incident, order: Order) -> Reimbursement | None:
    """As the order and request numbers indicate, unless someone has confirmed it."""
    rules, destination = plan.outside, incident.destination
    if incident.confirmation:
        return incident.confirmation.reimbursement
    if not (destination and destination.order_number and rules.reimbursed_endings):
        return None
    unit = re.findall("[A-Z]+", re.split("[0-9]", destination.order_number)[0])[-1:]
    if not "".join(unit).endswith(rules.reimbursed_endings):
        return "mutual_aid"
    if not order.number:
        return None
    # "LAC E-233" begins with the requesting agency, and so would "ORC E-5".
    first = re.findall("[A-Z]+", order.number)[:1]
    return "cfaa" if "".join(first) in rules.reimbursed_letters else "mutual_aid"


def travel_hours(plan: Plan, incident: Incident) -> float | None:
    if incident.destination and incident.destination.travel_hours:
        return incident.destination.travel_hours
    if incident.position and plan.centre:
        return plan.centre.miles_to(incident.position) * ROAD_FACTOR / MILES_AN_HOUR
    return None
