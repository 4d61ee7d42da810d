"""Executes the commands about outside orders and deployments under the right incident."""

from domain.outside.commands import (
    DeploymentCommand,
    ExpectDemob,
    GiveSummary,
    HandInEvaluations,
    MakeDailyReport,
    OrderRelief,
    ReportReturn,
    WaivePaperwork,
)
from domain.workflows.outside_orders import TakeOutsideOrder
from handlers.dialogue.turn import Turn, responds
from handlers.messages.cards import Card
from handlers.subjects.outside.cards import ask_for_next_part
from handlers.subjects.outside.grammar.deployments import enter_deployment


@responds(TakeOutsideOrder)
def _take(turn: Turn, order: TakeOutsideOrder) -> None:
    turn.number = turn.execute(order).number


def _execute(turn: Turn, command: DeploymentCommand) -> None:
    enter_deployment(turn, command.deployment)
    turn.execute(command)


for _command in (MakeDailyReport, ExpectDemob, ReportReturn, OrderRelief, HandInEvaluations):
    responds(_command)(_execute)


@responds(GiveSummary)
def _summary_given(turn: Turn, summary: GiveSummary) -> None:
    deployment = enter_deployment(turn, summary.deployment)
    turn.execute(summary)
    ask_for_next_part(turn, deployment)


@responds(WaivePaperwork)
def _waive(turn: Turn, waiver: WaivePaperwork) -> None:
    deployment = enter_deployment(turn, waiver.deployment)
    turn.execute(waiver)
    turn.reply(Card(f"Nothing more is owed for {deployment.name}"))
