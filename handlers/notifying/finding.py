"""Asking dispatch for what the plan has no way to order, such as a wrecker or the power company."""

from domain.notifying import decisions
from domain.values import Refused
from handlers.cards import Card
from handlers.conversation.naming import without_incident_name
from handlers.language.scanner import Scanner
from handlers.registry import command
from handlers.turn import Turn


@command("ask dispatch for|ask dispatch to find|have dispatch find")
def ask_dispatch(turn: Turn, scan: Scanner) -> None:
    if not (what := turn.keep(without_incident_name(turn, turn.scan(scan.rest())).line)):
        raise Refused("Say what dispatch is to find.", "Try: ask dispatch for a wrecker")
    decisions.ask_dispatch(turn.ledger, turn.person, turn.incident(), what)
    lines = ("No request is open for it. You are told when someone has it in hand.",)
    turn.reply(Card(f"Dispatch is asked to find {what}", lines))
