"""Finds the units and people of the right kind, type or qualification for a place."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from domain.model.county import County
from domain.model.plan import Plan
from domain.model.request import Order
from domain.model.resources import OVERHEAD, Need, Resource


def begins_later(plan: Plan, order: Order, now: datetime) -> bool:
    lead = timedelta(minutes=plan.timing.planned_lead_minutes)
    return order.report_at is not None and order.report_at - lead > now


def qualified(county: County, resource: Resource, need: Need) -> bool:
    if need.kind != OVERHEAD:
        return county.plan.suits(resource, need)
    person = county.people.get(resource.name)
    return resource.is_person and person is not None and need.position in person.qualifications


def suitable(county: County, need: Need) -> list[Resource]:
    """Everything in the county that could fill the place, in the plan's order."""
    plan = county.plan
    if need.kind == OVERHEAD:
        return [p.resource for p in county.people.values() if need.position in p.qualifications]
    units, kind = plan.units_suiting(need), plan.kinds.get(need.kind)
    if kind and kind.from_any_agency and need.kind not in plan.units_by_kind:
        name = kind.label.capitalize()
        one_each = (Resource(agency=agency, name=name, kind=need.kind) for agency in plan.fire_agencies)
        units = [unit for unit in one_each if plan.suits(unit, need)]
    return [*units, *_from_suppliers(county, need)]


def _from_suppliers(county: County, need: Need) -> Iterator[Resource]:
    """A supplier's units are not known, so it is assumed to have one more than is ever on order."""
    for name, supplier in county.plan.suppliers.items():
        supplies = not supplier.kinds or need.kind in supplier.kinds
        if supplies and (need.agency == name or supplier.automatic) and need.kind in county.plan.kinds:
            on_order = sum(p.need.kind == need.kind for _, r in county.open_requests() for p in r.places)
            label = "Unit" if len(supplier.kinds) == 1 else county.plan.kinds[need.kind].label.capitalize()
            for number in range(1, on_order + 2):
                yield Resource(
                    agency=name, name=f"{label} {number}", kind=need.kind, type=min(need.types, default=None)
                )


def named_in(plan: Plan, need: Need, resources: Sequence[Resource]) -> list[Resource]:
    """Those that the order names by agency, station or call sign."""
    theirs = (r for r in resources if r.agency == need.agency and need.unit in (None, r.name))
    return [r for r in theirs if need.station in (None, home.name if (home := plan.home_of(r)) else None)]
