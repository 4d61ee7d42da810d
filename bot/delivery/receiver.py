"""Takes each input from an adapter to the engine's thread, and does its slow steps off that thread."""

import asyncio
import time
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import chain

from sqlalchemy.exc import SQLAlchemyError

from bot.delivery.diagnostics import chats_of, platform_findings
from bot.delivery.input_limits import Account, AccountLocks, RateLimit
from bot.delivery.platform import Address, ChatMoved, Chats, Outgoing, Platform, TryLater, Undeliverable
from bot.engine.diagnostics import phone_findings, plan_files_findings
from bot.engine.plan_files import PlanNotRead, index_plan, not_read_yet
from bot.engine.thread import EngineThread
from bot.support import metrics
from bot.support.logs import logger
from bot.support.tasks import BackgroundTasks
from domain.model.plan import Person, Plan
from handlers.messages.cards import Card
from handlers.messages.inbound import Deleted, Inbound, Located, Receipt, Source, Typed
from handlers.messages.rooms import incident_at
from handlers.rate_limit import Pace
from handlers.subjects.admin.cards import NOT_RECORDED

log = logger("desk")

WARN_EVERY = 2.0


class EngineReceiver:
    """The `Receiver` of the running bot."""

    def __init__(
        self,
        thread: EngineThread,
        platforms: Mapping[str, Platform],
        limit: RateLimit,
        gateways: Sequence[str] = (),
    ) -> None:
        self._thread, self._engine = thread, thread.engine
        self._platforms, self._gateways = platforms, gateways
        self._limit, self._locks = limit, AccountLocks()
        self._warned: dict[Account, tuple[set[str], float]] = {}
        self._background = BackgroundTasks(
            lambda error: log.error("An answer could not be given", exc_info=error)
        )
        self.files_came = asyncio.Event()

    async def close(self) -> None:
        await self._background.stop()

    async def receive(self, inbound: Inbound) -> Receipt:
        began, source = time.monotonic(), inbound.source
        account, typed = (source.platform, source.user), inbound if isinstance(inbound, Typed) else None
        pace = "allowed" if typed and typed.late else self._limit.take(account, inbound.key)
        try:
            async with self._locks.of(account):
                receipt = await self._commit(inbound, pace)
        except SQLAlchemyError:
            self._thread.input_failed = True
            metrics.INPUTS.labels(source.platform, "not_recorded").inc()
            self.warn_unrecorded(inbound)
            raise
        if receipt.outcome not in ("ignored", "repeat"):
            self._thread.input_failed = False
            self._warned.pop(account, None)
        metrics.INPUTS.labels(source.platform, receipt.outcome).inc()
        metrics.COMMIT_SECONDS.observe(time.monotonic() - began)
        if typed and typed.files:
            self.files_came.set()
        if receipt.wants_checks:
            # In the background, because Slack allows three seconds for the acknowledgement.
            self._background.start(self._check_readiness(source))
        return receipt

    def warn_unrecorded(self, inbound: Inbound) -> None:
        source, county, now = inbound.source, self._engine.last_known, time.monotonic()
        talk = isinstance(inbound, Typed) and not inbound.addressed
        elsewhere = talk and source.chat and not incident_at(county, source)
        unasked = isinstance(inbound, Deleted) or (isinstance(inbound, Located) and inbound.moved)
        if elsewhere or unasked or not self._engine.reach.identify(county, source):
            return
        keys, at = self._warned.get((source.platform, source.user), (set(), -WARN_EVERY))
        if inbound.key not in keys and now - at >= WARN_EVERY:
            self._warned[source.platform, source.user] = {*keys, inbound.key}, now
            self._background.start(self._warn(source, inbound.key))

    async def chat_moved(self, platform: str, old_chat: str, new_chat: str) -> None:
        await self._thread.call(partial(self._engine.chat_moved, old_chat, new_chat))

    async def home(self, platform: str, user: str) -> Sequence[Card]:
        return await self._thread.call(partial(self._engine.home, platform, user), changes=False)

    async def _commit(self, inbound: Inbound, pace: Pace) -> Receipt:
        """An input that needs the plan's files is undone, and taken again once they have been read."""
        receive = partial(self._engine.receive, inbound, pace)
        try:
            return await self._thread.call(partial(receive, not_read_yet))
        except PlanNotRead:
            loaded = asyncio.create_task(asyncio.to_thread(self._read_plan))
        # A failure is left in the task, so that the engine answers it as it would any other.
        await asyncio.wait([loaded])
        return await self._thread.call(partial(receive, loaded.result))

    def _read_plan(self) -> Plan:
        return index_plan(self._engine.read_plan(), self._engine.last_known.plan)

    async def _warn(self, source: Source, key: str) -> None:
        try:
            await self._platforms[source.platform].send(Address(source.user), Outgoing(key, NOT_RECORDED))
        except (TryLater, Undeliverable, ChatMoved) as failure:
            log.error("Someone could not be told that their input was not recorded: %s", failure)

    async def _check_readiness(self, source: Source) -> None:
        def read() -> tuple[dict[str, Chats], list[Person], Plan]:
            county = self._engine.county
            chats = {name: chats_of(county, name) for name in self._platforms}
            return chats, list(county.people.values()), county.plan

        chats, people, plan = await self._thread.call(read, changes=False)
        findings = await platform_findings(self._platforms, chats)
        # Reading a large county's files and numbers takes a second, which inputs must not wait for.
        slow = chain(
            plan_files_findings(self._engine.plan_folder, plan), phone_findings(people, self._gateways)
        )
        findings += await asyncio.to_thread(lambda: list(slow))
        await self._thread.call(partial(self._engine.report_readiness, source, findings))
