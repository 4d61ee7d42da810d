"""Replies to a request to dispatch, and records a confirmed call under its incident."""

from domain.notifications.commands import AskDispatch, ConfirmNotification
from handlers.dialogue.turn import Turn, responds
from handlers.messages.cards import Card


@responds(AskDispatch)
def _ask_dispatch(turn: Turn, command: AskDispatch) -> None:
    turn.execute(command)
    lines = ("No request is open for it. You are told when someone has it in hand.",)
    turn.reply(Card(f"Dispatch is asked to find {command.what}", lines))


@responds(ConfirmNotification)
def _confirm(turn: Turn, command: ConfirmNotification) -> None:
    """The tap goes in the transcript of the incident that the call was about."""
    turn.number = turn.execute(command).incident
