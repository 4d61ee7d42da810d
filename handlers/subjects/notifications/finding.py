"""Asking dispatch for what the plan has no way to order, such as a wrecker or the power company."""

from domain.model.values import Refused
from domain.notifications import commands
from domain.queries import access
from handlers.dialogue.incident_names import without_incident_name
from handlers.dialogue.registry import command
from handlers.dialogue.turn import Turn
from handlers.language.scanner import Scanner, Unclear
from handlers.messages.cards import Card


@command("ask dispatch for|ask dispatch to find|have dispatch find")
def ask_dispatch(turn: Turn, scan: Scanner) -> None:
    wanted = without_incident_name(turn, turn.scan(scan.rest()))
    if not (what := turn.keep(wanted.line)):
        raise Refused("Say what dispatch is to find.", "Try: ask dispatch for a wrecker")
    incident, lexicon = turn.incident(), wanted.lexicon
    if not turn.confirmed and (wanted.finds(lexicon.things, 0) or wanted.finds(lexicon.units, 0)):
        access.require_command(turn.person, incident, "order")
        turn.ordering = True
        choices = [("Order it", [f"need {wanted.line}"]), ("Leave it to dispatch", [scan.line])]
        raise Unclear(f"I can ask the agencies for that now. Order {wanted.line}?", choices)
    commands.ask_dispatch(turn.ledger, turn.person, incident, what)
    lines = ("No request is open for it. You are told when someone has it in hand.",)
    turn.reply(Card(f"Dispatch is asked to find {what}", lines))
