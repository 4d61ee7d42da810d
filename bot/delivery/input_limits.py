"""Limits how fast one person may send, and takes each person's inputs one at a time."""

import asyncio
import time
from collections import Counter
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from dataclasses import dataclass

from handlers.rate_limit import Pace

Account = tuple[str, str]
"""A platform, and their id there."""

TELL_EVERY = 10.0
_MOST_KEPT = 10_000


@dataclass
class _Allowance:
    left: float
    at: float
    told_at: float = -TELL_EVERY
    last: tuple[str, Pace] = ("", "allowed")


class RateLimit:
    """A minute's worth at once, refilled steadily. Zero turns it off."""

    def __init__(self, per_minute: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._per_minute, self._clock = per_minute, clock
        self._allowances: dict[Account, _Allowance] = {}

    def take(self, account: Account, key: str) -> Pace:
        if not self._per_minute:
            return "allowed"
        now = self._clock()
        theirs = self._allowances.pop(account, None) or _Allowance(self._per_minute, now)
        self._allowances[account] = theirs
        if len(self._allowances) > _MOST_KEPT:
            del self._allowances[next(iter(self._allowances))]
        # Slack delivers a mention twice, and an input that could not be committed is tried again.
        if theirs.last[0] != key:
            theirs.last = key, self._spend(theirs, now)
        return theirs.last[1]

    def _spend(self, theirs: _Allowance, now: float) -> Pace:
        theirs.left = min(self._per_minute, theirs.left + (now - theirs.at) * self._per_minute / 60)
        theirs.at = now
        if theirs.left >= 1:
            theirs.left -= 1
            return "allowed"
        if now - theirs.told_at < TELL_EVERY:
            return "already told"
        theirs.told_at = now
        return "too fast"


class AccountLocks:
    """Each person has one input at most in the engine's queue, so a flood from one delays nobody else."""

    def __init__(self) -> None:
        self._locks: dict[Account, asyncio.Lock] = {}
        self._waiting = Counter[Account]()

    @asynccontextmanager
    async def of(self, account: Account) -> AsyncIterator[None]:
        self._waiting[account] += 1
        try:
            async with self._locks.setdefault(account, asyncio.Lock()):
                yield
        finally:
            self._waiting[account] -= 1
            if not self._waiting[account]:
                del self._waiting[account], self._locks[account]
