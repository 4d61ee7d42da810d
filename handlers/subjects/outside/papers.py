"""What a leader owes on coming home: the evaluations, and a summary in five parts."""

from collections.abc import Iterator

from domain.events import outside
from domain.model.deployment import Deployment, SummaryPart
from domain.outside import deployments
from domain.outside.deployments import SUMMARY_PARTS
from handlers.dialogue.questions import prompt
from handlers.dialogue.registry import announces, button, prompted, shape, tap
from handlers.dialogue.turn import Turn
from handlers.language.phrases import Phrases, table
from handlers.language.scanner import Scanner
from handlers.messages.cards import Button, Card, Section
from handlers.messages.notices import Notice
from handlers.messages.wording import contact_of
from handlers.subjects.outside.deployments import read_deployment, tapped, the_one

HEADINGS: dict[SummaryPart, str] = {
    "assignment": "The assignment",
    "went_well": "What went well",
    "went_badly": "What did not",
    "lessons": "Lessons",
    "recommendations": "Recommendations",
}
_PAPERS = {"evaluations": "ICS 225 evaluations", "summary": "summary"}
_DOES = table(
    {
        "evaluations": "evaluations sent|evaluations in|evaluations done|evals sent|evals in|225s sent|"
        "225s in",
        "summary": "summary",
        "waive": "waive|waived",
    }
)
_PART: Phrases[SummaryPart] = table(
    {
        "assignment": "assignment:|the assignment:",
        "went_well": "went well:|worked well:|what went well:|what worked well:",
        "went_badly": "didnt work:|did not work:|what did not:|what didnt work:|didnt work well:|went badly:",
        "lessons": "lessons:|lessons learned:",
        "recommendations": "recommendations:|recommendation:",
    }
)


@shape()
def _papers(turn: Turn, scan: Scanner) -> bool:
    named = read_deployment(turn, scan) if turn.county.deployments else []
    start = scan.at
    does = scan.take(_DOES)
    leads = any(d.leader == turn.person.name for d in turn.county.deployments.values())
    if does is None or not (named or leads or (turn.person.coordinates and turn.county.deployments)):
        return False
    rest = scan.text(start)
    named = named or read_deployment(turn, scan)
    deployment = the_one(turn, named, lambda d: does in deployments.owed(turn.plan, d), rest)
    scan.eat(":", ",")
    if does == "summary":
        if parts := _read_parts(turn, scan):
            deployments.give_summary(turn.ledger, turn.person, deployment, parts)
        _ask_for_next_part(turn, deployment, again=not parts)
        return True
    scan.finish(f"DESIGNATOR {does}")
    (deployments.waive if does == "waive" else deployments.hand_in_evaluations)(
        turn.ledger, turn.person, deployment
    )
    if does == "waive":
        turn.reply(Card(f"Nothing more is owed for {deployment.name}"))
    return True


def _read_parts(turn: Turn, scan: Scanner) -> dict[SummaryPart, str]:
    """Words before any heading are the first part."""
    heads: list[tuple[SummaryPart, int, int]] = [("assignment", scan.at, scan.at)]
    while not scan.done:
        at = scan.at
        if part := scan.take(_PART):
            heads.append((part, at, scan.at))
        else:
            scan.at += 1
    ends = [*(at for _, at, _ in heads[1:]), None]
    texts = {part: scan.text(body, end) for (part, _, body), end in zip(heads, ends, strict=True)}
    return {part: turn.keep(text) for part, text in texts.items() if text}


def _ask_for_next_part(turn: Turn, deployment: Deployment, *, again: bool = False) -> None:
    part = next((part for part in SUMMARY_PARTS if part not in deployment.summary), None)
    if part:
        step = SUMMARY_PARTS.index(part) + 1
        title = f"Summary of {deployment.name}, {step} of 5. {HEADINGS[part]}? Reply with it."
        prompt(turn, f"summary:{deployment.number}:{part}", title, ["A few bullet points are enough."])
    elif again:
        turn.reply(_summary(deployment))


@tap("summary")
def _begin_summary(turn: Turn, arguments: list[str]) -> None:
    _ask_for_next_part(turn, tapped(turn, arguments[0]), again=True)


@prompted("summary")
def _part_given(turn: Turn, arguments: list[str], words: str) -> None:
    deployment = tapped(turn, arguments[0])
    part = next(part for part in SUMMARY_PARTS if part == arguments[1])
    deployments.give_summary(turn.ledger, turn.person, deployment, {part: turn.keep(words)})
    _ask_for_next_part(turn, deployment)


@tap("evaluations")
def _evaluations_sent(turn: Turn, arguments: list[str]) -> None:
    deployments.hand_in_evaluations(turn.ledger, turn.person, tapped(turn, arguments[0]))


def _summary(deployment: Deployment) -> Card:
    sections = tuple(Section(HEADINGS[part], (deployment.summary[part],)) for part in SUMMARY_PARTS)
    return Card(f"Summary of {deployment.name}, from {deployment.leader}", sections=sections)


def _buttons(turn: Turn, deployment: Deployment) -> tuple[Button, ...]:
    labels = {"evaluations": "Evaluations sent", "summary": "Write summary"}
    return tuple(
        button(labels[paper], paper, deployment.number) for paper in deployments.owed(turn.plan, deployment)
    )


@announces(outside.Returned)
def _returned(turn: Turn, event: outside.Returned) -> Iterator[Notice]:
    deployment = turn.county.deployments[event.deployment]
    papers = deployments.owed(turn.plan, deployment)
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
    due = turn.view.time(deployments.owed(turn.plan, deployment)[event.paper])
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
        yield Notice(_summary(deployment), event.incident, sender=True, people=turn.others(*turn.approvers))
