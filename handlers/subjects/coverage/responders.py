"""Takes a request for backfill, and word of whether the offer of a move-up was delivered."""

from domain.coverage.commands import RecordCoverDelivery, RequestBackfill
from handlers.dialogue.registry import delivered, undelivered
from handlers.dialogue.turn import Turn, responds
from handlers.messages.notices import Live


@responds(RequestBackfill)
def _backfill(turn: Turn, command: RequestBackfill) -> None:
    turn.number = None  # it is no part of the record of the incident in whose room it was asked
    turn.execute(command)


@delivered("cover")
def _delivered(key: Live, person: str) -> RecordCoverDelivery:
    return RecordCoverDelivery(number=int(key.about), recipient=person, reached=True)


@undelivered("cover")
def _undelivered(key: Live, person: str, reason: str) -> RecordCoverDelivery:
    return RecordCoverDelivery(number=int(key.about), recipient=person, reached=False)
