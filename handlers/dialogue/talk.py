"""Talk, passed on to the rest of the incident, and word of what could not be delivered."""

from collections.abc import Iterator, Sequence

from domain.conversation.commands import JoinIncident
from domain.events.conversation import NotDelivered
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.values import Refused, Text
from handlers.dialogue.context import Context
from handlers.dialogue.registry import IN_FREE_TEXT, announces, verb
from handlers.dialogue.turn import Turn
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import contact_of


def talk_card(person: Person, words: Text, incident: str = "") -> Card:
    return Card(f"{person.name} ({person.agency}){f' on {incident}' if incident else ''}:", (words,))


def relay(context: Context, words: Text) -> None:
    incident = context.county.incidents[context.number or 0]
    if incident.open:
        context.do(JoinIncident(incident=incident.number))
    several = len(context.county.open_incidents) > 1
    card = talk_card(context.person, context.when_typed + words, incident.name if several else "")
    context.tell(Notice(card, incident.number, room=True, relay=True, journaled=False))
    context.outcome = "logged"


def offer_order_within(
    context: Context, text: str, *, loosely: bool = False, units: Sequence[Resource] = ()
) -> None:
    """Free text may hold an order, as in "Engine 1 on scene, need 2 engines". It is offered for one tap."""
    if text:
        context.then(lambda later: [reader(later, text, loosely, units) for reader in IN_FREE_TEXT])


@verb("say")
def say(turn: Context, scan: Scanner) -> None:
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
