"""Finds and withdraws the orders that wait on a question, when their sender types on instead of tapping."""

from collections.abc import Sequence

from domain.conversation.commands import WithdrawQuestion
from domain.execute import restored
from domain.model.incident import Incident
from domain.model.questions import Question
from domain.model.request import Item, Order
from domain.model.resources import Need
from domain.model.values import Refused
from domain.operations.questions import questions_for
from domain.ordering.commands.requests import OrderResources
from handlers.dialogue.commands import DialogueCommand
from handlers.dialogue.context import Context
from handlers.dialogue.turn import Turn, responds
from handlers.language.lexicon import Thing
from handlers.language.phrases import Phrases
from handlers.messages.cards import Card
from handlers.messages.notices import Notice


def _waiting(context: Context, incident: Incident) -> list[Question]:
    return [
        question
        for question in questions_for(context.county, context.person)
        if question.after_request is not None and question.incident in (None, incident.number)
    ]


def last_said(context: Context, incident: Incident) -> Question | None:
    """What "that" means, if no order has gone out since. An older request must not be taken for it."""
    if context.replying_to and context.replying_to.request:
        return None
    newest = (
        q for q in reversed(_waiting(context, incident)) if q.after_request == context.county.last_request
    )
    return next(newest, None)


def drop(context: Context, question: Question, why: str) -> None:
    context.do(WithdrawQuestion(number=question.number))
    context.reply(Card(f"Nothing was ordered for “{question.about}”", (why,)))


def drop_those_retyped(context: Context, incident: Incident, orders: Sequence[Order]) -> None:
    """Left open, the question would raise a false alarm, and an answer to it would order twice."""
    if context.confirmed:
        return
    # A subordinate's request is theirs, and the commander's own order does not answer it.
    for question in (each for each in _waiting(context, incident) if not each.on_behalf_of):
        scan = context.scan(context.texts.spell_out(question.about))
        named = []
        while not scan.done:
            found = scan.thing()
            scan.at = found.end if found else scan.at + 1
            named += [found.meanings] if found else []
        if named and all(any(_covers(orders, thing) for thing in meanings) for meanings in named):
            drop(context, question, "Your new order takes its place.")


def drop_those_about(context: Context, incident: Incident, words: Phrases[str]) -> None:
    for question in _waiting(context, incident):
        if context.scan(context.texts.spell_out(question.about)).finds(words):
            context.do(WithdrawQuestion(number=question.number))


def awaiting_approval(context: Context) -> list[tuple[Question, OrderResources]]:
    """What the sender has asked a commander for, oldest first."""
    return [
        (question, command)
        for question in (each.question for each in context.county.conversations.waiting.values())
        if question.on_behalf_of == context.person.name and context.number in (None, question.incident)
        for command in map(restored, question.choices[0].commands)
        if isinstance(command, OrderResources)
    ]


def recounted(asked: OrderResources, new: Sequence[Item]) -> list[Order]:
    """Its orders with those counts. There are none unless each new item is for just one of its own."""
    counts = {}
    for item in new:
        same = [old.need for order in asked.orders for old in order.items if old.need.overlaps(item.need)]
        if len(same) != 1 or item.count < 1:
            return []
        counts[same[0]] = (
            Item(need=same[0], count=item.count) if item.need == Need(kind=item.need.kind) else item
        )
    return [
        order.model_copy(update={"items": tuple(counts.get(old.need, old) for old in order.items)})
        for order in asked.orders
        if counts
    ]


class WithdrawRequest(DialogueCommand, stored_as="dialogue.withdraw_request"):
    """A subordinate takes back what they asked the commander for."""

    number: int


@responds(WithdrawRequest)
def _withdraw_request(turn: Turn, command: WithdrawRequest) -> None:
    still = turn.county.conversations.waiting.get(command.number)
    if still is None:
        raise Refused(
            "That request no longer waits, so nothing was changed.", "To see what stands, type: board"
        )
    question = still.question
    turn.do(WithdrawQuestion(number=question.number))
    card = Card(f"{question.on_behalf_of} withdrew the request for {question.about}")
    turn.tell(Notice(card, question.incident, sender=True, people=turn.others(question.person)))


def _covers(orders: Sequence[Order], thing: Thing) -> bool:
    if isinstance(thing, Need):
        return any(item.need.overlaps(thing) for order in orders for item in order.items)
    return any(thing in (order.package or "") for order in orders)
