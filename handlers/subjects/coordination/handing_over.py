"""`hand over` and `take over`: one incident passes to another coordinator."""

from collections.abc import Iterator

from domain.coordination import handover, posts
from domain.events import coordination
from domain.model.incident import Incident
from domain.model.values import Refused
from handlers.dialogue.incident_names import read_incident
from handlers.dialogue.registry import announces, button, command, live, shape, tap
from handlers.dialogue.stand_down import at_stake
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import View, contact_of, detail_lines, in_place, present

_USAGE = "hand over INCIDENT to NAME"


@command(
    "hand over|handover|hand off|hand over coordination|transfer coordination|transfer command coordinator"
)
def hand_over(turn: Turn, scan: Scanner) -> None:
    if scan.word().plain != "to":
        read_incident(turn, scan)
    scan.eat("over", "off")
    scan.eat("to")
    typed = scan.text(scan.at)
    to = names.read_person(scan, turn.county.people.values())
    if to:
        read_incident(turn, scan)
    if to is None or not scan.done:
        cause = f"“{typed}” names no open incident or enrolled person." if typed else "Say who takes it."
        raise NotUnderstood(cause, f"Try: {_USAGE}")
    name = turn.person.name
    incident = turn.incident(lambda i: name == (i.team.command or handover.holder(turn.county, i)))
    passes = posts.hand_over if posts.level_of(turn.county, incident) else handover.ask
    passes(turn.ledger, turn.person, incident, to)


@shape()
def _in_other_words(turn: Turn, scan: Scanner) -> bool:
    """As in "hand Mill Road to NAME". Hand crews begin with the same word."""
    if not (turn.person.coordinates and scan.eat("hand", "give", "pass")):
        return False
    start, here = scan.at, turn.number
    named = scan.word().plain != "to" and scan.word().number is None and read_incident(turn, scan)
    scan.eat("over", "off")
    if not (named and scan.eat("to")):
        turn.number = here
        return False
    scan.at = start
    hand_over(turn, scan)
    return True


@command("take over|take over coordination")
def take_over(turn: Turn, scan: Scanner) -> None:
    read_incident(turn, scan)
    scan.finish("take over INCIDENT")
    if not turn.person.coordinates:
        raise NotUnderstood("Only a coordinator can take over coordination.", "For command: assume command")
    name = turn.person.name
    asked = [i for i in turn.county.open_incidents if i.team.hand_over and i.team.hand_over.to == name]
    incident = turn.enter(asked[0].number) if len(asked) == 1 and turn.number is None else turn.incident()
    if posts.level_of(turn.county, incident):
        raise Refused(
            f"{incident.name} has posts, so its command coordinator or dispatch passes it on.",
            f"They type: hand over to {name}",
        )
    handover.take(turn.ledger, turn.person, incident)


@tap("take_over")
def _answer(turn: Turn, arguments: list[str]) -> None:
    incident = turn.enter(int(arguments[0]))
    handover.require_asked(turn.person, incident)
    answer = handover.take if arguments[1] == "yes" else handover.decline
    answer(turn.ledger, turn.person, incident)


@live("hand_over")
def question(view: View, key: Live) -> Card:
    incident = view.county.incidents[key.incident]
    asked = incident.team.hand_over
    if not (incident.open and asked and asked.to == key.about):
        return Card(f"The hand-over of {incident.name} no longer waits for you", (_who_has(view, incident),))
    return Card(
        f"{asked.by} asks you to take over coordinating {in_place(incident)}",
        (at_stake(view, incident), *detail_lines(incident, "size_up")),
        footer="It is not yours until you tap.",
        buttons=(
            button("Take over", "take_over", incident.number, "yes", style="primary"),
            button("I cannot", "take_over", incident.number, "no"),
            button("Board", "board", incident.number),
        ),
    )


def _who_has(view: View, incident: Incident) -> str:
    if not incident.open:
        return "It is closed."
    return f"{handover.holder(view.county, incident) or 'Nobody'} is coordinating it."


@announces(coordination.HandOverAsked)
def _asked(turn: Turn, event: coordination.HandOverAsked) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    asking = Live("hand_over", incident.number, about=event.to)
    yield Notice(asking, incident.number, people=(event.to,), urgent=True)
    card = Card(
        f"{event.to} is being asked to take over {incident.name}",
        (f"Until they do, nothing changes. {_who_has(turn.view, incident)}",),
    )
    yield Notice(card, incident.number, sender=True, quiet=True)


@announces(coordination.HandOverFailed)
def _failed(turn: Turn, event: coordination.HandOverFailed) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    why = "cannot take it" if event.declined else "has not answered"
    card = Card(
        f"{incident.name} is NOT HANDED OVER: {event.to} {why}",
        present(
            _who_has(turn.view, incident),
            None if event.declined else f"Call: {contact_of(turn.view, event.to)}",
        ),
    )
    yield Notice(card, incident.number, people=(event.by,), urgent=True)


@announces(coordination.TakenOver)
def _taken(turn: Turn, event: coordination.TakenOver) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    sign = incident.team.designators.get(event.by)
    card = Card(
        f"{contact_of(turn.view, event.by)} is now coordinating {incident.name}"
        + (f" as {sign}" if sign else ""),
        present(f"{event.relieved} is relieved of it." if event.relieved else None),
    )
    alert = turn.others(event.relieved, *incident.commanders)
    yield Notice(card, incident.number, sender=True, room=True, alert=alert)
