"""Notes that an appointment waits for consent, and looks for an order in an evacuation's words."""

from domain.scene.commands.organization import AppointPerson
from domain.scene.commands.risks import RecordEvacuationOrder
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn, responds


@responds(AppointPerson)
def _appoint(turn: Turn, command: AppointPerson) -> None:
    turn.execute(command)
    turn.outcome = "asked" if command.whom in command.at(turn.county).team.wanted_as else "done"


@responds(RecordEvacuationOrder)
def _record_evacuation_order(turn: Turn, command: RecordEvacuationOrder) -> None:
    turn.execute(command)
    for text in (command.area, command.authority):
        offer_order_within(turn, turn.texts.spell_out(text))
