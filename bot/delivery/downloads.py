"""Fetches the photos, files and voice notes that the record is waiting for, one at a time."""

import asyncio
from collections.abc import Callable, Mapping
from datetime import timedelta
from functools import partial

from bot.delivery.platform import Platform, TryLater, Undeliverable
from bot.engine.core import Engine
from bot.engine.thread import EngineThread
from bot.support.logs import logger
from bot.support.tasks import wait_for_event
from domain.events.conversation import FileNotSaved, FileSaved
from handlers.messages.inbound import LARGEST_FILE, TOO_LARGE
from storage.db import files
from storage.db.files import PendingFile

log = logger("fetching")

POLL_EVERY = 5.0
GIVE_UP_AFTER = timedelta(hours=24)


async def run_downloads(
    thread: EngineThread,
    files_came: asyncio.Event,
    platforms: Mapping[str, Platform],
    leads: Callable[[str], bool],
) -> None:
    while True:
        files_came.clear()
        try:
            for file in await thread.call(partial(_pending, thread.engine), changes=False):
                if leads(file.platform):
                    await _fetch(thread, platforms[file.platform], file)
        except Exception as error:
            log.error("A file could not be saved", exc_info=error)
        await wait_for_event(files_came, POLL_EVERY)


async def _fetch(thread: EngineThread, platform: Platform, file: PendingFile) -> None:
    outcome: bytes | str
    try:
        outcome = await platform.download(file.handle)
        outcome = TOO_LARGE if len(outcome) > LARGEST_FILE else outcome
    except Undeliverable as refusal:
        outcome = str(refusal)
    except TryLater as failure:
        if thread.engine.clock() - file.at < GIVE_UP_AFTER:
            return
        outcome = str(failure)
    await thread.call(partial(_record, thread.engine, file, outcome))


def _pending(engine: Engine) -> list[PendingFile]:
    with engine.reading() as tx:
        return files.pending(tx.connection)


def _record(engine: Engine, file: PendingFile, outcome: bytes | str) -> None:
    incident, ref = file.incident, file.ref
    with engine.writing() as tx:
        if isinstance(outcome, str):
            if files.give_up(tx.connection, ref):
                tx.observe(FileNotSaved(incident=incident, ref=ref, reason=outcome))
        elif files.save(tx.connection, ref, outcome):
            tx.observe(FileSaved(incident=incident, ref=ref, sha256=files.digest(outcome)))
