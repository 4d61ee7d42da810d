"""Talk, passed on to the rest of the incident, and word of what could not be delivered."""

from collections.abc import Iterator, Sequence

from domain.conversation.commands import JoinIncident
from domain.events.conversation import NotDelivered
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.values import Refused, Text
from handlers.dialogue.commands import DialogueCommand
from handlers.dialogue.context import Context
from handlers.dialogue.questions import asking_about
from handlers.dialogue.registry import IN_FREE_TEXT, announces, verb
from handlers.dialogue.turn import Turn, responds
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import contact_of


def talk_card(person: Person, words: Text, incident: str = "") -> Card:
    return Card(f"{person.name} ({person.agency}){f' on {incident}' if incident else ''}:", (words,))


class PassOnTalk(DialogueCommand, stored_as="dialogue.pass_on_talk"):
    incident: int
    words: Text


def relay(context: Context, words: Text) -> None:
    context.do(PassOnTalk(incident=context.number or 0, words=words))
    context.outcome = "logged"


@responds(PassOnTalk)
def _pass_on(turn: Turn, command: PassOnTalk) -> None:
    incident = turn.county.incidents.get(command.incident) or turn.enter(command.incident)
    if incident.open:
        turn.do(JoinIncident(incident=incident.number))
    several = len(turn.county.open_incidents) > 1
    card = talk_card(turn.person, turn.when_typed + command.words, incident.name if several else "")
    turn.tell(Notice(card, incident.number, room=True, relay=True, journaled=False))


class OfferOrderWithin(DialogueCommand, stored_as="dialogue.offer_order_within"):
    """It only ever asks, and what it asks depends on what the commands before it did."""

    text: Text
    loosely: bool = False
    units: tuple[Resource, ...] = ()
    counts_as_done: bool = False
    """The input's outcome is that of the command before, whatever is asked."""


def offer_order_within(
    context: Context, text: str, *, loosely: bool = False, units: Sequence[Resource] = ()
) -> None:
    """Free text may hold an order, as in "Engine 1 on scene, need 2 engines". It is offered for one tap."""
    if text:
        context.do(OfferOrderWithin(text=context.keep(text), loosely=loosely, units=tuple(units)))


@responds(OfferOrderWithin)
def _offer_order(turn: Turn, command: OfferOrderWithin) -> None:
    text = turn.texts.spell_out(command.text)
    with asking_about(turn, text):
        turn.then(
            lambda later: [reader(later, text, command.loosely, command.units) for reader in IN_FREE_TEXT]
        )
    if command.counts_as_done:
        turn.outcome = "done"


@verb("say")
def say(turn: Context, scan: Scanner) -> None:
    if not (words := scan.rest()):
        raise Refused("There is nothing to pass on.", "Try: say wind is picking up")
    # Talk orders nothing, so a real matter may be told to those at an exercise.
    turn.for_real = turn.for_real and bool(turn.likely_incidents())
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
