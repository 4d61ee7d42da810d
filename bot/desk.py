"""The engine as the event loop sees it: on a thread of its own, one call at a time."""

import asyncio
import logging
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

from bot.delivery.post import Post
from bot.engine import Engine
from handlers.cards import Card
from handlers.inbound import Inbound, Receipt

log = logging.getLogger(__name__)
T = TypeVar("T")

LONGEST_SLEEP = 1.0
"""Seconds. Deadlines are by the wall clock, which can jump while the loop's own clock does not."""


class Desk:
    def __init__(self, engine: Engine, post: Post) -> None:
        self.engine, self._post = engine, post
        self._thread = ThreadPoolExecutor(1, "engine")
        self._watchers: list[asyncio.Event] = []

    def close(self) -> None:
        self._thread.shutdown()

    def watch(self) -> asyncio.Event:
        """Is set after each change."""
        self._watchers.append(asyncio.Event())
        return self._watchers[-1]

    async def call(self, work: Callable[[], T], *, changes: bool = True) -> T:
        future = asyncio.get_running_loop().run_in_executor(self._thread, work)
        if changes:
            future.add_done_callback(self._changed)
        # Once begun it will commit, even if whoever asked has gone.
        return await asyncio.shield(future)

    async def receive(self, inbound: Inbound) -> Receipt:
        return await self.call(partial(self.engine.receive, inbound))

    async def chat_moved(self, platform: str, old_chat: str, new_chat: str) -> None:
        await self.call(partial(self._post.chat_moved, old_chat, new_chat))

    async def home(self, platform: str, user: str) -> Sequence[Card]:
        return await self.call(partial(self.engine.home, platform, user), changes=False)

    async def keep_time(self) -> None:
        while True:
            sleep = LONGEST_SLEEP
            try:
                due = await self.call(self.engine.next_deadline, changes=False)
                if due and (sleep := min(sleep, (due - self.engine.clock()).total_seconds())) <= 0:
                    await self.call(self.engine.tick)
            except Exception as error:
                log.error("A deadline could not be acted on", exc_info=error)
                sleep = LONGEST_SLEEP
            await asyncio.sleep(max(sleep, 0))

    def _changed(self, _: object) -> None:
        for watcher in self._watchers:
            watcher.set()
