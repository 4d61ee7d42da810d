"""Draws the live cards of an outside order, and the status and summary of a deployment."""

from domain.model.deployment import Deployment, SummaryPart
from domain.outside.deadlines import due_by
from domain.outside.deployments import SUMMARY_PARTS, owed
from handlers.dialogue.context import Context
from handlers.dialogue.questions import prompt
from handlers.dialogue.registry import button, live
from handlers.messages import outside_wording
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Live
from handlers.messages.wording import View, contact_of, dotted, order_words, present
from handlers.subjects.ordering.cards.request import (
    current_order,
    place_line,
    progress,
    request_of,
    roster_lines,
    waiting_lines,
)
from handlers.subjects.units.cards import status_buttons

_HEADINGS: dict[SummaryPart, str] = {
    "assignment": "The assignment",
    "went_well": "What went well",
    "went_badly": "What did not",
    "lessons": "Lessons",
    "recommendations": "Recommendations",
}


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
    incident, request = request_of(view, key)
    what = order_words(view.plan, current_order(request))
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
    awaited = assignment.active and not assignment.arrived
    return Card(
        f"{assignment.resource.label} was due {where} for {incident.name} by {view.time(due)}",
        ("Report where it is, or tell dispatch that it cannot go.",) if awaited else (),
        buttons=status_buttons(incident, [assignment]) if awaited else (),
    )


@live("fill_report")
def fill_report(view: View, key: Live) -> Card:
    incident, request = request_of(view, key)
    region = view.plan.outside.region or "the requesting centre"
    unfilled = waiting_lines(view, request)
    return Card(
        f"Fill report from {view.plan.name}: "
        f"{dotted(incident.name, request.order.number, request.designator)}",
        present(
            progress(request).capitalize(),
            outside_wording.mode_line(view, request),
            place_line(view, incident, request),
            outside_wording.travel_line(view, incident),
            outside_wording.reimbursement_line(view, incident, request),
            *unfilled,
        ),
        (Section("Assigned", roster_lines(view, incident, request.live_places) or ("Nobody yet.",)),),
        footer=f"Ready to forward to {region}.",
    )


def status_lines(view: View, deployment: Deployment) -> tuple[str, ...]:
    papers = owed(view.plan, deployment).items()
    last = deployment.last_report_at
    return present(
        f"NO LEADER since {deployment.leader} was released"
        if deployment.leaderless and not deployment.returned_at
        else f"Leader: {contact_of(view, deployment.leader)}",
        f"Back since {view.time(deployment.returned_at)}"
        if deployment.returned_at
        else f"Last report: {view.time(last) if last else 'none yet'}",
        f"Daily reports missed: {deployment.missed}" if deployment.missed else None,
        f"Demob expected {view.time(deployment.demob_at)}"
        if deployment.demob_at and not deployment.returned_at
        else None,
        *(
            f"{paper.capitalize()}: {'OVERDUE since' if due <= view.now else 'due'} {view.time(due)}"
            for paper, due in papers
        ),
    )


def summary_card(deployment: Deployment) -> Card:
    sections = tuple(Section(_HEADINGS[part], (deployment.summary[part],)) for part in SUMMARY_PARTS)
    return Card(f"Summary of {deployment.name}, from {deployment.leader}", sections=sections)


def ask_for_next_part(context: Context, deployment: Deployment, *, again: bool = False) -> None:
    part = next((part for part in SUMMARY_PARTS if part not in deployment.summary), None)
    if part:
        step = SUMMARY_PARTS.index(part) + 1
        title = f"Summary of {deployment.name}, {step} of 5. {_HEADINGS[part]}? Reply with it."
        prompt(context, f"summary:{deployment.number}:{part}", title, ["A few bullet points are enough."])
    elif again:
        context.reply(summary_card(deployment))
