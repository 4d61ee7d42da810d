"""Orders in what was not given as one: talk, edits, a size-up. They never dispatch, but one tap will."""

from domain import access
from domain.values import Refused
from handlers.cards import Card
from handlers.conversation.questions import ask, choice, yes
from handlers.language.phrases import any_of
from handlers.language.scanner import Unclear
from handlers.ordering.grammar import read_order
from handlers.ordering.make_up import orders_from
from handlers.ordering.plain_lines import lines_for, not_understood, summary
from handlers.ordering.vocabulary import NEGATION, ORDER_VERBS
from handlers.registry import IN_TALK
from handlers.turn import Turn

_ASKS_FOR = any_of("need|needs|needing|send|start|request|requesting|get me|give me|gimme|could use")


def reads_as_order(turn: Turn, line: str) -> bool:
    """Whether talk is worth offering as an order. It errs towards silence, because talk is mostly talk."""
    try:
        reading = read_order(turn.scan(line), turn.now)
    except Unclear:
        return turn.scan(line).finds(ORDER_VERBS)
    except Refused:
        return False
    counted = any(item.counted for item in reading.wanted)
    return (
        bool(reading.drafts)
        and not reading.negated
        and (reading.has_verb or (counted and not reading.unknown))
    )


def offer_talk(turn: Turn, line: str) -> None:
    if meant := next(filter(None, (hears(turn, turn.scan(line)) for hears in IN_TALK)), None):
        ask(
            turn,
            line,
            f"Talk orders nothing. Order this: {meant}?",
            [yes(turn, "Order it", [meant])],
            dismiss="No order",
        )
    elif reads_as_order(turn, line):
        offer_as_order(turn, line)


def offer_as_order(turn: Turn, line: str, why_not: str = "Talk orders nothing.") -> None:
    incident = turn.incident()
    scan = turn.scan(line)
    try:
        reading = read_order(scan, turn.now)
        orders = orders_from(scan, reading, incident, turn.keep)
    except Unclear as unclear:
        title, lines = unclear.question, unclear.lines
        choices = [choice(turn, label, commands) for label, commands in unclear.choices]
    except Refused:
        return
    else:
        title, lines = f"Order {summary(turn, orders)}?", not_understood(reading)
        choices = [yes(turn, "Order it", lines_for(turn, orders))]
    ask(turn, line, f"{why_not} {title}", choices, lines, dismiss="No order", about_order=True)


def offer_order_within(turn: Turn, text: str) -> None:
    """For the free text of another command, as in "Engine 1 on scene, need 2 engines"."""
    incident = turn.county.incidents.get(turn.number or 0)
    scan = turn.scan(text)
    start = next((at for at in range(len(scan.words)) if scan.sees(_ASKS_FOR, at)), None)
    if start is None or not (incident and incident.open) or scan.finds(NEGATION, max(start - 2, 0), start):
        return
    if reads_as_order(turn, line := scan.text(start)):
        if access.may_command(turn.person, incident):
            outcome, turn.ordering = turn.outcome, True
            offer_as_order(turn, line, "The rest is recorded.")
            turn.outcome = outcome
        else:
            ask_command = f"Ask the commander of {incident.name} or a coordinator."
            turn.reply(Card(turn.keep(f"NOT ORDERED: “{line}”"), (ask_command,)))
