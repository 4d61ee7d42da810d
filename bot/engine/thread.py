"""Runs the engine on a thread of its own, one call at a time, for callers on the event loop."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from sqlalchemy.exc import OperationalError, SQLAlchemyError

from bot.engine.core import Engine
from bot.support.logs import logger

log = logger("desk")
T = TypeVar("T")


class EngineThread:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self._executor = ThreadPoolExecutor(1, "engine")
        self._subscribers: list[asyncio.Event] = []
        self.input_failed = False
        """The latest input could not be committed."""

    def close(self) -> None:
        self._executor.shutdown()

    def subscribe(self) -> asyncio.Event:
        """Returns an event that is set after each change."""
        self._subscribers.append(asyncio.Event())
        return self._subscribers[-1]

    def wake(self, _: object = None) -> None:
        for subscriber in self._subscribers:
            subscriber.set()

    async def call(self, work: Callable[[], T], *, changes: bool = True) -> T:
        future = asyncio.get_running_loop().run_in_executor(self._executor, work)
        if changes:
            future.add_done_callback(self.wake)
        # Once begun it will commit, even if whoever asked has gone.
        return await asyncio.shield(future)


def log_unless_outage(error: SQLAlchemyError) -> None:
    """The supervisor reports a lost database, but knows nothing of one statement that fails."""
    if not isinstance(error, OperationalError):
        log.error("The database refused a statement", exc_info=error)
