"""The engine as the event loop sees it: on a thread of its own, one call at a time."""

import asyncio
import logging
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

from bot import checks
from bot.delivery.post import Post
from bot.engine import Engine
from bot.platform import Platform
from domain.coverage import move_ups
from handlers.cards import Card
from handlers.inbound import Inbound, Receipt, Source

log = logging.getLogger(__name__)
T = TypeVar("T")

LONGEST_SLEEP = 1.0
"""Seconds. Deadlines are by the wall clock, which can jump while the loop's own clock does not."""


class Desk:
    def __init__(self, engine: Engine, post: Post, platforms: Mapping[str, Platform]) -> None:
        self.engine, self._post, self._platforms = engine, post, platforms
        self._checking: set[asyncio.Task[None]] = set()
        self._thread = ThreadPoolExecutor(1, "engine")
        self._watchers: list[asyncio.Event] = []

    def close(self) -> None:
        for task in self._checking:
            task.cancel()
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
        receipt = await self.call(partial(self.engine.receive, inbound))
        if receipt.wants_checks:
            # In the background, because Slack allows three seconds for the acknowledgement.
            self._checking.add(task := asyncio.create_task(self._check_readiness(inbound.source)))
            task.add_done_callback(self._checking.discard)
        return receipt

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

    async def keep_cover(self) -> None:
        changed = self.watch()
        while True:
            changed.clear()
            try:
                if problems := await self.call(self.engine.coverage_to_solve, changes=False):
                    solutions = await asyncio.to_thread(move_ups.solve_all, problems)
                    await self.call(partial(self.engine.coverage_solved, problems, solutions))
            except Exception as error:
                log.error("Move-ups could not be worked out", exc_info=error)
                await asyncio.sleep(LONGEST_SLEEP)
            else:
                await changed.wait()

    async def _check_readiness(self, source: Source) -> None:
        chats = await self.call(
            lambda: {name: checks.chats_of(self.engine.county, name) for name in self._platforms},
            changes=False,
        )
        findings = await checks.platform_findings(self._platforms, chats)
        await self.call(partial(self.engine.report_readiness, source, findings))

    def _changed(self, _: object) -> None:
        for watcher in self._watchers:
            watcher.set()
