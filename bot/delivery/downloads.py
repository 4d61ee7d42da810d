"""Fetches the photos, files and voice notes that the record is waiting for, one at a time."""

import asyncio
from collections.abc import Callable, Mapping
from datetime import timedelta
from functools import partial

from bot.delivery.platform import Platform, TryLater, Undeliverable
from bot.engine.core import Engine
from bot.engine.thread import EngineThread
from bot.logs import logger
from domain.events.conversation import FileNotSaved, FileSaved
from handlers.messages.inbound import LARGEST_FILE, TOO_LARGE
from storage.db import files
from storage.db.files import PendingFile

log = logger("fetching")

LOOK_EVERY = 5.0
PATIENCE = timedelta(hours=24)


async def keep_files(
    desk: EngineThread, platforms: Mapping[str, Platform], leads: Callable[[str], bool]
) -> None:
    while True:
        desk.files_came.clear()
        try:
            for wanted in await desk.call(partial(_wanted, desk.engine), changes=False):
                if leads(wanted.platform):
                    await _fetch(desk, platforms[wanted.platform], wanted)
        except Exception as error:
            log.error("A file could not be saved", exc_info=error)
        try:
            async with asyncio.timeout(LOOK_EVERY):
                await desk.files_came.wait()
        except TimeoutError:
            continue


async def _fetch(desk: EngineThread, platform: Platform, wanted: PendingFile) -> None:
    outcome: bytes | str
    try:
        outcome = await platform.download(wanted.handle)
        outcome = TOO_LARGE if len(outcome) > LARGEST_FILE else outcome
    except Undeliverable as refusal:
        outcome = str(refusal)
    except TryLater as failure:
        if desk.engine.clock() - wanted.at < PATIENCE:
            return
        outcome = str(failure)
    await desk.call(partial(_record, desk.engine, wanted, outcome))


def _wanted(engine: Engine) -> list[PendingFile]:
    with engine.reading() as work:
        return files.wanted(work.connection)


def _record(engine: Engine, wanted: PendingFile, outcome: bytes | str) -> None:
    incident, ref = wanted.incident, wanted.ref
    with engine.writing() as work:
        if isinstance(outcome, str):
            if files.give_up(work.connection, ref):
                work.ledger.record(FileNotSaved(incident=incident, ref=ref, reason=outcome))
        elif files.keep(work.connection, ref, outcome):
            work.ledger.record(FileSaved(incident=incident, ref=ref, sha256=files.digest(outcome)))
