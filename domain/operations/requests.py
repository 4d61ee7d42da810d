"""Checks, records and cancels requests. The command that calls these has checked the role."""

from collections.abc import Sequence
from datetime import datetime

from domain.events.ledger import Ledger
from domain.events.ordering import PlacesAdded, PlacesCancelled, Requested
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.reasons import Reason
from domain.model.request import Item, Order, Place, Request
from domain.model.resources import Need
from domain.model.values import Refused
from domain.operations.assignments import end_assignments
from domain.operations.participants import join
from domain.queries import designators, suitability
from domain.queries.availability import unavailable
from domain.queries.outside_terms import needs_approval, reimbursement_of, with_support_units


def check(county: County, now: datetime, incident: Incident, order: Order, already: int = 0) -> None:
    most = county.plan.ordering.most_per_request
    if not order.items or any(item.count < 1 for item in order.items):
        raise Refused(
            "A quantity of zero orders nothing.", "Give 1 or more. To take an order back, type: cancel"
        )
    if (total := already + sum(item.count for item in order.items)) > most:
        raise Refused(
            f"{total:,} is too many: one request holds at most {most}.",
            "Check the number, or split it into several requests.",
        )
    if order.report_at and order.report_at <= now:
        raise Refused("That reporting time has already passed.", "Give the day too, as in: 0600 tomorrow")
    for other in incident.requests if order.number else ():
        if other.live_places and other.order.number == order.number:
            raise Refused(
                f"{order.number} is already request {other.number} of {incident.name}, so nothing more was "
                "ordered.",
                f"To replace it, first type: cancel request {other.number}",
            )
    for item in order.items:
        if cause := why_not_named(county, now, incident, order, item.need):
            raise Refused(
                f"{cause}. Nothing was ordered.",
                "Order by kind alone and the closest is asked, as in: need 1 tender",
            )


def place(
    ledger: Ledger, person: Person, incident: Incident, orders: Sequence[Order], message: str = ""
) -> None:
    for order in orders:
        check(ledger.county, ledger.now, incident, order)
    join(ledger, incident, [person.name])
    for order in orders:
        order = with_support_units(ledger.plan, incident, order)
        held = needs_approval(ledger.county, person, incident, order)
        record_request(ledger, person.name, incident, order, message, held=held)


def record_request(
    ledger: Ledger, by: str, incident: Incident, order: Order, message: str = "", *, held: bool = False
) -> None:
    package = ledger.plan.packages.get(order.package or "")
    designator, team_number = designators.next_for(ledger.county, incident, order)
    says_where_from = order.closest or order.side or order.designator or incident.destination
    ledger.record(
        Requested(
            incident=incident.number,
            request=len(incident.requests) + 1,
            order=order,
            by=by,
            designator=designator,
            opposite_side=bool(package and package.opposite_side and not says_where_from),
            message=message,
            held=held,
            reimbursement=reimbursement_of(ledger.plan, incident, order),
            team_number=team_number,
        )
    )


def add(ledger: Ledger, person: Person, incident: Incident, request: Request, items: Sequence[Item]) -> None:
    if request.status == "cancelled":
        raise Refused(f"Request {request.number} was cancelled.", "Order afresh, as in: need 2 tenders")
    if not request.hold and needs_approval(ledger.county, person, incident, Order(items=tuple(items))):
        raise Refused(
            f"More for {incident.name} needs the coordinator's approval, so nothing was added.",
            "Order it as a new request, and the coordinator is asked.",
        )
    check(ledger.county, ledger.now, incident, Order(items=tuple(items)), already=len(request.live_places))
    # More of what a request already holds is more of the same places, with their types.
    held = {place.need.kind: place.need for place in request.live_places if not place.need.agency}
    needs: list[Need] = []
    for item in items:
        plain = item.need == Need(kind=item.need.kind)
        needs += [held.get(item.need.kind, item.need) if plain else item.need] * item.count
    ledger.record(
        PlacesAdded(incident=incident.number, request=request.number, needs=tuple(needs), by=person.name)
    )


def cancel(
    ledger: Ledger, person: Person, incident: Incident, request: Request, places: Sequence[int] | None = None
) -> None:
    """Cancels those places, or all whose units have not arrived: a unit that checked in must be released."""
    if places is None:
        places = cancellable(incident, request)
    if not places:
        if request.status == "cancelled":
            raise Refused(f"Request {request.number} is already cancelled.")
        raise Refused(
            f"Nothing of that is left to cancel on request {request.number}.",
            "Units that have arrived go home with: release AGENCY UNIT",
        )
    cancel_places(ledger, person.name, incident, request, places, Reason(code="cancelled"))


def cancellable(incident: Incident, request: Request, like: Need | None = None) -> list[int]:
    """In the order in which they are given up: unfillable, then unfilled, then the last to accept."""

    def can_go(place: Place) -> bool:
        if place.cancelled or (like and not place.need.overlaps(like)):
            return False
        assignment = incident.assignments[place.filled_by.key] if place.filled_by else None
        return assignment is None or (
            assignment.active and not assignment.arrived and assignment.request == request.number
        )

    places = [index for index, place in enumerate(request.places) if can_go(place)]
    return sorted(places, key=lambda i: (not request.places[i].unable, not request.places[i].open, -i))


def cancel_places(
    ledger: Ledger, by: str, incident: Incident, request: Request, places: Sequence[int], reason: Reason
) -> None:
    if not places:
        return
    ledger.record(
        PlacesCancelled(
            incident=incident.number,
            request=request.number,
            places=tuple(places),
            by=by,
            reason=str(reason),
            code=reason.code,
        )
    )
    sent = [resource for index in places if (resource := request.places[index].filled_by)]
    end_assignments(ledger, by, incident, [incident.assignments[r.key] for r in sent], "cancelled")


def why_not_named(county: County, now: datetime, incident: Incident, order: Order, need: Need) -> str | None:
    """Why nothing that the need names by agency, station or call sign can go; None if something can."""
    if need.agency is None:
        return None
    later = suitability.begins_later(county.plan, order, now)
    owned = suitability.named_in(county.plan, need, suitability.suitable(county, need))
    reasons = [unavailable(county, resource, incident, later=later) for resource in owned]
    if not all(reasons):
        return None
    cause = "; ".join(f"{r.label} is {reason}" for r, reason in zip(owned, reasons, strict=True))
    return cause or f"{need.agency} has nothing of that kind in the plan"
