"""Announces outside orders, and what a deployed team owes: daily reports, relief and paperwork."""

from collections.abc import Iterator

from domain.events import outside
from domain.events.activation import Activated
from domain.events.ordering import Requested, RosterPosted
from domain.events.scene import PassportChanged
from domain.model.deployment import Deployment
from domain.outside.deployments import SUMMARY_PARTS, leaders_away, owed
from handlers.dialogue.registry import announces, button
from handlers.dialogue.turn import Turn
from handlers.messages import outside_wording
from handlers.messages.cards import Button, Card
from handlers.messages.notices import Live, Notice
from handlers.messages.recipients import people_of
from handlers.messages.wording import contact_of, contacts_of, listed, order_words
from handlers.subjects.ordering.cards.request import waiting_lines
from handlers.subjects.outside.cards import status_lines, summary_card

_PAPERS = {"evaluations": "ICS 225 evaluations", "summary": "summary"}


@announces(Requested)
def _requested(turn: Turn, event: Requested) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    package = turn.plan.packages.get(event.order.package or "")
    if event.held:
        yield Notice(Live("held", incident.number, event.request), people=turn.approvers, urgent=True)
    elif incident.destination and not any(isinstance(each, Activated) for each in turn.events):
        card = Card(
            f"Outside order {incident.name}: {order_words(turn.plan, event.order)}",
            footer=f"Taken by {event.by}",
        )
        yield Notice(card, incident.number, people=turn.others(*turn.approvers), urgent=True)
    wants_place = incident.destination or (package and "place" in package.must_state)
    if wants_place and not (event.order.report_to or {"staging", "command_post"} & incident.details.keys()):
        yield Notice(Live("no_place", incident.number), sender=True)


@announces(outside.HoldChased)
def _hold_chased(turn: Turn, event: outside.HoldChased) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    request = incident.request(event.request)
    if not event.last:
        again = Live("held", incident.number, request.number, str(request.hold.pages if request.hold else 0))
        yield Notice(again, people=turn.approvers, urgent=True)
        return
    card = Card(
        f"Nobody has approved {incident.name} request {request.number}: phone the coordinator",
        (
            f"Call: {contacts_of(turn.view, turn.approvers)}",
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


@announces(RosterPosted)
def _filled(turn: Turn, event: RosterPosted) -> Iterator[Notice]:
    if turn.county.incidents[event.incident].destination:
        yield Notice(Live("fill_report", event.incident, event.request), people=turn.dispatchers)


@announces(outside.DeploymentBegan)
def _began(turn: Turn, event: outside.DeploymentBegan) -> Iterator[Notice]:
    yield _duties(turn, turn.county.deployments[event.deployment])


@announces(outside.LeaderRelieved)
def _relieved(turn: Turn, event: outside.LeaderRelieved) -> Iterator[Notice]:
    deployment = turn.county.deployments[event.deployment]
    if event.successor:
        yield _duties(turn, deployment)
        card = Card(f"{event.successor} now leads {deployment.name}")
    else:
        card = Card(
            f"{deployment.name} is still out, and has no leader",
            (f"For a new one, type: replace {deployment.leader}",),
        )
    yield Notice(card, event.incident, room=True, alert=turn.coordinators, quiet=bool(event.successor))


def _duties(turn: Turn, deployment: Deployment) -> Notice:
    rules = turn.plan.deployments
    card = Card(
        f"You lead {deployment.name}",
        (
            f"Report each day between {rules.report_from:%H:%M} and {rules.report_by:%H:%M}: daily TEXT",
            "When you know the release: demob DAY TIME",
            "Have each line supervisor complete an ICS 225.",
            "When the team is home: returned",
        ),
    )
    return Notice(card, deployment.incident, people=(deployment.leader,), quiet=True)


@announces(outside.ReportAskedFor)
def _report_due(turn: Turn, event: outside.ReportAskedFor) -> Iterator[Notice]:
    deployment = turn.county.deployments[event.deployment]
    card = Card(
        f"Daily report for {deployment.name} is due by {turn.plan.deployments.report_by:%H:%M}",
        footer="Or type: daily TEXT",
        buttons=(
            button("All well", "daily", deployment.number, "well"),
            button("Write report", "daily", deployment.number),
        ),
    )
    yield Notice(card, event.incident, people=(deployment.leader,))


@announces(outside.ReportMissed)
def _report_missed(turn: Turn, event: outside.ReportMissed) -> Iterator[Notice]:
    deployment = turn.county.deployments[event.deployment]
    card = Card(
        f"Daily report missed: nothing from {deployment.name} today", status_lines(turn.view, deployment)
    )
    yield Notice(card, event.incident, people=(*turn.coordinators, deployment.leader))


@announces(outside.ReportMade)
def _report_made(turn: Turn, event: outside.ReportMade) -> Iterator[Notice]:
    card = Card(
        f"Daily report, {turn.county.deployments[event.deployment].name}: {event.text}",
        footer=f"From {event.by}",
    )
    yield Notice(card, event.incident, sender=True, room=True, quiet=True)
    yield Notice(card, event.incident, people=turn.others(*turn.dispatchers))


@announces(outside.DemobExpected)
def _demob(turn: Turn, event: outside.DemobExpected) -> Iterator[Notice]:
    card = Card(
        f"{turn.county.deployments[event.deployment].name} expects to demobilize {turn.view.time(event.when)}"
    )
    yield Notice(card, event.incident, sender=True, room=True, alert=turn.others(*turn.coordinators))


@announces(outside.ReliefOrdered)
def _relief_ordered(turn: Turn, event: outside.ReliefOrdered) -> Iterator[Notice]:
    deployment = turn.county.deployments[event.deployment]
    stays = (
        () if deployment.leaderless else (f"{deployment.leader} leads until the relief reports on scene.",)
    )
    card = Card(
        f"A relief leader is being found for {deployment.name}", stays, footer=f"Ordered by {event.by}"
    )
    alert = turn.others(deployment.leader, *turn.dispatchers)
    yield Notice(card, event.incident, sender=True, room=True, alert=alert)


@announces(PassportChanged)
def _swapped(turn: Turn, event: PassportChanged) -> Iterator[Notice]:
    if event.swapped:
        card = Card(f"{event.resource.label}, new crew: {', '.join(member.name for member in event.members)}")
        yield Notice(
            card,
            event.incident,
            people=turn.others(*turn.dispatchers, *leaders_away(turn.county, event.incident)),
        )


@announces(outside.ReliefDue)
def _relief_due(turn: Turn, event: outside.ReliefDue) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"Relief is due at {incident.name}: {listed(r.label for r in event.resources)}",
        (
            f"These crews have been out {turn.plan.deployments.relief_days:g} days.",
            "Arrange it through the leader and dispatch, for when the team is off shift or demobilizing.",
        ),
        footer="When it is done, type: UNIT crew swap: RANK NAME, RANK NAME",
    )
    people = (
        *turn.dispatchers,
        *leaders_away(turn.county, incident.number),
        *people_of(turn.county, event.resources),
    )
    yield Notice(card, incident.number, people=people)


def _paperwork_buttons(turn: Turn, deployment: Deployment) -> tuple[Button, ...]:
    labels = {"evaluations": "Evaluations sent", "summary": "Write summary"}
    return tuple(button(labels[paper], paper, deployment.number) for paper in owed(turn.plan, deployment))


@announces(outside.Returned)
def _returned(turn: Turn, event: outside.Returned) -> Iterator[Notice]:
    deployment = turn.county.deployments[event.deployment]
    papers = owed(turn.plan, deployment)
    card = Card(
        f"{deployment.name} is over. The coordinator needs from you:",
        tuple(f"The {_PAPERS[paper]}, by {turn.view.time(due)}" for paper, due in papers.items()),
        buttons=_paperwork_buttons(turn, deployment),
    )
    if papers:
        yield Notice(card, event.incident, people=(deployment.leader,))


@announces(outside.PaperworkChased)
def _paperwork_chased(turn: Turn, event: outside.PaperworkChased) -> Iterator[Notice]:
    deployment = turn.county.deployments[event.deployment]
    due = turn.view.time(owed(turn.plan, deployment)[event.paper])
    card = Card(
        f"{'OVERDUE since' if event.overdue else 'Due by'} {due}: the {_PAPERS[event.paper]} for "
        f"{deployment.name}",
        (f"From {contact_of(turn.view, deployment.leader)}",),
        buttons=_paperwork_buttons(turn, deployment),
    )
    yield Notice(card, event.incident, people=(deployment.leader, *(turn.approvers if event.overdue else ())))


@announces(outside.EvaluationsIn)
def _evaluations_in(turn: Turn, event: outside.EvaluationsIn) -> Iterator[Notice]:
    card = Card(
        f"The ICS 225 evaluations for {turn.county.deployments[event.deployment].name} are sent, says "
        f"{event.by}"
    )
    yield Notice(card, event.incident, sender=True, people=turn.others(*turn.approvers))


@announces(outside.SummaryGiven)
def _summary_given(turn: Turn, event: outside.SummaryGiven) -> Iterator[Notice]:
    deployment = turn.county.deployments[event.deployment]
    if len(deployment.summary) == len(SUMMARY_PARTS):
        yield Notice(
            summary_card(deployment), event.incident, sender=True, people=turn.others(*turn.approvers)
        )
