"""The engine as the event loop sees it: on a thread of its own, one call at a time."""

import asyncio
import time
from collections.abc import Callable, Coroutine, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import Any, TypeVar

from sqlalchemy.exc import OperationalError, SQLAlchemyError

from bot import metrics
from bot.delivery.input_limits import Account, AccountLocks, RateLimit
from bot.delivery.outbox_queue import OutboxQueue
from bot.delivery.platform import Address, ChatMoved, Chats, Outgoing, Platform, TryLater, Undeliverable
from bot.engine import diagnostics
from bot.engine.core import Engine
from bot.logs import logger
from domain.coverage import move_ups
from domain.model.plan import Person, Plan
from handlers.messages.cards import Card
from handlers.messages.inbound import Deleted, Inbound, Located, Receipt, Source, Typed
from handlers.messages.rooms import incident_at
from handlers.subjects.admin.outages import NOT_RECORDED

log = logger("desk")
T = TypeVar("T")

LONGEST_SLEEP = 1.0
"""Seconds. Deadlines are by the wall clock, which can jump while the loop's own clock does not."""
WARN_EVERY = 2.0
SETTLE = 0.1
"""Seconds for which changes gather before cover and cards are looked at, so that offers go out first."""


class EngineThread:
    def __init__(
        self,
        engine: Engine,
        post: OutboxQueue,
        platforms: Mapping[str, Platform],
        limit: RateLimit,
        gateways: Sequence[str] = (),
    ) -> None:
        self.engine, self._post, self._platforms = engine, post, platforms
        self._gateways = gateways
        self._background: set[asyncio.Task[None]] = set()
        self._thread = ThreadPoolExecutor(1, "engine")
        self._watchers: list[asyncio.Event] = []
        self._limit, self._turns = limit, AccountLocks()
        self._warned: dict[Account, tuple[set[str], float]] = {}
        self.files_came = asyncio.Event()
        self.unrecorded = False
        """The latest input could not be committed."""

    def close(self) -> None:
        for task in self._background:
            task.cancel()
        self._thread.shutdown()

    def watch(self) -> asyncio.Event:
        """Is set after each change."""
        self._watchers.append(asyncio.Event())
        return self._watchers[-1]

    async def call(self, work: Callable[[], T], *, changes: bool = True) -> T:
        future = asyncio.get_running_loop().run_in_executor(self._thread, work)
        if changes:
            future.add_done_callback(self.wake)
        # Once begun it will commit, even if whoever asked has gone.
        return await asyncio.shield(future)

    async def receive(self, inbound: Inbound) -> Receipt:
        began, source = time.monotonic(), inbound.source
        sender, typed = (source.platform, source.user), inbound if isinstance(inbound, Typed) else None
        pace = "allowed" if typed and typed.late else self._limit.take(sender, inbound.key)
        try:
            async with self._turns.of(sender):
                receipt = await self.call(partial(self.engine.receive, inbound, pace))
        except SQLAlchemyError:
            self.unrecorded = True
            metrics.INPUTS.labels(source.platform, "not_recorded").inc()
            self.warn_unrecorded(inbound)
            raise
        if receipt.outcome not in ("ignored", "repeat"):
            self.unrecorded = False
            self._warned.pop(sender, None)
        metrics.INPUTS.labels(source.platform, receipt.outcome).inc()
        metrics.COMMIT_SECONDS.observe(time.monotonic() - began)
        if typed and typed.files:
            self.files_came.set()
        if receipt.wants_checks:
            # In the background, because Slack allows three seconds for the acknowledgement.
            self._spawn(self._check_readiness(source))
        return receipt

    def warn_unrecorded(self, inbound: Inbound) -> None:
        source, county, now = inbound.source, self.engine.last_known, time.monotonic()
        talk = isinstance(inbound, Typed) and not inbound.addressed
        aside = talk and source.chat and not incident_at(county, source)
        unasked = isinstance(inbound, Deleted) or (isinstance(inbound, Located) and inbound.moved)
        if aside or unasked or not self.engine.reach.identify(county, source):
            return
        keys, at = self._warned.get((source.platform, source.user), (set(), -WARN_EVERY))
        if inbound.key not in keys and now - at >= WARN_EVERY:
            self._warned[source.platform, source.user] = {*keys, inbound.key}, now
            self._spawn(self._warn(source, inbound.key))

    async def _warn(self, source: Source, key: str) -> None:
        try:
            await self._platforms[source.platform].send(Address(source.user), Outgoing(key, NOT_RECORDED))
        except (TryLater, Undeliverable, ChatMoved) as failure:
            log.error("Someone could not be told that their input was not recorded: %s", failure)

    def _spawn(self, work: Coroutine[Any, Any, None]) -> None:
        self._background.add(task := asyncio.create_task(work))
        task.add_done_callback(self._finished)

    def _finished(self, task: asyncio.Task[None]) -> None:
        self._background.discard(task)
        if not task.cancelled() and (error := task.exception()):
            log.error("An answer could not be given", exc_info=error)

    @staticmethod
    def log_unless_outage(error: SQLAlchemyError) -> None:
        """The watch reports a lost database, but knows nothing of one statement that fails."""
        if not isinstance(error, OperationalError):
            log.error("The database refused a statement", exc_info=error)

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
            except SQLAlchemyError as error:
                self.log_unless_outage(error)
                sleep = LONGEST_SLEEP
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
                await asyncio.sleep(SETTLE)

    async def keep_cards(self) -> None:
        changed = self.watch()
        while True:
            changed.clear()
            try:
                if await self.call(self.engine.redraw_cards, changes=False):
                    self.wake()
            except SQLAlchemyError as error:
                self.log_unless_outage(error)
            # Another instance's changes wake nobody here.
            with suppress(TimeoutError):
                async with asyncio.timeout(LONGEST_SLEEP):
                    await changed.wait()
            await asyncio.sleep(SETTLE)

    async def _check_readiness(self, source: Source) -> None:
        def read() -> tuple[dict[str, Chats], list[Person], Plan]:
            county = self.engine.county
            chats = {name: diagnostics.chats_of(county, name) for name in self._platforms}
            return chats, list(county.people.values()), county.plan

        chats, people, plan = await self.call(read, changes=False)
        findings = await diagnostics.platform_findings(self._platforms, chats)
        # Reading a large county's files and numbers takes a second, which inputs must not wait for.
        slow = chain(
            diagnostics.plan_files_findings(self.engine.plan_folder, plan),
            diagnostics.phone_findings(people, self._gateways),
        )
        findings += await asyncio.to_thread(lambda: list(slow))
        await self.call(partial(self.engine.report_readiness, source, findings))

    def wake(self, _: object = None) -> None:
        for watcher in self._watchers:
            watcher.set()
