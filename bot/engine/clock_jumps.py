"""Records it when the clock has been set or the computer has slept."""

import time
from collections.abc import Callable
from datetime import timedelta

from bot.engine.transaction import Transaction
from bot.support.logs import logger
from domain.events.outages import ClockJumped
from storage.db import leases

log = logger("clock")

SMALLEST_JUMP = 5.0


class ClockJumps:
    def __init__(self, wall: Callable[[], float] = time.time) -> None:
        self._wall = wall
        self._offset = wall() - time.monotonic()

    def record(self, tx: Transaction) -> timedelta:
        """Returns how far it has jumped, to be given to `accept` once the transaction is committed."""
        drift = self._wall() - time.monotonic() - self._offset
        if abs(drift) < SMALLEST_JUMP:
            self._offset += drift
            return timedelta()
        jump, alive = timedelta(seconds=drift), leases.marked(tx.connection, leases.ALIVE)
        # A fresh mark means that another instance has recorded it, or ran on while this one slept.
        if alive is None or abs(tx.now - alive) > abs(jump) / 2:
            log.warning("The clock jumped by %+.0f s", drift)
            tx.observe(ClockJumped(by=jump))
            leases.mark(tx.connection, leases.ALIVE, tx.now)
        return jump

    def accept(self, jump: timedelta) -> None:
        self._offset += jump.total_seconds()
