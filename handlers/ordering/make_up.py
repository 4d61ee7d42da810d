"""Turns what was read into orders: packages are opened up and amended, and totals are topped up."""

from collections import Counter
from collections.abc import Callable

from domain.activation.state import Incident
from domain.ordering.state import Item, Order
from domain.plan import Package, Plan
from domain.resources import OVERHEAD, Need
from domain.values import Refused, Text
from handlers.language.scanner import Scanner, Unclear
from handlers.ordering.ratings import check_types
from handlers.ordering.reading import Draft, Reading, Wanted
from handlers.wording import sort_of

MOST_PACKAGES = 10


def orders_from(
    scan: Scanner, reading: Reading, incident: Incident | None, keep: Callable[[str], Text]
) -> list[Order]:
    orders = []
    for draft in reading.drafts:
        name, needs = _package(scan, draft, draft.package) if draft.package else (None, Counter[Need]())
        amended: set[Need] = set()
        for item in draft.items:
            _amend(scan.plan, needs, amended, item, incident, in_package=name is not None)
        if name and (leader := _leader(scan.plan.packages[name], draft, needs)):
            needs[leader] += 1
        order = Order(
            items=tuple(Item(need=need, count=1 if need.unit else count) for need, count in needs.items()),
            package=name,
            mode="planned" if reading.report_at else reading.mode or "immediate",
            report_at=reading.report_at,
            report_to=keep(unquoted(reading.report_to)),
            note=keep(unquoted("; ".join(reading.notes))),
            closest=reading.closest,
            side=reading.side,
        )
        orders += [order] * (_teams(draft.package, name, incident) if draft.package and name else 1)
    return orders


def unquoted(text: str) -> str:
    """The read-back puts it in double quotes."""
    return text.translate(str.maketrans('"“”„', "''''"))


def _teams(wanted: Wanted, name: str, incident: Incident | None) -> int:
    if not 1 <= wanted.count <= MOST_PACKAGES:
        cause = "A quantity of zero orders nothing." if wanted.count < 1 else f"{wanted.count:,} is too many."
        raise Refused(cause, f"Order from 1 to {MOST_PACKAGES} {name}s at a time.")
    standing = [r for r in incident.requests if r.order.package == name and r.live_places] if incident else []
    return _topped_up(wanted, len(standing), f"{name}s")


def _topped_up(wanted: Wanted, have: int, what: str) -> int:
    if wanted.total and have >= wanted.count:
        raise Refused(
            f"You already have {have} {what} assigned or being asked, so nothing was ordered.",
            "For more, leave out “total”.",
        )
    return wanted.count - (have if wanted.total else 0)


def _package(scan: Scanner, draft: Draft, wanted: Wanted) -> tuple[str, Counter[Need]]:
    plan, name = scan.plan, str(wanted.thing)
    if name == plan.packages[name].family and not draft.whole_make_up:
        name = _choose_in_family(scan, draft, wanted)
    package = plan.packages[name]
    needs: Counter[Need] = Counter()
    for index, part in enumerate(() if draft.whole_make_up else package.parts):
        types = wanted.types if index == 0 and wanted.types else part.types
        check_types(scan, part.kind, types)
        need = Need(kind=part.kind, types=types)
        fewer = sum(count or part.count for unwanted, count in draft.without if need.overlaps(unwanted))
        if fewer < part.count:
            needs[need] += part.count - fewer
    if wanted.types and draft.whole_make_up:
        for item in draft.items:
            if isinstance(item.thing, Need) and item.thing == Need(kind="engine"):
                item.thing = Need(kind="engine", types=wanted.types)
    return name, needs


def _choose_in_family(scan: Scanner, draft: Draft, wanted: Wanted) -> str:
    plan, family = scan.plan, str(wanted.thing)
    members = {name: p for name, p in plan.packages.items() if p.family == family and name != family}
    if wanted.types:
        fitting = [name for name, p in members.items() if p.parts and {*wanted.types} <= {*p.parts[0].types}]
        if len(fitting) == 1 or plan.packages[family].parts:
            return fitting[0] if len(fitting) == 1 else family
    elif draft.items and not plan.packages[family].parts and not draft.items[0].more:
        return family
    elif not members and plan.packages[family].parts:
        members = {f"type {number} {family}": plan.packages[family] for number in (1, 3, 6)}
    if not members:
        raise Refused(f"A {family} needs its make-up.", f"Try: need {family} of 3 engines and 2 tenders")
    count = f"{wanted.count} " if wanted.count != 1 else ""
    choices = (
        (name.capitalize(), [scan.replacing(wanted.start, wanted.end, count + name)]) for name in members
    )
    raise Unclear(f"Which {family}?", choices)


def _amend(
    plan: Plan,
    needs: Counter[Need],
    amended: set[Need],
    item: Wanted,
    incident: Incident | None,
    *,
    in_package: bool,
) -> None:
    need = item.thing
    assert isinstance(need, Need)
    part = next((n for n in needs if n not in amended and n.kind == need.kind and not need.agency), None)
    if in_package and part:
        # "with 4 engines" changes the number of the package's own engines, and keeps their types.
        if not need.types or ({*part.types} <= {*need.types} and part.types):
            need = part
        if not item.more:
            del needs[part]
    have = _on_hand(plan, incident, need) if incident and item.total and not in_package else 0
    needs[need] += _topped_up(item, have, sort_of(plan, need, have))
    if item.count < 1:
        needs[need] = 0
    amended.add(need)


def _on_hand(plan: Plan, incident: Incident, need: Need) -> int:
    places = [place for request in incident.requests for place in request.live_places]
    asked = sum(place.open and not place.unable and place.need.overlaps(need) for place in places)
    if need.kind == OVERHEAD:
        held = [p.filled_by for p in places if p.filled_by and p.need.position == need.position]
        return asked + sum(incident.assignments[resource.key].active for resource in held)
    return asked + sum(plan.suits(a.resource, need) for a in incident.active_assignments)


def _leader(package: Package, draft: Draft, needs: Counter[Need]) -> Need | None:
    leader = Need(kind=OVERHEAD, position=package.leader)
    named = any(n.position == package.leader or (n.position and draft.whole_make_up) for n in needs)
    refused = draft.no_leader or any(need.position for need, _ in draft.without)
    return None if not package.leader or named or refused else leader
