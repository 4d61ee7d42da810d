"""Sends the outbox: one call at a time in each chat, the most pressing first, retried until it lands."""

import asyncio
import contextlib
import logging
import time
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from sqlalchemy.exc import SQLAlchemyError

from bot.delivery.pacing import Pacer
from bot.delivery.post import Job, Next, Post
from bot.desk import Desk
from bot.platform import ChatMoved, Limit, Platform, TryLater, Undeliverable
from storage.outbox import EDIT, ORDINARY

log = logging.getLogger(__name__)

IDLE = 5.0
"""Seconds between looks at the outbox when nothing says to look: another process may have written."""
LONGEST_BACKOFF = 15.0
ROOM_PATIENCE = 60.0
"""Seconds for which an incident's traffic waits for its channel before it goes by direct message."""
EDIT_PATIENCE = 5.0
STRIKES = 5


@dataclass
class _Trouble:
    row: int
    not_before: float = 0.0
    failures: int = 0
    strikes: int = 0
    """Failures while other messages were getting through, which point at this one and not the platform."""
    failed_at: float = 0.0


class Courier:
    def __init__(self, desk: Desk, post: Post, platforms: Mapping[str, Platform]) -> None:
        self._desk, self._post, self._platforms = desk, post, platforms
        self._pacer = Pacer()
        self._busy: dict[str, asyncio.Task[None]] = {}
        self._trouble: dict[str, _Trouble] = {}
        self._last_success: dict[str, float] = {}
        self._edits_since: dict[str, float] = {}
        self._wake = desk.watch()

    async def run(self) -> None:
        while True:
            self._wake.clear()
            # A lane that falls free during the query may still show the row that it has just sent.
            busy = set(self._busy)
            try:
                heads = await self._desk.call(self._post.heads, changes=False)
            except SQLAlchemyError as error:
                log.error("The outbox cannot be read: %s", error)
                heads = []
            waits = [self._start(head) for head in self._in_turn(heads) if head.lane not in busy]
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(min([IDLE, *filter(None, waits)])):
                    await self._wake.wait()

    async def finish(self, seconds: float) -> None:
        """Lets calls in flight be recorded, so that a clean stop sends nothing twice."""
        if tasks := list(self._busy.values()):
            _, unfinished = await asyncio.wait(tasks, timeout=seconds)
            for task in unfinished:
                task.cancel()
            await asyncio.gather(*unfinished, return_exceptions=True)

    def _in_turn(self, heads: list[Next]) -> list[Next]:
        """Edits yield to messages, but not for so long that steady talk leaves a board stale."""
        now = time.monotonic()
        self._edits_since = {h.lane: self._edits_since.get(h.lane, now) for h in heads if h.priority == EDIT}
        overdue = {lane for lane, since in self._edits_since.items() if now - since > EDIT_PATIENCE}
        return sorted(heads, key=lambda head: ORDINARY - 0.5 if head.lane in overdue else head.priority)

    def _start(self, head: Next) -> float:
        """Returns how long this lane must still wait."""
        now = time.monotonic()
        limits = [*self._platforms[head.platform].limits(head.operation, head.chat)]
        if head.operation == "edit":
            # Merges a burst of changes, which would otherwise spend a minute's allowance at once.
            limits.append(Limit(head.lane, 2, 1))
        trouble = self._trouble.get(head.lane)
        wait = max(self._pacer.wait(limits, now), trouble.not_before - now if trouble else 0)
        if wait <= 0:
            self._pacer.take(limits, now)
            self._edits_since.pop(head.lane, None)
            self._busy[head.lane] = asyncio.create_task(self._carry(head))
        return max(wait, 0)

    async def _carry(self, head: Next) -> None:
        try:
            if job := await self._desk.call(partial(self._post.prepare, head.id), changes=False):
                await self._attempt(head, job)
        except Exception as error:
            log.error("Message %s could not be handled", head.id, exc_info=error)
            trouble = self._back_off(head, None)
            if trouble.failures >= STRIKES and not isinstance(error, SQLAlchemyError):
                await self._desk.call(partial(self._post.abandon, head.id))
        finally:
            del self._busy[head.lane]
            self._wake.set()

    async def _attempt(self, head: Next, job: Job) -> None:
        post, call = self._post, self._desk.call
        try:
            await self._send(job)
        except ChatMoved as moved:
            await call(partial(post.chat_moved, job.address.chat, moved.new_chat))
        except Undeliverable as refusal:
            log.warning(
                "%s refused to %s: %s", head.platform.title(), job.operation.replace("_", " "), refusal
            )
            await call(partial(post.failed, job, str(refusal), chat_gone=refusal.chat_gone))
        except TryLater as failure:
            trouble = self._back_off(head, failure.after)
            waited = (self._desk.engine.clock() - job.row.queued_at).total_seconds() + (failure.after or 0)
            if trouble.strikes >= STRIKES or (job.operation == "open_room" and waited > ROOM_PATIENCE):
                await call(partial(post.failed, job, str(failure)))
            elif failure.maybe_done and not job.row.tried:
                await call(partial(post.in_doubt, job))
            log.warning("%s: %s", head.platform.title(), failure)
        else:
            self._trouble.pop(head.lane, None)
            self._last_success[head.platform] = time.monotonic()

    def _back_off(self, head: Next, asked: float | None) -> _Trouble:
        trouble, now = self._trouble.get(head.lane), time.monotonic()
        if trouble is None or trouble.row != head.id:
            trouble = self._trouble[head.lane] = _Trouble(head.id, failed_at=now)
        if asked is None:
            trouble.failures += 1
            trouble.strikes += self._last_success.get(head.platform, 0) > trouble.failed_at
        trouble.failed_at = now
        backoff = min(LONGEST_BACKOFF, 0.25 * 2 ** min(trouble.failures, 10))
        trouble.not_before = now + (backoff if asked is None else asked)
        return trouble

    async def _send(self, job: Job) -> None:
        platform, post, call = self._platforms[job.row.platform], self._post, self._desk.call
        address, message, ref = job.address, job.message, ""
        if job.operation == "open_room":
            room = await platform.open_room(
                job.row.incident or 0, job.name, address.chat, again=job.row.tried
            )
            await call(partial(post.room_opened, job, room))
            return
        if not address.chat:
            raise Undeliverable("the incident has no channel here", chat_gone=True)
        if job.operation == "invite":
            missed = await platform.invite(address, list(job.users)) if job.users else {}
            await call(partial(post.invited, job, dict(missed)))
            return
        if job.operation == "pin":
            await platform.pin(address, job.ref)
        elif job.operation == "edit":
            ref = await platform.edit(address, job.ref, message)
        elif job.row.tried and (found := await platform.find(address, message)):
            await call(partial(post.sent, job, found, found=True))
            return
        elif job.operation == "upload":
            await platform.upload(address, message, job.name, await asyncio.to_thread(job.make))
        else:
            ref = await platform.send(address, message)
        await call(partial(post.sent, job, ref))
