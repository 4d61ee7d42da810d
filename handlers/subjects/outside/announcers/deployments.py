"""Tells a leader their duties, and passes on daily reports and notice of demobilization."""

from collections.abc import Iterator

from domain.events import outside
from domain.model.deployment import Deployment
from handlers.dialogue.registry import announces, button
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.subjects.outside.cards.deployments import status_lines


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
