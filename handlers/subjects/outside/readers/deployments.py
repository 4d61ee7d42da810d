"""Reads a deployed leader's daily report, notice of demobilization and return."""

from domain.model.deployment import Deployment
from domain.outside.commands import ExpectDemob, MakeDailyReport, ReportReturn
from handlers.dialogue.questions import prompt
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import prompted, shape, tap, verb
from handlers.language.phrases import any_of, table
from handlers.language.scanner import Scanner, Unclear
from handlers.language.times import read_when
from handlers.language.vocabulary import COURTESY
from handlers.messages.cards import Card, Section
from handlers.subjects.outside.cards import status_lines
from handlers.subjects.outside.grammar.deployments import (
    deployment_meant,
    do_for_deployment,
    enter_deployment,
    is_away,
    read_deployment,
    retyped,
)

_DEMOB = any_of(
    "demob|demobing|demobilizing|demobilization|demob expected|expect demob|expected demob|demob is"
)
_DOES = table(
    {
        "report": "daily|daily report|daily update|daily status",
        "return": "returned|home|back home|is home|is back|back in county|back in the county",
    }
)


@shape(_DEMOB, _DOES)
def _from_the_leader(reading: Reading, scan: Scanner) -> bool:
    if not reading.county.deployments:
        return False
    named = read_deployment(reading, scan)
    scan.eat(",", ":")
    start = scan.at
    leads = bool(named) or any(
        d.leader == reading.person.name and is_away(d) for d in reading.county.deployments.values()
    )
    if leads and scan.take(_DEMOB) is not None and (when := read_when(scan, reading.now)):
        scan.finish("demob Thursday 08:00")
        do_for_deployment(reading, named, is_away, ExpectDemob, when=when)
        return True
    scan.at = start
    does = scan.take(_DOES)
    if does == "report":
        deployment = deployment_meant(reading, named, is_away, retyped(scan.text(start)))
        scan.skip(COURTESY)
        scan.eat(":")
        if scan.done:
            _ask_for_report(reading, deployment)
        else:
            _report(reading, deployment, scan.rest())
        return True
    if does == "return" and leads and scan.done:
        do_for_deployment(reading, named, is_away, ReportReturn)
        return True
    return False


@tap("daily")
def _daily_tapped(reading: Reading, arguments: list[str]) -> None:
    deployment = enter_deployment(reading, int(arguments[0]))
    if arguments[1:]:
        _report(reading, deployment, "all well, no changes")
    else:
        _ask_for_report(reading, deployment)


@prompted("daily")
def _daily_typed(reading: Reading, arguments: list[str], words: str) -> None:
    _report(reading, enter_deployment(reading, int(arguments[0])), words)


def _ask_for_report(reading: Reading, deployment: Deployment) -> None:
    lines = ["Units, changes of people, problems, and demob if it is known."]
    prompt(
        reading, f"daily:{deployment.number}", f"Today's report for {deployment.name}? Reply with it.", lines
    )


def _report(reading: Reading, deployment: Deployment, words: str) -> None:
    """A demobilization time anywhere in the report counts as notice of it."""
    reading.do(MakeDailyReport(deployment=deployment.number, text=reading.keep(words)))
    scan = reading.scan(words)
    for at in range(len(scan.words)):
        scan.at = at
        try:
            if scan.take(_DEMOB) and (when := read_when(scan, reading.now)):
                reading.do(ExpectDemob(deployment=deployment.number, when=when))
        except Unclear:
            reading.reply(
                Card("To give notice of demobilization, type it with the time: demob Thursday 08:00")
            )


@verb("deployments")
def show(reading: Reading, scan: Scanner) -> None:
    scan.finish("deployments")
    reading.number = None
    sections = tuple(
        Section(d.name, status_lines(reading.view, d)) for d in reading.county.deployments.values()
    )
    reading.reply(
        Card("Deployments" if sections else "No leader is away, and nothing is owed", sections=sections)
    )
