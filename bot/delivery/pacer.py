"""Keeps calls within each platform's limits, so that a refusal for rate is the exception."""

from collections import defaultdict, deque
from collections.abc import Sequence

from bot.delivery.platform import Limit


class Pacer:
    def __init__(self) -> None:
        self._calls: dict[str, deque[float]] = defaultdict(deque)

    def wait(self, limits: Sequence[Limit], now: float, *, urgent: bool = True) -> float:
        """Seconds until a call would be within these limits. A tenth of each is kept for urgent calls."""
        waits = [0.0]
        for limit in limits:
            calls, allowed = self._calls[limit.key], limit.count - (0 if urgent else limit.count // 10)
            if len(calls) >= allowed:
                waits.append(calls[-allowed] + limit.seconds - now)
        return max(waits)

    def take(self, limits: Sequence[Limit], now: float) -> None:
        for limit in limits:
            calls = self._calls[limit.key]
            calls.append(now)
            if len(calls) > limit.count:
                calls.popleft()

    def answered(self, limits: Sequence[Limit], began: float, now: float) -> None:
        """The platform counts a call when it arrives, which may have been as late as this."""
        for calls in (self._calls[limit.key] for limit in limits):
            if began in calls:
                calls.remove(began)
                calls.append(now)
