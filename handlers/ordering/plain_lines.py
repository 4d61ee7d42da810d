"""An order as the plain line that a button stands for."""

from collections.abc import Sequence

from domain.ordering.state import Order
from handlers.ordering.reading import Reading
from handlers.turn import Turn
from handlers.wording import listed, order_words, present


def lines_for(turn: Turn, orders: Sequence[Order]) -> list[str]:
    return [turn.texts.spell_out(f"need {order_words(turn.plan, each)}") for each in orders]


def summary(turn: Turn, orders: Sequence[Order]) -> str:
    return "; ".join(line.removeprefix("need ") for line in lines_for(turn, orders))


def not_understood(reading: Reading) -> tuple[str, ...]:
    return present(
        f"Not understood, and not ordered: {listed(f'“{words}”' for words in reading.unknown)}"
        if reading.unknown
        else None
    )
