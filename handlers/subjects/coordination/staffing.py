"""More coordinators or duty officers, their release, and the posts that nobody has filled."""

from collections.abc import Iterator

from domain.coordination import officers, posts
from domain.events import coordination
from domain.model.incident import Incident
from domain.notifications.commands import RequestSupport
from handlers.dialogue.registry import announces, button, command, shape
from handlers.dialogue.turn import Turn
from handlers.language.phrases import any_of
from handlers.language.scanner import COURTESY, Scanner
from handlers.language.vocabulary import NOW, ORDER_VERBS
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import listed, present, some_of
from handlers.subjects.coordination.posts import page_again

_MORE = any_of("more|some|a|an|another|additional|second|2nd|third|3rd|extra")
_COORDINATORS = any_of("coordinator|coordinators")
_DUTY_OFFICER = any_of("duty officer|duty officers")
_HERE = any_of("on scene|at the scene|to the scene|here|at the command post|at the cp|to respond")


@shape()
def _more(turn: Turn, scan: Scanner) -> bool:
    """As in "need 2 more coordinators", "need another duty officer" and "need CRC2"."""
    rules = turn.plan.coordination
    if not ((rules.levels or rules.designator) and scan.take(ORDER_VERBS)):
        return False
    theirs, start = scan.eat("the"), scan.at
    scan.number()
    scan.skip(_MORE)
    another = any(word.plain not in ("a", "an", "1", "one") for word in scan.words[start : scan.at])
    if rules.designator and scan.eat(rules.designator.casefold()):
        number = scan.number()
        if not (scan.take(_DUTY_OFFICER) or number):
            return False
        another = another or (number or 0) > 1
    elif not (scan.take(_COORDINATORS) or scan.take(_DUTY_OFFICER)):
        return False
    here = scan.take(_HERE) is not None
    scan.skip(NOW, COURTESY)
    if not scan.done:
        return False
    incident = turn.incident()
    if posts.level_of(turn.county, incident) or not rules.designator:
        page_again(turn, incident)
    elif here and (theirs or not another):
        # Whether the centre can do without them is for the centre to say.
        turn.do(RequestSupport(incident=incident.number, party="the duty officer", why=turn.keep(scan.line)))
        turn.reply(
            Card(
                "Dispatch is asked to send the duty officer. The channel is told when they have been called."
            )
        )
    elif another:
        officers.call_another(turn.ledger, turn.person, incident)
    else:
        page_again(turn, incident)
    return True


@announces(coordination.OfficerWanted)
def _officer_wanted(turn: Turn, event: coordination.OfficerWanted) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    signs = incident.team.designators
    if len(signs) < event.officers:
        yield Notice(Card(f"Another duty officer is paged for {incident.name}"), incident.number, sender=True)
    else:
        name = [*signs][-1]
        card = Card(f"{name} is also a duty officer for {incident.name}, as {signs[name]}")
        yield Notice(card, incident.number, sender=True, room=True, alert=turn.others(name))


@command(
    "release coordinators|release the coordinators|release all coordinators|release scene coordinators|"
    "release the scene coordinators|release coordination|deactivate coordination|coordinators released"
)
def release(turn: Turn, scan: Scanner) -> None:
    scan.finish("release coordinators")
    posts.release_from_scene(turn.ledger, turn.person, turn.incident())


@announces(coordination.CoordinatorsReleased)
def _released(turn: Turn, event: coordination.CoordinatorsReleased) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"Released from coordinating {incident.name}: {listed(event.people)}",
        present(
            "If you are named here and still on the way, do not respond.",
            f"Staying until cover is back: {listed(incident.team.posts)}." if incident.team.posts else None,
            "No unit is released.",
        ),
        footer=f"From {event.by}",
    )
    alert = turn.others(*event.people, incident.team.command)
    yield Notice(card, incident.number, sender=True, room=True, alert=alert)


@announces(coordination.VacanciesChased)
def _unstaffed(turn: Turn, event: coordination.VacanciesChased) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    team = incident.team
    if posts.level_of(turn.county, incident) is None:
        card = Card(f"No other duty officer has answered for {incident.name}: use the radio or phone")
        yield Notice(card, incident.number, people=(*incident.commanders, *turn.dispatchers), urgent=True)
        return
    card = Card(
        f"UNSTAFFED at {incident.name}: {listed(event.posts)}",
        tuple(_remedies(turn, incident, event.posts)),
        buttons=(button("Retone", "retone", incident.number),),
    )
    deciding = present(team.command) or tuple(name for name in team.posts if name in turn.approvers)
    yield Notice(
        card, incident.number, people=tuple(dict.fromkeys((*deciding, *turn.dispatchers))), urgent=True
    )


def _remedies(turn: Turn, incident: Incident, vacant: tuple[str, ...]) -> Iterator[str]:
    team, level = incident.team, posts.level_of(turn.county, incident)
    assert level
    spare = [name for name, held in team.posts.items() if held == level.others]
    command = turn.county.people.get(team.command or "")
    post = next((p for p in level.posts if p.name in vacant and not p.holders), None)
    if post and spare:
        yield f"Free: {some_of(spare)}. Type: post {spare[0]} to {post.name}"
        if command and post.assigned and posts.fits(turn.county, command, post):
            yield f"Or {command.name} can take it, after: hand over to {spare[0]}"
    yield "A retone pages those who have not answered."
