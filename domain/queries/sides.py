"""Finds an incident's side of the county, for plans that ask the opposite side first."""

from domain.model.geography import Point, across
from domain.model.incident import Incident
from domain.model.plan import Plan, Station
from domain.model.request import Request

OPPOSITES = {"east": "west", "west": "east", "north": "south", "south": "north"}


def origin_of(plan: Plan, incident: Incident) -> Point | None:
    stations = (s for s in plan.stations if s.agency == incident.agency and s.position)
    return incident.position or next((station.position for station in stations), None)


def side_of(plan: Plan, incident: Incident, origin: Point | None) -> str:
    if incident.position and origin:
        near = [(origin.miles_to(s.position), s.side) for s in plan.stations if s.position and s.side]
        return min(near)[1] if near else ""
    station = plan.station(incident.agency or "")
    return station.side if station else ""


def side_rank(
    plan: Plan, request: Request, home: Station | None, origin: Point | None, own_side: str
) -> tuple[int, str]:
    side = home.side if home else ""
    if request.order.side:
        return (0, f"{side} side, as ordered") if side == request.order.side else (1, "")
    if not request.opposite_side:
        return 0, ""
    if own_side and side:
        if side == own_side:
            return 2, "same side, so asked last"
        return (
            (0, f"opposite side ({side})") if side == OPPOSITES.get(own_side) else (1, f"other side ({side})")
        )
    if plan.centre and origin and home and home.position and across(plan.centre, origin, home.position):
        return 0, "opposite side"
    return 2, ""
