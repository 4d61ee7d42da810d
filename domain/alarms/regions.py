"""Paging every agency, while only the closest regions' task forces are ordered."""

from collections.abc import Sequence
from math import inf

from domain.events.alarms import AllCalled
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.notification import Matter
from domain.model.plan import Person, Plan, Station, Unit
from domain.model.request import Item, Order
from domain.model.resources import OVERHEAD, Need
from domain.model.rules.alarms import Region
from domain.model.values import Refused
from domain.operations.notifications import notify
from domain.operations.requests import cancel, cancellable, place
from domain.queries import sides
from domain.queries.availability import unavailable

TASK_FORCE = "task force"


def designator(region: str) -> str:
    bare = region.casefold().removeprefix("region").strip()
    return f"TF{bare}" if bare.isdecimal() else f"TF {region}"


def require_asker(plan: Plan, person: Person, incident: Incident) -> None:
    roles = {*person.roles, *(["commander"] if person.name == incident.commander else [])}
    if not roles & {*plan.all_call.askers}:
        askers = " or ".join(plan.all_call.askers) or "nobody"
        raise Refused(f"Only the {askers} can ask for an all-call for {incident.name}.", "Ask one of them.")
    if not plan.regions:
        raise Refused(
            "The plan gives no station a region, so there is no all-call.", "Order by number and type."
        )


def regions_left(plan: Plan, incident: Incident) -> list[str]:
    """Closest first, by each region's nearest station."""
    origin = sides.origin_of(plan, incident)
    sent = {request.designator for request in incident.requests if request.live_places}

    def miles(region: str) -> float:
        places = (s.position for s in plan.stations if s.region == region and s.position)
        return min(map(origin.miles_to, places), default=inf) if origin else inf

    return sorted((region for region in plan.regions if designator(region) not in sent), key=miles)


def call(
    ledger: Ledger,
    person: Person,
    incident: Incident,
    count: int | None,
    event: str,
) -> None:
    """With no count, every region that is left."""
    plan, first = ledger.plan, incident.all_call is None
    require_asker(plan, person, incident)
    left = regions_left(plan, incident)
    if count is not None and not 1 <= count <= len(left) and left:
        raise Refused(
            f"There are {len(left)} regions to call, not {count}.", f"Try: all call {len(left)} regions"
        )
    orders: dict[str, Order] = {}
    passed = []
    for region in left:
        if count is None or len(orders) < count:
            if order := task_force(ledger.county, incident, region, event):
                orders[region] = order
            else:
                passed.append(region)
    if not orders:
        raise Refused(
            "No region has a task force left to send, so nothing was ordered.",
            "For every engine that is still free, type: all call any available",
        )
    ledger.record(
        AllCalled(
            incident=incident.number,
            regions=tuple(orders),
            passed_over=tuple(passed),
            event=event,
            by=person.name,
        )
    )
    staffed = {p.need.position for request in incident.requests for p in request.live_places}
    staff = [
        Item(need=Need(kind=OVERHEAD, position=code))
        for code in plan.all_call.staging_positions
        if code not in staffed
    ]
    staging = [Order(items=tuple(staff))] if staff and first else []
    place(ledger, person, incident, [*orders.values(), *staging])
    for party in plan.all_call.notify if first else ():
        notify(ledger, Matter(about="all_call", party=party, by=person.name, incident=incident.number))


def call_whatever_is_left(ledger: Ledger, person: Person, incident: Incident) -> None:
    plan, county = ledger.plan, ledger.county
    require_asker(plan, person, incident)
    if waiting := [r for r in regions_left(plan, incident) if task_force(county, incident, r, "")]:
        raise Refused(
            f"Region {', '.join(waiting)} has not been called yet.", "First: all call remaining regions"
        )
    asked = {offer.resource for _, request in county.working_requests() for offer in request.pending_offers}
    free = [
        u
        for u in plan.units
        if u.kind == "engine" and u.resource not in asked and not unavailable(county, u.resource, incident)
    ]
    if not free:
        raise Refused(
            "No engine is left in the county.", "Order other kinds by number and type, or ask outside it."
        )
    count = min(len(free), plan.ordering.most_per_request)
    place(
        ledger, person, incident, [Order(items=(Item(need=Need(kind="engine"), count=count),), closest=True)]
    )


def call_off(ledger: Ledger, person: Person, incident: Incident) -> None:
    require_asker(ledger.plan, person, incident)
    teams = {designator(region) for region in incident.all_call or ()}
    coming = [r for r in incident.requests if r.designator in teams and cancellable(incident, r)]
    if not coming:
        raise Refused(
            f"{incident.name} has no all-call task force on the way.", "To see its requests, type: board"
        )
    for request in coming:
        cancel(ledger, person, incident, request)


def task_force(county: County, incident: Incident, region: str, event: str) -> Order | None:
    """An engine from each pre-identified station. One with none free is stood in for within the region."""
    plan = county.plan
    rules = rules_for(plan, region)
    asked = {offer.resource for request in incident.requests for offer in request.pending_offers}
    free = [
        unit
        for unit in plan.units
        if (home := plan.home_of(unit.resource)) and home.region == region
        if unit.resource not in asked and not unavailable(county, unit.resource, incident)
    ]
    manned = dict.fromkeys(plan.station(unit.agency, unit.station) for unit in free if unit.kind == "engine")
    named = [name.casefold() for name in rules.stations]
    stations = sorted(filter(None, manned), key=lambda station: not {*names_of(station)} & {*named})
    prefers = plan.all_call.prefers.get(event, ())
    needs = [
        Need(kind="engine", agency=station.agency, station=station.name, region=region, prefers=prefers)
        for station in stations[: len(named) or plan.all_call.engines]
    ]
    if not needs:
        return None
    items = (
        *(Item(need=need) for need in needs),
        Item(need=_leader(plan, region, rules.leaders, free), support=True),
    )
    return Order(items=items, package=TASK_FORCE, designator=designator(region))


def rules_for(plan: Plan, region: str) -> Region:
    known = (rules for name, rules in plan.all_call.regions.items() if designator(name) == designator(region))
    return next(known, Region())


def names_of(station: Station) -> tuple[str, ...]:
    """The ways in which a plan may write it."""
    return tuple(f"{station.agency}{joint}{station.name}".casefold() for joint in (" ", " station "))


def _leader(plan: Plan, region: str, named: Sequence[str], free: Sequence[Unit]) -> Need:
    chiefs = [unit for unit in free if unit.kind == "chief"]
    for name in map(str.casefold, named):
        for unit in chiefs:
            if name in (unit.name.casefold(), unit.resource.label.casefold()):
                return Need(kind="chief", agency=unit.agency, unit=unit.name, region=region)
    if chiefs:
        return Need(kind="chief", region=region)
    return Need(kind=OVERHEAD, position=plan.all_call.leader, region=region)
