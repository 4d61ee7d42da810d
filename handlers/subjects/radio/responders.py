"""Tells the sender when no channel is free."""

from domain.radio.commands import AddChannel
from handlers.dialogue.turn import Turn, responds
from handlers.messages.cards import Card


@responds(AddChannel)
def _add_channel(turn: Turn, command: AddChannel) -> None:
    if not turn.execute(command):
        turn.reply(Card("NO CHANNEL YET. Toneout has none to give, so dispatch is asked for one."))
