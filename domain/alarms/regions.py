"""The all-call's regions: who may call them, which are closest, and what each one's task force is."""

from collections.abc import Sequence
from math import inf

from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person, Plan, Station, Unit
from domain.model.request import Item, Order
from domain.model.resources import OVERHEAD, Need
from domain.model.rules.alarms import Region
from domain.model.values import Refused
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


def task_force(county: County, incident: Incident, region: str, event: str) -> Order | None:
    """An engine from each pre-identified station. Another in the region replaces one with none free."""
    plan = county.plan
    rules = rules_for(plan, region)
    asked = {offer.resource for request in incident.requests for offer in request.pending_offers}
    free = [
        unit
        for unit in plan.units
        if (home := plan.home_of(unit.resource)) and home.region == region
        if unit.resource not in asked and not unavailable(county, unit.resource, incident)
    ]
    with_engine = dict.fromkeys(
        plan.station(unit.agency, unit.station) for unit in free if unit.kind == "engine"
    )
    named = [name.casefold() for name in rules.stations]
    stations = sorted(filter(None, with_engine), key=lambda station: not {*names_of(station)} & {*named})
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
