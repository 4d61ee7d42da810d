"""Sends the outbox: one call at a time in each lane, by priority, with retries."""

import asyncio
import time
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from sqlalchemy.exc import OperationalError, SQLAlchemyError

from bot.delivery.gateway import Gateway
from bot.delivery.jobs import SendJob
from bot.delivery.outbox_queue import LaneHead, OutboxQueue
from bot.delivery.pacer import Pacer
from bot.delivery.platform import ChatMoved, Limit, Platform, TryLater, Unavailable, Undeliverable
from bot.delivery.retries import STRIKES, Retries
from bot.delivery.supervisor import Supervisor
from bot.engine.thread import EngineThread, log_unless_outage
from bot.support import metrics
from bot.support.logs import logger
from bot.support.tasks import wait_for_event
from storage.db.outbox import EDIT, ORDINARY, URGENT

log = logger("delivery.courier")

IDLE = 5.0
"""Seconds between polls of the outbox when nothing has changed here: another process may have written."""
SHARED_IDLE = 0.1
REST, LONGEST_REST = 10, 0.05
"""Between polls it sleeps for this many times as long as the last one took, so that inputs come first."""
HEAD_START = 0.005
"""Seconds that offers and safety messages get before the rest are drawn."""
ROOM_TIMEOUT = 60.0
"""Seconds for which an incident's traffic waits for its channel before it goes by direct message."""
LONGEST_EDIT_WAIT = 5.0
RECORD_AGAIN = 0.5
MOST_UPLOADS = 4
"""At once on one platform, so that files cannot take all of its connections."""


class Sender:
    def __init__(
        self,
        thread: EngineThread,
        queue: OutboxQueue,
        platforms: Mapping[str, Platform],
        gateway: Gateway,
        supervisor: Supervisor,
    ) -> None:
        self._thread, self._queue, self._platforms = thread, queue, platforms
        self._gateway, self._supervisor = gateway, supervisor
        self._idle = SHARED_IDLE if thread.engine.database.shared else IDLE
        self._pacer, self._retries = Pacer(), Retries(supervisor.unsendable)
        self._busy: dict[str, asyncio.Task[None]] = {}
        self._sound_checks: set[asyncio.Task[None]] = set()
        self._uploads: set[LaneHead] = set()
        # Not the loop's own pool, in which host names are looked up.
        self._file_thread = ThreadPoolExecutor(1, "files")
        self._edits_since: dict[str, float] = {}
        self._wake = thread.subscribe()

    async def run(self) -> None:
        while True:
            self._wake.clear()
            # A lane that falls free during the query may still show the row that it has just sent.
            busy, began = set(self._busy), time.monotonic()
            try:
                heads = await self._thread.call(self._queue.heads, changes=False)
            except SQLAlchemyError as error:
                log_unless_outage(error)
                heads = []
                await asyncio.sleep(RECORD_AGAIN)
            else:
                self._retries.forget_all_but(heads)
            rest = min(LONGEST_REST, REST * (time.monotonic() - began))
            heads = [head for head in heads if self._supervisor.leads(head.platform)]
            waits = await self._start_all(
                [head for head in self._by_priority(heads) if head.lane not in busy]
            )
            await asyncio.sleep(rest)
            await wait_for_event(self._wake, min([self._idle, *filter(None, waits)]) - rest)

    async def finish(self, seconds: float) -> None:
        """Lets calls in flight be recorded, so that a clean stop sends nothing twice."""
        if tasks := [*self._busy.values(), *self._sound_checks]:
            _, unfinished = await asyncio.wait(tasks, timeout=seconds)
            for task in unfinished:
                task.cancel()
            await asyncio.gather(*unfinished, return_exceptions=True)
        self._file_thread.shutdown(wait=False, cancel_futures=True)

    def _by_priority(self, heads: list[LaneHead]) -> list[LaneHead]:
        """Edits yield to messages, but not for so long that steady talk leaves a board stale."""
        now = time.monotonic()
        self._edits_since = {h.lane: self._edits_since.get(h.lane, now) for h in heads if h.priority == EDIT}
        overdue = {lane for lane, since in self._edits_since.items() if now - since > LONGEST_EDIT_WAIT}
        return sorted(heads, key=lambda head: ORDINARY - 0.5 if head.lane in overdue else head.priority)

    async def _start_all(self, heads: list[LaneHead]) -> list[float]:
        urgent = [head for head in heads if head.priority <= URGENT]
        waits = [self._start(head) for head in urgent]
        if not all(waits):
            await asyncio.sleep(HEAD_START)
        return waits + [self._start(head) for head in heads if head.priority > URGENT]

    def _start(self, head: LaneHead) -> float:
        """Returns how long this lane must still wait."""
        now = time.monotonic()
        platform = self._platforms.get(head.platform)
        limits = [*platform.limits(head.operation, head.chat)] if platform else []
        if head.operation == "edit":
            # Merges a burst of changes, which would otherwise spend a minute's allowance at once.
            limits.append(Limit(head.lane, 2, 1))
        if (
            head.operation == "upload"
            and sum(h.platform == head.platform for h in self._uploads) >= MOST_UPLOADS
        ):
            return self._idle  # the end of one wakes the loop
        wait = max(
            self._pacer.wait(limits, now, urgent=head.priority <= URGENT), self._retries.wait(head, now)
        )
        if wait <= 0:
            self._pacer.take(limits, now)
            if head.operation == "upload":
                self._uploads.add(head)
            self._edits_since.pop(head.lane, None)
            self._busy[head.lane] = asyncio.create_task(self._deliver(head, limits, now))
        return max(wait, 0)

    async def _deliver(self, head: LaneHead, limits: list[Limit], began: float) -> None:
        try:
            if job := await self._thread.call(partial(self._queue.prepare, head.id), changes=False):
                await self._attempt(head, job)
        except Exception as error:
            log.error("Message %s could not be handled", head.id, exc_info=error)
            backoff = self._retries.failed(head, error)
            if backoff.failures >= STRIKES and not isinstance(error, SQLAlchemyError):
                await self._thread.call(partial(self._queue.abandon, head.id))
        finally:
            self._pacer.answered(limits, began, time.monotonic())
            del self._busy[head.lane]
            self._uploads.discard(head)
            self._wake.set()

    async def _attempt(self, head: LaneHead, job: SendJob) -> None:
        queue, record, result = self._queue, self._record, "sent"
        try:
            await self._send(job)
        except ChatMoved as moved:
            result = "retried"
            await record(partial(self._thread.engine.chat_moved, job.address.chat, moved.new_chat))
        except Undeliverable as refusal:
            result = "refused"
            log.warning(
                "%s refused to %s: %s", head.platform.title(), job.operation.replace("_", " "), refusal
            )
            await record(partial(queue.failed, job, str(refusal), chat_gone=refusal.chat_gone))
        except TryLater as failure:
            result = "retried" if failure.after is None else "rate_limited"
            backoff = self._retries.failed(head, failure)
            waited = (self._thread.engine.clock() - job.row.queued_at).total_seconds() + (failure.after or 0)
            hopeless = backoff.strikes >= STRIKES or (job.operation == "open_room" and waited > ROOM_TIMEOUT)
            if hopeless and not isinstance(failure, Unavailable):
                await record(partial(queue.failed, job, str(failure)))
            elif failure.maybe_done and not job.row.tried:
                await record(partial(queue.maybe_sent, job))
            log.warning("%s: %s", head.platform.title(), failure, extra={"platform": head.platform})
        else:
            self._retries.succeeded(head)
            # Afterwards and apart, so that no message waits for the answer.
            for user, name in job.must_sound.items():
                self._sound_checks.add(task := asyncio.create_task(self._check_sounded(job, user, name)))
                task.add_done_callback(self._sound_checks.discard)
        metrics.SENDS.labels(head.platform, result).inc()

    async def _check_sounded(self, job: SendJob, user: str, name: str) -> None:
        try:
            if await self._platforms[job.row.platform].is_silenced(user):
                await self._record(partial(self._queue.silenced, job, name))
        except Exception as error:
            log.error("Do Not Disturb could not be acted on for message %s", job.row.id, exc_info=error)

    async def _record(self, outcome: Callable[[], None]) -> None:
        """Waits for the database, because forgetting that a message went would send it again and again."""
        while True:
            try:
                return await self._thread.call(outcome)
            except OperationalError:
                await asyncio.sleep(RECORD_AGAIN)

    async def _send(self, job: SendJob) -> None:
        queue, record, address, message, ref = self._queue, self._record, job.address, job.message, ""
        if job.person:
            await self._gateway.send(job.person, message)
            await record(partial(queue.sent, job))
            return
        platform = self._platforms[job.row.platform]
        if job.operation == "open_room":
            room = await platform.open_room(
                job.row.incident or 0, job.name, address.chat, again=job.row.tried
            )
            await record(partial(queue.room_opened, job, room))
            return
        if not address.chat:
            raise Undeliverable("the incident has no channel here", chat_gone=True)
        if job.operation == "invite":
            missed = await platform.invite(address, list(job.users)) if job.users else {}
            await record(partial(queue.invited, job, dict(missed)))
            return
        if job.operation == "pin":
            await platform.pin(address, job.ref)
        elif job.operation == "remove":
            await platform.remove(address.chat, job.bound)
        elif job.operation == "edit":
            ref = await platform.edit(address, job.ref, message)
        elif job.row.tried and (found := await _find(platform, job)):
            await record(partial(queue.sent, job, found, found=True))
            return
        elif job.operation == "upload":
            content = await asyncio.get_running_loop().run_in_executor(self._file_thread, job.make)
            await platform.upload(address, message, job.name, content)
        else:
            ref = await platform.send(address, message)
        await record(partial(queue.sent, job, ref))


async def _find(platform: Platform, job: SendJob) -> str | None:
    try:
        return await platform.find(job.address, job.message)
    except TryLater:
        # An offer that comes twice does less harm than one that waits for the history to be read.
        if job.row.priority <= URGENT:
            return None
        raise
