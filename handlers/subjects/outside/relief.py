"""Relieving a leader who is away, which goes through the coordinator."""

from collections.abc import Iterator

from domain.events import outside
from domain.model.deployment import Deployment
from domain.model.plan import Person
from domain.outside import deployments
from handlers.dialogue.questions import ask, yes
from handlers.dialogue.registry import announces, shape
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.subjects.outside.deployments import read_deployment, the_one
from handlers.subjects.scene.grammar import require_person

_ASKED = "relief of"
_RELIEVE = any_of("relieve|replace|need relief for|need a relief for|request relief for")
_MINE = any_of(
    "relieve me|replace me|need relief|i need relief|request relief|requesting relief|need a relief"
)
_LEADER = any_of(
    "leader|the leader|strike team leader|the strike team leader|team leader|the team leader|sten|the sten"
)


@shape()
def _relieve_the_leader(turn: Turn, scan: Scanner) -> bool:
    if not turn.county.deployments:
        return False
    away = [each for each in turn.county.deployments.values() if not each.returned_at]
    named = read_deployment(turn, scan)
    if scan.take(_RELIEVE) and not scan.eat("me"):
        named = named or read_deployment(turn, scan)
        if scan.take(_LEADER):
            named = read_deployment(turn, scan) if scan.eat("of", "on", "for") else named
        elif leader := names.read_person(scan, turn.county.people.values()) or _leader_of(turn, named):
            if not (named := [each for each in away if each.leader == leader.name]):
                return False
        else:
            return False
    elif scan.word(-1).plain == "me" or scan.take(_MINE) is not None:
        if not (named := [each for each in away if each.leader == turn.person.name]):
            return False
    else:
        return False
    whom = require_person(turn, scan, "relieve NAME with NAME") if scan.eat("with", "by") else None
    why = scan.rest() if scan.word().plain in (",", ":") else ""
    scan.finish("relieve NAME, REASON")
    tail = f" with {whom.name}" if whom else ""
    deployment = the_one(turn, named, lambda each: each in away, f"relieve the leader{tail}")
    # A dispatcher's tap on the coordinator's question is refused, and does not ask it again.
    if turn.person.name in turn.approvers or turn.answered.startswith(_ASKED):
        deployments.order_relief(turn.ledger, turn.person, deployment, whom)
    else:
        _ask_the_coordinator(turn, deployment, tail, why)
    return True


def _leader_of(turn: Turn, named: list[Deployment]) -> Person | None:
    """A lone leader's deployment goes by their name, which has then been read already."""
    alone = [each for each in named if each.name.startswith(f"{each.leader} to ")]
    return turn.county.people.get(alone[0].leader) if alone else None


def _ask_the_coordinator(turn: Turn, deployment: Deployment, tail: str, why: str) -> None:
    person = turn.person
    deployments.require_asking_relief(turn.county, person, deployment)
    deployments.check_relief(turn.county, deployment)
    asked, what = turn.county.duty.on_call or turn.approvers[0], f"{_ASKED} {deployment.leader}{tail}"
    approve = yes(turn, "Approve", [f"deployment {deployment.number} relieve the leader{tail}"])
    turn.ordering = True
    ask(
        turn,
        what,
        f"{person.name} asks for the {what} ({deployment.name})",
        [approve],
        [why] if why else [],
        of=asked,
        dismiss="Refuse",
        on_behalf_of=person.name,
    )
    turn.reply(Card(f"NOT ORDERED YET. The {what} has gone to {asked} to approve."))


@announces(outside.ReliefOrdered)
def _ordered(turn: Turn, event: outside.ReliefOrdered) -> Iterator[Notice]:
    deployment = turn.county.deployments[event.deployment]
    stays = (
        () if deployment.leaderless else (f"{deployment.leader} leads until the relief reports on scene.",)
    )
    card = Card(
        f"A relief leader is being found for {deployment.name}", stays, footer=f"Ordered by {event.by}"
    )
    alert = turn.others(deployment.leader, *turn.dispatchers)
    yield Notice(card, event.incident, sender=True, room=True, alert=alert)
