"""Turns a stated order into orders: expands and amends packages."""

from collections import Counter
from collections.abc import Callable

from domain.model.incident import Incident
from domain.model.plan import Package, Plan
from domain.model.request import Item, Order
from domain.model.resources import OVERHEAD, Need
from domain.model.values import Refused, Text
from domain.ordering.commands.requests import Total
from handlers.language.scanner import Scanner, Unclear
from handlers.language.words import plain_words
from handlers.messages.wording import counted
from handlers.subjects.ordering.grammar.capabilities import check_types
from handlers.subjects.ordering.grammar.stated_order import Draft, StatedItem, StatedOrder
from handlers.subjects.ordering.totals import still_needed

MOST_PACKAGES = 10
USUAL_MAKE_UPS = ("3 engines and 2 tenders", "4 engines and 1 tender", "4 tenders")


def orders_from(
    scan: Scanner, stated: StatedOrder, incident: Incident | None, keep: Callable[[str], Text]
) -> list[Order]:
    orders = []
    for draft in stated.drafts:
        name, needs = _package(scan, draft, draft.package) if draft.package else (None, Counter[Need]())
        amended: set[Need] = set()
        for item in draft.items:
            _amend(needs, amended, item, in_package=name is not None)
        if name and (leader := _leader(scan.plan.packages[name], draft, needs)):
            needs[leader] += 1
        order = Order(
            items=tuple(Item(need=need, count=1 if need.unit else count) for need, count in needs.items()),
            package=name,
            mode="planned" if stated.report_at else stated.mode or "immediate",
            report_at=stated.report_at,
            report_to=keep(unquoted(_assembly_point(scan.plan, stated.report_to))),
            note=keep(unquoted("; ".join(stated.notes))),
            closest=stated.closest,
            side=stated.side,
            form_at_scene=stated.form_at_scene,
            number=stated.number,
            designator=stated.designator if name else "",
        )
        if name and scan.plan.packages[name].like_units:
            _require_like_units(scan, name, order)
        teams = _team_count(draft.package, name) if draft.package and name else 1
        orders += [order, *[order.model_copy(update={"designator": ""})] * (teams - 1)]
    return still_needed(scan.plan, incident, orders, totals_in(scan, stated)) if incident else orders


def totals_in(scan: Scanner, stated: StatedOrder) -> tuple[Total, ...]:
    totals = []
    for draft in stated.drafts:
        if not draft.package:
            totals += [Total(of=item.thing, count=item.count) for item in draft.items if item.total]
        elif draft.package.total:
            totals.append(Total(of=_package(scan, draft, draft.package)[0], count=draft.package.count))
    return tuple(totals)


def _assembly_point(plan: Plan, typed: str) -> str:
    """In full, where it is given by the plan's short name for it."""
    words = [word for word in plain_words(typed) if word not in ("hwy", "highway", "the")]
    points = plan.outside.assembly_points.items()
    return next((place for name, place in points if words == list(plain_words(name))), typed)


def _require_like_units(scan: Scanner, name: str, order: Order) -> None:
    if len({item.need.kind for item in order.items if not item.need.position}) > 1:
        mixed = counted(
            scan.plan, (i.need for i in order.items if not i.need.position for _ in range(i.count))
        )
        raise Refused(
            f"A {name} is all of one kind, so nothing was ordered.", f"Try: need task force of {mixed}"
        )


def unquoted(text: str) -> str:
    """The read-back puts it in double quotes."""
    return text.translate(str.maketrans('"“”„', "''''"))


def _team_count(wanted: StatedItem, name: str) -> int:
    if not 1 <= wanted.count <= MOST_PACKAGES:
        cause = "A quantity of zero orders nothing." if wanted.count < 1 else f"{wanted.count:,} is too many."
        raise Refused(cause, f"Order from 1 to {MOST_PACKAGES} {name}s at a time.")
    return wanted.count


def _package(scan: Scanner, draft: Draft, wanted: StatedItem) -> tuple[str, Counter[Need]]:
    plan, name = scan.plan, str(wanted.thing)
    if name == plan.packages[name].family and not draft.whole_make_up:
        name = _choose_in_family(scan, draft, wanted)
    package = plan.packages[name]
    needs: Counter[Need] = Counter()
    for index, part in enumerate(() if draft.whole_make_up else package.parts):
        types = wanted.types if index == 0 and wanted.types else part.types
        kind = wanted.kind if index == 0 and wanted.kind else part.kind
        check_types(scan, kind, types)
        need = Need(kind=kind, types=types, position=part.position, prefers=part.prefers)
        fewer = sum(count or part.count for unwanted, count in draft.without if need.overlaps(unwanted))
        if fewer < part.count:
            needs[need] += part.count - fewer
    if wanted.types and draft.whole_make_up:
        for item in draft.items:
            if isinstance(item.thing, Need) and item.thing == Need(kind="engine"):
                item.thing = Need(kind="engine", types=wanted.types)
    return name, needs


def _choose_in_family(scan: Scanner, draft: Draft, wanted: StatedItem) -> str:
    plan, family = scan.plan, str(wanted.thing)
    members = {name: p for name, p in plan.packages.items() if p.family == family and name != family}
    own = plan.packages[family].parts
    if own and wanted.kind not in ("", own[0].kind):
        # Crews and dozers have teams of their own, with other leaders.
        theirs = [name for name, p in members.items() if [part.kind for part in p.parts] == [wanted.kind]]
        return theirs[0] if len(theirs) == 1 else family
    if wanted.types:
        fitting = [name for name, p in members.items() if p.parts and {*wanted.types} <= {*p.parts[0].types}]
        if len(fitting) == 1 or plan.packages[family].parts:
            return fitting[0] if len(fitting) == 1 else family
    elif draft.items and not plan.packages[family].parts and not draft.items[0].more:
        return family
    elif own and not any(p.parts[0].kind == own[0].kind for p in members.values() if p.parts):
        owned = {unit.type for unit in plan.units if unit.kind == own[0].kind and unit.type}
        typed = {f"type {number} {family}": plan.packages[family] for number in sorted({1, 3} | owned)}
        members = typed | ({} if wanted.kind else members)
    count = f"{wanted.count} " if wanted.count != 1 else ""
    choices = [
        (name.capitalize(), [scan.replacing(wanted.start, wanted.end, count + name)]) for name in members
    ]
    if not members or (len(members) == 1 and not own):
        choices += (
            (make_up, [scan.replacing(wanted.start, wanted.end, f"{count}{family} of {make_up}")])
            for make_up in USUAL_MAKE_UPS
        )
        raise Unclear(
            f"A {family} of what?", choices, [f"Or type its make-up: need {family} of 3 engines and a dozer"]
        )
    raise Unclear(f"Which {family}?", choices)


def _amend(
    needs: Counter[Need],
    amended: set[Need],
    item: StatedItem,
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
    needs[need] += item.count
    if item.count < 1:
        needs[need] = 0
    amended.add(need)


def _leader(package: Package, draft: Draft, needs: Counter[Need]) -> Need | None:
    leader = Need(kind=OVERHEAD, position=package.leader)
    named = any(n.position == package.leader or (n.position and draft.whole_make_up) for n in needs)
    refused = draft.no_leader or any(need.position for need, _ in draft.without)
    return None if not package.leader or named or refused else leader
