"""Reads people's Do Not Disturb, during which Slack takes a message and sounds nothing."""

import asyncio
import time
from dataclasses import dataclass

from bot.delivery.platform import TryLater, Undeliverable
from bot.platforms.slack.api import Api
from bot.platforms.slack.manifest import DND_SCOPE
from bot.platforms.slack.refs import is_user

_AT_ONCE = 8


@dataclass(frozen=True)
class Pause:
    """The current or next one, in Unix time. Someone who has none has one that is long over."""

    start: float = 0
    end: float = 0


class DoNotDisturb:
    def __init__(self, api: Api) -> None:
        self._api = api
        self._known: dict[str, Pause] = {}
        self._turns = asyncio.Semaphore(_AT_ONCE)
        self._not_before = 0.0

    async def is_on(self, user: str) -> bool:
        pause = await self.pause(user)
        return pause is not None and pause.start <= time.time() < pause.end

    async def pause(self, user: str) -> Pause | None:
        """What Slack last said, if it will not say now. None if it never has."""
        api = self._api
        async with self._turns:
            allowed = api.scopes is None or DND_SCOPE in api.scopes
            if allowed and is_user(user) and time.monotonic() >= self._not_before:
                try:
                    info = await api.call(api.client.dnd_info(user=user))
                except TryLater as failure:
                    self._not_before = max(self._not_before, time.monotonic() + (failure.after or 0))
                except Undeliverable:
                    self._known.pop(user, None)
                else:
                    self._known[user] = _pause_in(info)
        return self._known.get(user)


def _pause_in(info: dict[str, object]) -> Pause:
    def moment(key: str) -> float:
        return value if isinstance(value := info.get(key), int | float) else 0

    if info.get("snooze_enabled"):
        return Pause(0, moment("snooze_endtime") or time.time() + 60)
    return (
        Pause(moment("next_dnd_start_ts"), moment("next_dnd_end_ts")) if info.get("dnd_enabled") else Pause()
    )
