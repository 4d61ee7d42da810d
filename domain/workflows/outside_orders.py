"""Taking an outside order, approving it, and the clocks that run on those who accept."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial

from domain.activation.commands import ActivateIncident
from domain.events.activation import ParticularsSet
from domain.events.ledger import Deadline, Ledger
from domain.events.ordering import Requested
from domain.events.outside import Approved, HoldChased, ReimbursementConfirmed, RunningLate
from domain.model.assignment import Assignment
from domain.model.county import County
from domain.model.deployment import Destination
from domain.model.incident import Incident, Particulars
from domain.model.notification import Matter
from domain.model.plan import Person, Plan
from domain.model.request import Reimbursement, Request
from domain.model.values import Refused, Text
from domain.operations.notifications import notify
from domain.queries import access, outside_terms
from domain.rotation import follow_through as rotation


def incident_for(county: County, destination: Destination, *, exercise: bool) -> Incident | None:
    """Further requests under one order number, or to one area with none, belong to one incident."""
    for incident in county.open_incidents:
        if (known := incident.destination) and incident.exercise == exercise:
            numbers = (_bare(known.order_number), _bare(destination.order_number))
            if numbers[0] == numbers[1] and (
                numbers[0] or known.area.casefold() == destination.area.casefold()
            ):
                return incident
    return None


def _bare(order_number: str) -> str:
    return order_number.replace("-", "").replace(" ", "")


def take(ledger: Ledger, person: Person, given: Particulars, *, exercise: bool) -> Incident:
    access.require_coordinator(person, "take an outside order")
    destination = given.destination
    assert destination
    incident = incident_for(ledger.county, destination, exercise=exercise)
    if incident is None:
        name = " ".join(filter(None, (destination.order_number, destination.area)))
        return ActivateIncident(name=name, particulars=given, exercise=exercise).decide(ledger, person)
    known = incident.destination
    assert known
    if destination.area and known.area and destination.area.casefold() != known.area.casefold():
        raise Refused(
            f"{known.order_number} is for {known.area}, not {destination.area}. Nothing was ordered.",
            "Check the order number and the area.",
        )
    merged = (known if known.area else destination).model_copy(
        update={"travel_hours": destination.travel_hours or known.travel_hours}
    )
    if merged != known or given.details:
        news = given.model_copy(update={"destination": merged})
        ledger.record(ParticularsSet(incident=incident.number, by=person.name, particulars=news))
    return incident


def approve(
    ledger: Ledger, person: Person, incident: Incident, request: Request, on_word_of: Person | None
) -> None:
    access.require_coordinator(person, "approve a request")
    if request.status != "held":
        done = f"was approved by {request.approved_by}" if request.approved_by else f"is {request.status}"
        raise Refused(f"Request {request.number} {done}, and needs no approval now.")
    if (on_word_of or person) not in (approvers := ledger.county.directory.approvers):
        raise Refused(
            "Only a coordinator can approve that.",
            f"If one has said so by phone, type: approve request {request.number} per {approvers[0].name}",
        )
    word = on_word_of.name if on_word_of else None
    ledger.record(Approved(incident=incident.number, request=request.number, by=person.name, on_word_of=word))


def confirm_reimbursement(
    ledger: Ledger, person: Person, incident: Incident, reimbursement: Reimbursement, contact: Text
) -> None:
    access.require_coordinator(person, "confirm reimbursement")
    ledger.record(
        ReimbursementConfirmed(
            incident=incident.number, reimbursement=reimbursement, contact=contact, by=person.name
        )
    )
    if reimbursement == "mutual_aid":
        rotation.restore_places(ledger, incident)


def follow_up(ledger: Ledger) -> None:
    """The calls that an order which has just gone out obliges the centre to make."""
    rules = ledger.plan.outside
    for event in list(ledger.events):
        if not (isinstance(event, Approved) or (isinstance(event, Requested) and not event.held)):
            continue
        incident = ledger.county.incidents[event.incident]
        if incident.destination is None:
            continue
        matter = Matter(
            about="dispatch", party=rules.region, by=event.by, incident=incident.number, request=event.request
        )
        hours = outside_terms.travel_hours(ledger.plan, incident)
        far = hours > rules.check_travel_hours if hours else not incident.destination.adjoining
        if incident.destination.adjoining and rules.region:
            notify(ledger, matter)
        if far and rules.check_travel_hours and incident.request(event.request).order.mode == "immediate":
            notify(ledger, matter.model_copy(update={"about": "travel", "party": ""}))


def due_by(plan: Plan, request: Request, assignment: Assignment) -> datetime | None:
    """When it must be rolling, for initial attack, or else at the assembly point."""
    rules, mode = plan.outside, request.order.mode
    if mode == "planned":
        return request.forms_up_at or request.order.report_at if rules.assemble_minutes else None
    minutes = rules.rolling_minutes if mode == "initial_attack" else rules.assemble_minutes
    return assignment.since + timedelta(minutes=minutes) if minutes else None


def deadlines(county: County) -> Iterator[Deadline]:
    timing = county.plan.timing
    for incident, request in county.working_requests():
        if request.hold and request.hold.pages and request.live_places:
            chased = HoldChased(
                incident=incident.number, request=request.number, last=request.hold.pages >= timing.pages
            )
            yield Deadline(
                request.hold.paged_at + timedelta(minutes=timing.page_minutes),
                partial(Ledger.record, event=chased),
            )
    for incident in county.open_incidents:
        for assignment in incident.active_assignments if incident.destination else ():
            if assignment.request and not assignment.late:
                request = incident.request(assignment.request)
                rolling_will_do = request.order.mode == "initial_attack" or request.order.form_at_scene
                met = assignment.presence if rolling_will_do else assignment.arrived
                if not met and (due := due_by(county.plan, request, assignment)):
                    late = RunningLate(incident=incident.number, resource=assignment.resource)
                    yield Deadline(due, partial(Ledger.record, event=late))
