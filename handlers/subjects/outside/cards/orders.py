"""Live cards for an outside order: its approval, assembly point, late units and fill report."""

from domain.outside.deadlines import due_by
from handlers.dialogue.registry import button, live
from handlers.messages import outside_wording
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Live
from handlers.messages.wording import View, dotted, order_words, present
from handlers.subjects.ordering.cards.request import (
    as_it_stands,
    place_line,
    progress,
    roster_lines,
    subject,
    waiting_lines,
)
from handlers.subjects.units.cards import status_buttons


@live("no_place")
def no_place(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    if place := incident.details.get("staging"):
        return Card(f"Units for {incident.name} report to {place}")
    listed_points = incident.destination and view.plan.outside.assembly_points
    return Card(
        f"{incident.name} has no {'assembly point' if incident.destination else 'reporting place'} yet. What "
        "is ordered stands.",
        ("Tap below, or type: set staging PLACE",),
        buttons=(
            button(
                "Give the place", "assembly" if listed_points else "place", incident.number, style="primary"
            ),
        ),
    )


@live("held")
def held(view: View, key: Live) -> Card:
    incident, request = subject(view, key)
    what = order_words(view.plan, as_it_stands(request))
    if request.status != "held":
        outcome = f"approved by {request.approved_by}" if request.approved_by else "cancelled"
        return Card(f"{incident.name} request {request.number} was {outcome}", (what,))
    ids = incident.number, request.number
    return Card(
        f"{'STILL WAITING. ' if key.about else ''}Approve for {incident.name}: {what}?",
        present(
            "Nobody is asked until you do.",
            f"Without approval, an adjoining area gets only {view.plan.outside.free_strike_teams} "
            "immediate-need engine strike team.",
            outside_wording.reimbursement_line(view, incident, request),
        ),
        footer=f"Request {request.number}, taken by {request.by} at {view.time(request.placed_at)}",
        buttons=(
            button("Approve", "approve", *ids, style="primary"),
            button("Refuse", "cancel", *ids, style="danger"),
        ),
    )


@live("late")
def late(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    assignment = incident.assignments[key.about]
    if assignment.request is None:
        # It came off the order, and has since been sent some other way.
        return Card(f"{assignment.resource.label} is no longer on order for {incident.name}")
    request = incident.request(assignment.request)
    due = due_by(view.plan, request, assignment) or view.now
    where = (
        "rolling"
        if request.order.mode == "initial_attack" or request.order.form_at_scene
        else "at the assembly point"
    )
    return Card(
        f"{assignment.resource.label} was due {where} for {incident.name} by {view.time(due)}",
        ("Report where it is, or tell dispatch that it cannot go.",)
        if assignment.active and not assignment.arrived
        else (),
        buttons=status_buttons(incident, [assignment])
        if assignment.active and not assignment.arrived
        else (),
    )


@live("fill_report")
def fill_report(view: View, key: Live) -> Card:
    incident, request = subject(view, key)
    region = view.plan.outside.region or "the requesting centre"
    unfilled = waiting_lines(view, request)
    return Card(
        f"Fill report from {view.plan.name}: "
        f"{dotted(incident.name, request.order.number, request.designator)}",
        present(
            f"{progress(request).capitalize()}",
            outside_wording.mode_line(view, request),
            place_line(view, incident, request),
            outside_wording.travel_line(view, incident),
            outside_wording.reimbursement_line(view, incident, request),
            *unfilled,
        ),
        (Section("Assigned", roster_lines(view, incident, request.live_places) or ("Nobody yet.",)),),
        footer=f"Ready to forward to {region}.",
    )
