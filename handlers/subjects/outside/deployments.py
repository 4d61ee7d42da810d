"""A leader who is away: the daily report, notice of demobilization, and the return."""

from collections.abc import Callable, Iterator

from domain.events import outside
from domain.model.deployment import Deployment
from domain.model.values import Refused
from domain.outside import deployments
from handlers.dialogue.questions import prompt
from handlers.dialogue.registry import announces, button, command, prompted, shape, tap
from handlers.dialogue.turn import Turn
from handlers.language.phrases import Phrases, any_of, table
from handlers.language.scanner import COURTESY, Scanner, Unclear
from handlers.language.times import read_when
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Notice
from handlers.messages.wording import View, contact_of, present

_DEMOB = any_of(
    "demob|demobing|demobilizing|demobilization|demob expected|expect demob|expected demob|demob is"
)
_DOES = table(
    {
        "report": "daily|daily report|daily update|daily status",
        "return": "returned|home|back home|is home|is back|back in county|back in the county",
    }
)


def read_deployment(turn: Turn, scan: Scanner) -> list[Deployment]:
    """Those that a designator or a leader's name at this place stands for."""
    known: Phrases[int] = Phrases(())
    for each in turn.county.deployments.values():
        for name in (each.name.partition(" to ")[0], each.name, f"deployment {each.number}"):
            known.add(name, each.number)
    found = scan.match(known)
    return [turn.county.deployments[number] for number in found.meanings] if found else []


def the_one(turn: Turn, named: list[Deployment], fits: Callable[[Deployment], bool], rest: str) -> Deployment:
    """`rest` is the command without a designator, for when it has to be asked."""
    everyone = list(turn.county.deployments.values())
    theirs = (
        named
        or [d for d in everyone if d.leader == turn.person.name]
        or (everyone if turn.person.coordinates else [])
    )
    theirs = [d for d in theirs if d.incident == turn.number] or theirs
    theirs = list(filter(fits, theirs)) or theirs
    if not theirs:
        raise Refused("You are not leading a deployment.", "To see who is away, type: deployments")
    if len(theirs) > 1:
        raise Unclear("For which deployment?", ((d.name, [f"deployment {d.number} {rest}"]) for d in theirs))
    turn.number = theirs[0].incident
    return theirs[0]


def tapped(turn: Turn, number: str) -> Deployment:
    if (deployment := turn.county.deployments.get(int(number))) is None:
        raise Refused("That deployment is over, and nothing more is owed for it.")
    turn.number = deployment.incident
    return deployment


def _away(deployment: Deployment) -> bool:
    return deployment.returned_at is None


@shape()
def _from_the_leader(turn: Turn, scan: Scanner) -> bool:
    if not turn.county.deployments:
        return False
    named = read_deployment(turn, scan)
    scan.eat(",", ":")
    start = scan.at
    leads = bool(named) or any(
        d.leader == turn.person.name and _away(d) for d in turn.county.deployments.values()
    )
    if leads and scan.take(_DEMOB) is not None and (when := read_when(scan, turn.now)):
        scan.finish("demob Thursday 08:00")
        deployments.expect_demob(
            turn.ledger, turn.person, the_one(turn, named, _away, scan.text(start)), when
        )
        return True
    scan.at = start
    does = scan.take(_DOES)
    if does == "report":
        deployment = the_one(turn, named, _away, scan.text(start))
        scan.skip(COURTESY)
        scan.eat(":")
        if scan.done:
            _ask_for_report(turn, [str(deployment.number)])
        else:
            _reported(turn, [str(deployment.number)], scan.rest())
        return True
    if does == "return" and leads and scan.done:
        deployments.come_home(turn.ledger, turn.person, the_one(turn, named, _away, scan.text(start)))
        return True
    return False


@tap("daily")
def _ask_for_report(turn: Turn, arguments: list[str]) -> None:
    deployment = tapped(turn, arguments[0])
    if arguments[1:]:
        _reported(turn, arguments, "all well, no changes")
    else:
        lines = ["Units, changes of people, problems, and demob if it is known."]
        prompt(
            turn, f"daily:{deployment.number}", f"Today's report for {deployment.name}? Reply with it.", lines
        )


@prompted("daily")
def _reported(turn: Turn, arguments: list[str], words: str) -> None:
    deployment = tapped(turn, arguments[0])
    deployments.report(turn.ledger, turn.person, deployment, turn.keep(words))
    scan = turn.scan(words)
    for at in range(len(scan.words)):
        scan.at = at
        try:
            if scan.take(_DEMOB) and (when := read_when(scan, turn.now)):
                deployments.expect_demob(turn.ledger, turn.person, deployment, when)
        except Unclear:
            turn.reply(Card("To give notice of demobilization, type it with the time: demob Thursday 08:00"))


@command("deployments")
def show(turn: Turn, scan: Scanner) -> None:
    scan.finish("deployments")
    turn.number = None
    sections = tuple(Section(d.name, _state_lines(turn.view, d)) for d in turn.county.deployments.values())
    turn.reply(
        Card("Deployments" if sections else "No leader is away, and nothing is owed", sections=sections)
    )


def _state_lines(view: View, deployment: Deployment) -> tuple[str, ...]:
    papers = deployments.owed(view.plan, deployment).items()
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
        if deployment.demob_at and _away(deployment)
        else None,
        *(
            f"{paper.capitalize()}: {'OVERDUE since' if due <= view.now else 'due'} {view.time(due)}"
            for paper, due in papers
        ),
    )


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
        f"Daily report missed: nothing from {deployment.name} today", _state_lines(turn.view, deployment)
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
