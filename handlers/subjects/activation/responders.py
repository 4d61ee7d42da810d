"""Follows up an activation, and tells whoever acknowledges a page what they are now doing."""

from functools import partial

from domain.activation.commands import AcknowledgeAllPages, AcknowledgePage, ActivateIncident
from domain.coordination.posts import level_of, why_no_post
from domain.model.incident import Incident
from domain.model.values import Refused
from domain.queries import coordinators
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn, responds
from handlers.messages.cards import Card
from handlers.messages.notices import Live, Notice
from handlers.messages.wording import listed, present
from handlers.subjects.activation.readers.left_over import offer_left_over
from handlers.subjects.ordering.readers import first_call


@responds(ActivateIncident)
def _activate(turn: Turn, command: ActivateIncident) -> None:
    given, spell_out = command.particulars, turn.texts.spell_out
    name = command.name or f"{given.agency or turn.person.agency} {turn.view.time(turn.now)}"
    incident = turn.execute(command.model_copy(update={"name": name}))
    turn.number = incident.number
    if command.left_out:
        turn.reply(Card("Activated, but part of that line could not be used", command.left_out))
    last_question = turn.county.conversations.last_question
    for text in given.details.values():
        offer_order_within(turn, spell_out(text))
    asked = turn.county.conversations.last_question > last_question
    turn.then(partial(offer_left_over, command=command, orders=not asked))
    if not incident.exercise:
        first_call.carry_over(turn, incident, turn.person)
    if command.order:
        _order(turn, spell_out(command.order))


def _order(turn: Turn, words: str) -> None:
    """A refusal would undo the page, so it becomes a question, which reaches a coordinator if it is left."""
    number = turn.number
    if turn.old:
        offer_order_within(turn, words)
        return
    try:
        if turn.read(words):
            return
        cause, hint = f"I did not understand “{words}”.", ""
    except Refused as refusal:
        cause, hint = refusal.cause, refusal.hint
    turn.number, turn.ordering = number, True
    choices = [choice(turn, "Order again", ["need"])]
    ask(
        turn,
        words,
        f"NOT ORDERED: “{words}”. The incident is activated.",
        choices,
        present(cause, hint),
        names_itself=True,
    )


@responds(AcknowledgePage)
def _acknowledge(turn: Turn, command: AcknowledgePage) -> None:
    turn.execute(command)
    _reply_acknowledged(turn, [command.at(turn.county)])


@responds(AcknowledgeAllPages)
def _acknowledge_all(turn: Turn, command: AcknowledgeAllPages) -> None:
    paged = turn.execute(command)
    # An exercise's card is marked DRILL, so it cannot share one with real incidents.
    for exercise in (False, True):
        _reply_acknowledged(turn, [incident for incident in paged if incident.exercise == exercise])


def _reply_acknowledged(turn: Turn, incidents: list[Incident]) -> None:
    without_posts = []
    for incident in incidents:
        turn.number = incident.number
        if not (level_of(turn.county, incident) and coordinators.is_member(turn.plan, turn.person)):
            without_posts.append(incident)
        elif why := why_no_post(turn.county, turn.now, incident, turn.person):
            turn.reply(Card(f"Acknowledged, but you get no post at {incident.name}: you are {why}"))
        elif turn.person.name in incident.team.posts:
            turn.reply(Live("post", incident.number, about=turn.person.name))
    if without_posts:
        card = Card(f"Acknowledged: you are coordinating {listed(i.name for i in without_posts)}")
        turn.tell(Notice(card, without_posts[-1].number, sender=True, quiet=True))
