"""Who is told what about an outside order."""

from collections.abc import Iterator

from domain.events import outside
from domain.events.activation import Activated
from domain.events.ordering import Requested, RosterPosted
from domain.workflows.outside_orders import due_by
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.registry import announces, button, live, tap
from handlers.dialogue.turn import Turn
from handlers.messages import outside_wording
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Live, Notice
from handlers.messages.recipients import people_of
from handlers.messages.wording import View, contact_of, dotted, listed, order_words, present
from handlers.subjects.ordering.cards.request import (
    as_it_stands,
    place_line,
    progress,
    roster_lines,
    subject,
    waiting_lines,
)
from handlers.subjects.units.cards import status_buttons


@announces(Requested)
def _requested(turn: Turn, event: Requested) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    package = turn.plan.packages.get(event.order.package or "")
    if event.held:
        yield Notice(
            Live("held", incident.number, event.request), incident.number, people=turn.approvers, urgent=True
        )
    elif incident.destination and not any(isinstance(each, Activated) for each in turn.events):
        card = Card(
            f"Outside order {incident.name}: {order_words(turn.plan, event.order)}",
            footer=f"Taken by {event.by}",
        )
        yield Notice(card, incident.number, people=turn.others(*turn.approvers), urgent=True)
    wants_place = incident.destination or (package and "place" in package.must_state)
    if wants_place and not (event.order.report_to or {"staging", "command_post"} & incident.details.keys()):
        yield Notice(Live("no_place", incident.number), incident.number, sender=True)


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


@tap("assembly")
def _assembly(turn: Turn, arguments: list[str]) -> None:
    incident = turn.enter(int(arguments[0]))
    points = turn.plan.outside.assembly_points.items()
    choices = [choice(turn, name, [f'set staging "{place}"']) for name, place in points]
    ask(
        turn,
        "assembly point",
        f"Where does {incident.name} assemble?",
        choices,
        ["Or type: set staging PLACE"],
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


@announces(outside.HoldChased)
def _chased(turn: Turn, event: outside.HoldChased) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    request = incident.request(event.request)
    if not event.last:
        again = Live("held", incident.number, request.number, str(request.hold.pages if request.hold else 0))
        yield Notice(again, incident.number, people=turn.approvers, urgent=True)
        return
    card = Card(
        f"Nobody has approved {incident.name} request {request.number}: phone the coordinator",
        (
            f"Call: {'; '.join(contact_of(turn.view, name) for name in turn.approvers)}",
            f"If they say yes, type: approve request {request.number} per NAME",
        ),
    )
    yield Notice(card, incident.number, people=(request.by, *turn.dispatchers), urgent=True)


@announces(outside.Approved)
def _approved(turn: Turn, event: outside.Approved) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    request = incident.request(event.request)
    card = Card(
        f"{request.approved_by} approved {incident.name} request {request.number}",
        waiting_lines(turn.view, request),
        footer=f"Recorded by {event.by}" if event.on_word_of else "",
    )
    yield Notice(card, incident.number, sender=True, room=True, alert=turn.others(request.by))


@announces(outside.ReimbursementConfirmed)
def _confirmed(turn: Turn, event: outside.ReimbursementConfirmed) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"{incident.name}: {outside_wording.REIMBURSEMENTS[event.reimbursement]}",
        (f"Confirmed with {event.contact} by {event.by} at {turn.view.time(turn.now)}.",),
    )
    yield Notice(card, incident.number, sender=True, room=True)


@announces(outside.RunningLate)
def _late(turn: Turn, event: outside.RunningLate) -> Iterator[Notice]:
    yield Notice(
        Live("late", event.incident, about=event.resource.key),
        event.incident,
        people=people_of(turn.county, [event.resource]),
        urgent=True,
    )
    incident = turn.county.incidents[event.incident]
    late = listed(
        e.resource.label
        for e in turn.events
        if isinstance(e, outside.RunningLate) and e.incident == incident.number
    )
    card = Card(
        f"LATE for {incident.name}: {late}", ("No report has come in the time that the order allows.",)
    )
    yield Notice(card, incident.number, people=turn.dispatchers)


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


@announces(RosterPosted)
def _filled(turn: Turn, event: RosterPosted) -> Iterator[Notice]:
    if turn.county.incidents[event.incident].destination:
        yield Notice(
            Live("fill_report", event.incident, event.request), event.incident, people=turn.dispatchers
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
