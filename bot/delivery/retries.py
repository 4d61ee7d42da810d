"""Decides when a failed call is tried again, and when failures mean that a platform is down."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

from bot.delivery.outbox_queue import LaneHead
from bot.delivery.platform import TryLater, Unavailable

LONGEST_BACKOFF = 15.0
STRIKES = 5


@dataclass
class Backoff:
    head: LaneHead
    failed_at: float
    not_before: float = 0.0
    rate_limited: bool = False
    failures: int = 0
    strikes: int = 0
    """Failures while other messages were getting through, which point at this one and not the platform."""


class Retries:
    def __init__(self, unsendable: dict[str, str]) -> None:
        self._unsendable = unsendable
        """By platform, why nothing can be sent there. It is kept up to date here."""
        self._backoffs: dict[str, Backoff] = {}
        self._last_success: dict[str, float] = {}
        self._failing: dict[str, set[str]] = {}
        """By platform, the lanes in which a message has failed since the last one went."""
        self._refused: dict[str, set[str]] = {}
        """By platform, the lanes whose latest call found it unavailable."""

    def wait(self, head: LaneHead, now: float) -> float:
        """One row's failure delays no other, unless the platform asked for a pause in such calls."""
        backoff = self._backoffs.get(head.lane)
        if backoff is None:
            return 0
        paused = backoff.rate_limited and backoff.head.operation == head.operation
        return backoff.not_before - now if paused or backoff.head.id == head.id else 0

    def failed(self, head: LaneHead, failure: Exception) -> Backoff:
        backoff, now, platform = self._backoffs.get(head.lane), time.monotonic(), head.platform
        if backoff is None or backoff.head.id != head.id:
            backoff = self._backoffs[head.lane] = Backoff(head, now)
        asked, longest = failure.after if isinstance(failure, TryLater) else None, LONGEST_BACKOFF
        if isinstance(failure, Unavailable):
            self._refused.setdefault(platform, set()).add(head.lane)
            self._unsendable[platform] = str(failure)
            # About one call a second in all, which soon finds out that it is back.
            longest = min(longest, len(self._refused[platform]))
        elif asked is None:
            backoff.strikes += self._last_success.get(platform, 0) > backoff.failed_at
            if isinstance(failure, TryLater) and head.operation == "send":
                self._failing.setdefault(platform, set()).add(head.lane)
                # One chat failing alone says more about its message than about the platform.
                if len(self._failing[platform]) > 1:
                    self._unsendable[platform] = str(failure)
        backoff.failures += asked is None
        backoff.failed_at, backoff.rate_limited = now, asked is not None
        delay = min(longest, 0.25 * 2 ** min(backoff.failures, 10))
        backoff.not_before = now + (delay if asked is None else asked)
        return backoff

    def succeeded(self, head: LaneHead) -> None:
        self._backoffs.pop(head.lane, None)
        self._last_success[head.platform] = time.monotonic()
        refused = self._refused.get(head.platform, set())
        if head.operation == "send" or head.lane in refused:
            refused.discard(head.lane)
            self._recovered(head.platform)

    def forget_all_but(self, heads: Sequence[LaneHead]) -> None:
        """With nothing left to try on a platform, nothing would ever show that it is back."""
        for platform, refused in list(self._refused.items()):
            if refused and not (left := refused & {head.lane for head in heads}):
                refused.clear()
                self._recovered(platform)
            elif refused:
                refused &= left
        for platform in self._failing.keys() - {head.platform for head in heads}:
            self._recovered(platform)

    def _recovered(self, platform: str) -> None:
        failing, refused = self._failing.pop(platform, set()), self._refused.get(platform, set())
        if platform in self._unsendable:
            # The other lanes are tried again at once.
            for lane in self._backoffs.keys() & (failing | refused):
                self._backoffs[lane].not_before = 0
            # Channels can work while every direct message is refused.
            if not refused:
                del self._unsendable[platform]
