"""A transfer of command that is not accepted is repeated once, and then called off."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from domain.events import scene
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County

TRANSFER_REMINDER, TRANSFER_LIFE = timedelta(minutes=2), timedelta(minutes=10)


def deadlines(county: County) -> Iterator[Deadline]:
    for incident in county.open_incidents:
        if transfer := incident.scene.transfer:
            if transfer.reminded:
                dropped = scene.TransferDropped(incident=incident.number, to=transfer.to, by=None)
                yield Deadline(transfer.offered_at + TRANSFER_LIFE, partial(Ledger.record, event=dropped))
            else:
                chased = scene.TransferChased(incident=incident.number)
                yield Deadline(transfer.offered_at + TRANSFER_REMINDER, partial(Ledger.record, event=chased))
