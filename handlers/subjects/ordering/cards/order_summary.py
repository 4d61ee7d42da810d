"""An order in plain words, as a question quotes it."""

from collections.abc import Sequence

from domain.model.request import Order
from handlers.dialogue.context import Context
from handlers.messages.wording import listed, order_words, present
from handlers.subjects.ordering.grammar.stated_order import StatedOrder


def lines_for(context: Context, orders: Sequence[Order]) -> list[str]:
    return [context.texts.spell_out(f"need {order_words(context.plan, each)}") for each in orders]


def summary(context: Context, orders: Sequence[Order]) -> str:
    return "; ".join(context.texts.spell_out(order_words(context.plan, each)) for each in orders)


def not_understood(stated: StatedOrder) -> tuple[str, ...]:
    return present(
        f"Not understood, and not ordered: {listed(f'“{words}”' for words in stated.unknown)}"
        if stated.unknown
        else None
    )
