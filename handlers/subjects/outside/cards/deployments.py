"""Shows where a deployment stands, and asks for and shows its summary."""

from domain.model.deployment import Deployment, SummaryPart
from domain.outside.deployments import SUMMARY_PARTS, owed
from handlers.dialogue.context import Context
from handlers.dialogue.questions import prompt
from handlers.messages.cards import Card, Section
from handlers.messages.wording import View, contact_of, present

_HEADINGS: dict[SummaryPart, str] = {
    "assignment": "The assignment",
    "went_well": "What went well",
    "went_badly": "What did not",
    "lessons": "Lessons",
    "recommendations": "Recommendations",
}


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
