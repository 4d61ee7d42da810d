"""Noticing that the computer's clock has been set, or has stood still while the computer slept."""

import time
from collections.abc import Callable
from datetime import timedelta

SMALLEST_JUMP = 5.0


class Jumps:
    def __init__(self, wall: Callable[[], float] = time.time) -> None:
        self._wall = wall
        self._offset = wall() - time.monotonic()

    def pending(self) -> timedelta:
        """How far it has jumped since the last one was settled."""
        drift = self._wall() - time.monotonic() - self._offset
        if abs(drift) >= SMALLEST_JUMP:
            return timedelta(seconds=drift)
        self._offset += drift
        return timedelta()

    def settle(self, jump: timedelta) -> None:
        self._offset += jump.total_seconds()
