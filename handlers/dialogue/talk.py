"""Talk, passed on to the rest of the incident, and word of what could not be delivered."""

from collections.abc import Iterator

from domain.events.conversation import NotDelivered
from domain.model.plan import Person
from domain.model.values import Refused, Text
from domain.operations.participants import join
from handlers.dialogue.registry import announces, command
from handlers.dialogue.turn import Turn
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import contact_of


def talk_card(person: Person, words: Text, incident: str = "") -> Card:
    return Card(f"{person.name} ({person.agency}){f' on {incident}' if incident else ''}:", (words,))


def relay(turn: Turn, words: Text) -> None:
    incident = turn.county.incidents[turn.number or 0]
    if incident.open:
        join(turn.ledger, incident, [turn.person.name])
    several = len(turn.county.open_incidents) > 1
    card = talk_card(turn.person, turn.when_typed + words, incident.name if several else "")
    turn.errands.append(Notice(card, incident.number, room=True, relay=True, journaled=False))
    turn.outcome = "logged"


@command("say")
def say(turn: Turn, scan: Scanner) -> None:
    if not (words := scan.rest()):
        raise Refused("There is nothing to pass on.", "Try: say wind is picking up")
    turn.incident()
    relay(turn, turn.keep(words))


@announces(NotDelivered)
def _not_delivered(turn: Turn, event: NotDelivered) -> Iterator[Notice]:
    card = Card(
        f"Not delivered to {contact_of(turn.view, event.person)}: phone them",
        (f"The message: {event.title}", f"Cause: {event.reason}."),
    )
    yield Notice(
        card, event.incident, people=tuple(name for name in turn.coordinators if name != event.person)
    )
