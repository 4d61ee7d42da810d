"""Reads what a leader owes on returning: the evaluations, and a summary in five parts."""

from domain.model.deployment import Deployment, SummaryPart
from domain.outside.commands import (
    GiveSummary,
    HandInEvaluations,
    WaivePaperwork,
)
from domain.outside.deployments import SUMMARY_PARTS, owed
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import prompted, shape, tap
from handlers.language.phrases import Phrases, table
from handlers.language.scanner import Scanner
from handlers.subjects.outside.cards import ask_for_next_part
from handlers.subjects.outside.grammar.deployments import (
    deployment_meant,
    do_for_deployment,
    enter_deployment,
    read_deployment,
    retyped,
)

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


@shape(_DOES)
def _paperwork(reading: Reading, scan: Scanner) -> bool:
    named = read_deployment(reading, scan) if reading.county.deployments else []
    start = scan.at
    does = scan.take(_DOES)
    leads = any(d.leader == reading.person.name for d in reading.county.deployments.values())
    if does is None or not (named or leads or (reading.person.coordinates and reading.county.deployments)):
        return False
    rest = scan.text(start)
    named = named or read_deployment(reading, scan)
    scan.eat(":", ",")

    def owes(deployment: Deployment) -> bool:
        return does in owed(reading.plan, deployment)

    if does != "summary":
        scan.finish(f"DESIGNATOR {does}")
        do_for_deployment(reading, named, owes, WaivePaperwork if does == "waive" else HandInEvaluations)
    elif parts := _read_parts(reading, scan):
        do_for_deployment(reading, named, owes, GiveSummary, parts=parts)
    else:
        ask_for_next_part(reading, deployment_meant(reading, named, owes, retyped(rest)), again=True)
    return True


def _read_parts(reading: Reading, scan: Scanner) -> dict[SummaryPart, str]:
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
    return {part: reading.keep(text) for part, text in texts.items() if text}


@tap("summary")
def _begin_summary(reading: Reading, arguments: list[str]) -> None:
    ask_for_next_part(reading, enter_deployment(reading, int(arguments[0])), again=True)


@prompted("summary")
def _part_given(reading: Reading, arguments: list[str], words: str) -> None:
    part = next(part for part in SUMMARY_PARTS if part == arguments[1])
    reading.do(GiveSummary(deployment=int(arguments[0]), parts={part: reading.keep(words)}))


@tap("evaluations")
def _evaluations_sent(reading: Reading, arguments: list[str]) -> None:
    reading.do(HandInEvaluations(deployment=int(arguments[0])))
