"""Thanks whoever finishes a debrief, and drops a waiting order that a call for law enforcement repeats."""

from domain.safety.commands.debrief import AnswerDebrief
from domain.safety.commands.law_enforcement import OrderLawEnforcement
from handlers.dialogue.turn import Turn, responds
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.subjects.ordering import waiting_orders


@responds(AnswerDebrief)
def _debrief_answered(turn: Turn, command: AnswerDebrief) -> None:
    if not turn.execute(command):
        card = Card("Thank you. Your debrief is in the record.")
        turn.tell(Notice(card, people=(turn.person.name,), quiet=True))


@responds(OrderLawEnforcement)
def _law_enforcement_ordered(turn: Turn, command: OrderLawEnforcement) -> None:
    waiting_orders.drop_those_retyped(turn, command.at(turn.county), [command.order])
    turn.execute(command)
