"""An order as the plain line that a button stands for."""

from collections.abc import Sequence

from domain.model.request import Order
from handlers.dialogue.turn import Turn
from handlers.messages.wording import listed, order_words, present
from handlers.subjects.ordering.grammar.stated_order import StatedOrder


def lines_for(turn: Turn, orders: Sequence[Order]) -> list[str]:
    return [turn.texts.spell_out(f"need {order_words(turn.plan, each)}") for each in orders]


def summary(turn: Turn, orders: Sequence[Order]) -> str:
    return "; ".join(line.removeprefix("need ") for line in lines_for(turn, orders))


def not_understood(reading: StatedOrder) -> tuple[str, ...]:
    return present(
        f"Not understood, and not ordered: {listed(f'“{words}”' for words in reading.unknown)}"
        if reading.unknown
        else None
    )
