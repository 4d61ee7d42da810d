"""Once a second, renews this instance's leases, records outages and releases held messages."""

import asyncio
import secrets
import time
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial

from sqlalchemy.exc import SQLAlchemyError

from bot.delivery.platform import Platform
from bot.engine import gateway_fallback
from bot.engine.thread import EngineThread
from bot.engine.transaction import Transaction
from bot.support.logs import logger
from domain.admin.commands import BeginOutage, EndOutage
from domain.model.outages import ITSELF
from handlers.messages.rooms import GATEWAY
from storage.db import leases, outbox, redaction
from storage.db.database import cause_of

log = logger("watch")

BEAT = 1.0
LEASE = 4.0
"""Seconds for which a dead instance keeps its jobs."""
MARK_EVERY = 5.0
OUTAGE_AFTER = timedelta(seconds=20)
"""Retries cover anything shorter."""


class Supervisor:
    def __init__(self, thread: EngineThread, platforms: Mapping[str, Platform]) -> None:
        self._thread, self._engine, self._platforms = thread, thread.engine, platforms
        self._shared, self._me = thread.engine.database.shared, secrets.token_hex(8)
        self._jobs = {*platforms, GATEWAY}
        self._held, self._held_until = set[str](), 0.0
        self._held_since: dict[str, float] = {}
        self._released_until: dict[str, float] = {}
        self._marked_at: float | None = None
        self._trouble_since: dict[str, datetime] = {}
        self.unsendable: dict[str, str] = {}
        """By platform, why nothing can be sent there. The sender updates it."""
        self.unheard_since: dict[str, datetime] = {}
        """By platform, the start of a gap in what was heard that has not been read back."""
        self.database_trouble = ""

    def leads(self, job: str) -> bool:
        """Whether it is this instance that sends on a platform, and polls it."""
        return job in self._held and (not self._shared or time.monotonic() < self._held_until)

    def trouble(self, name: str) -> str:
        return self._platforms[name].trouble or self.unsendable.get(name, "")

    def started(self) -> None:
        """The first beat came before the platforms had been started, so what it found was no trouble."""
        self._trouble_since = {name: at for name, at in self._trouble_since.items() if self.trouble(name)}

    async def run(self) -> None:
        while True:
            await asyncio.sleep(BEAT)
            try:
                await self.beat()
            except SQLAlchemyError as error:
                if not self.database_trouble:
                    log.error("The database cannot be written: %s", cause_of(error))
                self.database_trouble = cause_of(error)
                await self._hand_over()
            except Exception as error:
                log.error("The watch failed", exc_info=error)

    async def beat(self) -> None:
        now = self._engine.clock()
        for name, platform in self._platforms.items():
            if self.trouble(name):
                self._trouble_since.setdefault(name, now)
            else:
                self._trouble_since.pop(name, None)
            if platform.trouble and self.leads(name):
                self.unheard_since.setdefault(name, now)
        if await self._thread.call(partial(self._beat, dict(self._trouble_since)), changes=False):
            self._thread.wake()
        if self.database_trouble:
            log.info("The database can be written again")
        self.database_trouble = ""
        await self._hand_over()

    async def leave(self) -> None:
        """Frees the jobs at once, so that another instance need not wait for the leases to run out."""

        def release() -> None:
            with suppress(SQLAlchemyError), self._engine.writing() as tx:
                if self._marked_at is not None:
                    self._mark(tx)
                if self._shared:
                    leases.renew(tx.connection, self._me, (), timedelta())

        await self._thread.call(release, changes=False)

    async def _hand_over(self) -> None:
        for name, platform in self._platforms.items():
            await platform.lead(self.leads(name))
            if not self.leads(name):
                self.unsendable.pop(name, None)

    def _beat(self, trouble: Mapping[str, datetime]) -> bool:
        """On the engine's thread. Says whether there is anything new to send."""
        began, held = time.monotonic(), self._jobs
        marking = self._marked_at is None or began - self._marked_at >= MARK_EVERY or self.database_trouble
        with self._engine.writing() as tx:
            if self._shared:
                held = leases.renew(tx.connection, self._me, self._wanted(trouble), timedelta(seconds=LEASE))
            taken = {job for job in held if not self.leads(job)}
            for job in taken:
                # Whoever had it may have died between sending a message and recording that.
                outbox.mark_pending_as_tried(tx.connection, job)
            missed_since = self._mark(tx) if marking else None
            self._note_outages(tx, {name for name in held if name in self._platforms}, trouble)
            released = outbox.release_held(tx.connection, tx.now - gateway_fallback.HOLD_FOR)
            quiet = not tx.county.open_incidents
        self._held, self._held_until = held, began + LEASE - BEAT / 2
        self._held_since |= dict.fromkeys(taken, began)
        for name in self._platforms if missed_since else ():
            self.unheard_since.setdefault(name, missed_since or tx.now)
        if marking:
            self._marked_at, self._thread.input_failed = began, False
        redaction.purge_if_owed(self._engine.database, quiet=quiet)
        return bool(taken or released or tx.events)

    def _wanted(self, trouble: Mapping[str, datetime]) -> set[str]:
        """A platform that is down from here is let go for a while, in case another instance can reach it."""
        now, least_held = time.monotonic(), OUTAGE_AFTER.total_seconds()
        for name, since in trouble.items():
            long_held = name in self._held and now - self._held_since[name] > least_held
            if long_held and self._engine.clock() - since > OUTAGE_AFTER + timedelta(seconds=2 * BEAT):
                self._released_until[name] = now + 2 * BEAT
        return {job for job in self._jobs if now >= self._released_until.get(job, 0)}

    def _mark(self, tx: Transaction) -> datetime | None:
        """Returns when a gap began in which no instance ran, if one has just ended."""
        last = leases.marked(tx.connection, leases.ALIVE)
        leases.mark(tx.connection, leases.ALIVE, tx.now)
        starting = self._marked_at is None
        # While it runs, a gap by the wall clock alone is a jump of that clock.
        stalled = time.monotonic() - (self._marked_at or 0) > OUTAGE_AFTER.total_seconds()
        if last is None or not (starting or stalled):
            return None
        if tx.now - last > OUTAGE_AFTER:
            tx.execute(EndOutage(platform=ITSELF, since=last))
        another_is_running = self._shared and tx.now - last < timedelta(seconds=MARK_EVERY + 2 * BEAT)
        return None if another_is_running else last

    def _note_outages(self, tx: Transaction, ours: set[str], trouble: Mapping[str, datetime]) -> None:
        down, now = tx.county.outages.down, time.monotonic()
        # A job just taken over has not been tried from here, so the lack of trouble shows nothing yet.
        untried = {
            n for n in ours if not self.leads(n) or (self._shared and now - self._held_since[n] < 3 * BEAT)
        }
        no_longer_served = down.keys() - self._platforms.keys()
        for name in sorted(ours | no_longer_served):
            if name in trouble and name not in down and tx.now - trouble[name] >= OUTAGE_AFTER:
                served, cause = tuple(self._platforms), self.trouble(name)
                log.error("%s is down: %s", name.title(), cause, extra={"platform": name})
                tx.execute(BeginOutage(platform=name, since=trouble[name], served=served, cause=cause))
            elif name in down and name not in trouble and name not in untried:
                log.info("The outage of %s is over", name.title(), extra={"platform": name})
                tx.execute(EndOutage(platform=name, since=down[name]))
