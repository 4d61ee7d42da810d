"""Repeats a transfer of command that is not accepted, and then calls it off."""

from collections.abc import Iterator
from datetime import timedelta

from domain.events import scene
from domain.events.ledger import Deadline
from domain.model.county import County

TRANSFER_REMINDER, TRANSFER_LIFE = timedelta(minutes=2), timedelta(minutes=10)


def scene_deadlines(county: County) -> Iterator[Deadline]:
    for incident in county.open_incidents:
        if transfer := incident.scene.transfer:
            if transfer.reminded:
                dropped = scene.TransferDropped(incident=incident.number, to=transfer.to, by=None)
                yield Deadline(transfer.offered_at + TRANSFER_LIFE, dropped)
            else:
                chased = scene.TransferChased(incident=incident.number)
                yield Deadline(transfer.offered_at + TRANSFER_REMINDER, chased)
