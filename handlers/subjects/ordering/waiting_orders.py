"""Finds and withdraws the orders that wait on a question, when their sender types on instead of tapping."""

from collections.abc import Sequence

from domain.conversation.commands import WithdrawQuestion
from domain.model.incident import Incident
from domain.model.questions import Question
from domain.model.request import Order
from domain.model.resources import Need
from domain.operations.questions import questions_for
from handlers.dialogue.context import Context
from handlers.language.lexicon import Thing
from handlers.language.phrases import Phrases
from handlers.messages.cards import Card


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


def _covers(orders: Sequence[Order], thing: Thing) -> bool:
    if isinstance(thing, Need):
        return any(item.need.overlaps(thing) for order in orders for item in order.items)
    return any(thing in (order.package or "") for order in orders)
