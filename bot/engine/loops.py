"""Does the engine's work between inputs: acts on deadlines, solves move-ups and redraws stale cards."""

import asyncio
from contextlib import suppress
from functools import partial

from sqlalchemy.exc import SQLAlchemyError

from bot.engine.thread import EngineThread, log, log_unless_outage
from bot.support.tasks import wait_for_event
from domain.coverage import move_ups

LONGEST_SLEEP = 1.0
"""Seconds. Deadlines are by the wall clock, which can jump while the loop's own clock does not."""
SETTLE = 0.1
"""Seconds for which changes gather before these loops look at them, so that offers go out first."""


async def run_deadlines(thread: EngineThread) -> None:
    engine, changed = thread.engine, thread.subscribe()
    while True:
        changed.clear()
        sleep = LONGEST_SLEEP
        try:
            due = await thread.call(engine.next_deadline, changes=False)
            if due and (sleep := min(sleep, (due - engine.clock()).total_seconds())) <= 0:
                await thread.call(engine.tick)
        except SQLAlchemyError as error:
            log_unless_outage(error)
            await asyncio.sleep(LONGEST_SLEEP)
        except Exception as error:
            log.error("A deadline could not be acted on", exc_info=error)
            await asyncio.sleep(LONGEST_SLEEP)
        else:
            # Worked out again soon after a change, or the next input would have to do that first.
            with suppress(TimeoutError):
                async with asyncio.timeout(sleep):
                    await changed.wait()
                    await asyncio.sleep(SETTLE)


async def run_move_ups(thread: EngineThread) -> None:
    engine, changed = thread.engine, thread.subscribe()
    while True:
        changed.clear()
        try:
            if problems := await thread.call(engine.coverage_to_solve, changes=False):
                solutions = await asyncio.to_thread(move_ups.solve_all, problems)
                await thread.call(partial(engine.coverage_solved, problems, solutions))
        except Exception as error:
            log.error("Move-ups could not be worked out", exc_info=error)
            await asyncio.sleep(LONGEST_SLEEP)
        else:
            await changed.wait()
            await asyncio.sleep(SETTLE)


async def run_redraws(thread: EngineThread) -> None:
    changed = thread.subscribe()
    while True:
        changed.clear()
        try:
            if await thread.call(thread.engine.redraw_cards, changes=False):
                thread.wake()
        except SQLAlchemyError as error:
            log_unless_outage(error)
        # Another instance's changes wake nobody here.
        await wait_for_event(changed, LONGEST_SLEEP)
        await asyncio.sleep(SETTLE)
