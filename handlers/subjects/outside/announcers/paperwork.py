"""Tells a returned leader what paperwork is owed, chases it, and passes it on."""

from collections.abc import Iterator

from domain.events import outside
from domain.model.deployment import Deployment
from domain.outside.deployments import SUMMARY_PARTS, owed
from handlers.dialogue.registry import announces, button
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Button, Card
from handlers.messages.notices import Notice
from handlers.messages.wording import contact_of
from handlers.subjects.outside.cards.deployments import summary_card

_PAPERS = {"evaluations": "ICS 225 evaluations", "summary": "summary"}


def _buttons(turn: Turn, deployment: Deployment) -> tuple[Button, ...]:
    labels = {"evaluations": "Evaluations sent", "summary": "Write summary"}
    return tuple(button(labels[paper], paper, deployment.number) for paper in owed(turn.plan, deployment))


@announces(outside.Returned)
def _returned(turn: Turn, event: outside.Returned) -> Iterator[Notice]:
    deployment = turn.county.deployments[event.deployment]
    papers = owed(turn.plan, deployment)
    card = Card(
        f"{deployment.name} is over. The coordinator needs from you:",
        tuple(f"The {_PAPERS[paper]}, by {turn.view.time(due)}" for paper, due in papers.items()),
        buttons=_buttons(turn, deployment),
    )
    if papers:
        yield Notice(card, event.incident, people=(deployment.leader,))


@announces(outside.PaperworkChased)
def _chased(turn: Turn, event: outside.PaperworkChased) -> Iterator[Notice]:
    deployment = turn.county.deployments[event.deployment]
    due = turn.view.time(owed(turn.plan, deployment)[event.paper])
    card = Card(
        f"{'OVERDUE since' if event.overdue else 'Due by'} {due}: the {_PAPERS[event.paper]} for "
        f"{deployment.name}",
        (f"From {contact_of(turn.view, deployment.leader)}",),
        buttons=_buttons(turn, deployment),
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
