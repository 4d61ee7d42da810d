"""Builds the running bot from its parts, starts them in order, and stops them."""

import asyncio
import contextlib
import gc
import signal
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from sqlalchemy.exc import SQLAlchemyError

from bot.delivery.downloads import run_downloads
from bot.delivery.gateway import Gateway
from bot.delivery.input_limits import RateLimit
from bot.delivery.outbox_queue import OutboxQueue
from bot.delivery.platform import Platform, StartError, Unreachable
from bot.delivery.receiver import EngineReceiver
from bot.delivery.sender import Sender
from bot.delivery.supervisor import Supervisor
from bot.engine import loops
from bot.engine.clock_jumps import ClockJumps
from bot.engine.core import Engine
from bot.engine.plan_files import OLD_PLAN_STAYS, index_plan
from bot.engine.thread import EngineThread
from bot.platforms.slack.catch_up import run_catch_up
from bot.platforms.slack.other_copies import run_connection_checks
from bot.platforms.slack.platform import SlackPlatform
from bot.platforms.telegram.platform import TelegramPlatform
from bot.support.logs import logger
from bot.support.plans import load_plan
from bot.support.settings import Settings
from bot.support.tasks import cancel
from bot.web.health import Health
from bot.web.server import listening
from domain.model.plan import Plan
from handlers.language.lexicon import lexicon_for
from handlers.messages.rooms import Reach
from handlers.subjects.admin.cards import plan_changes
from storage.db.database import Database
from storage.plans import PlanError

log = logger("service")

FINISH_SECONDS = 5.0
START_SECONDS = 5.0
START_AGAIN = 3.0


@dataclass(frozen=True)
class Running:
    thread: EngineThread
    receiver: EngineReceiver
    supervisor: Supervisor
    health: Health


@contextlib.asynccontextmanager
async def serving(
    settings: Settings, platforms: Mapping[str, Platform], engine: Engine, plan: Plan
) -> AsyncIterator[Running]:
    gateway, heartbeat = Gateway(settings.gateways), settings.heartbeat
    engine.reach = replace(engine.reach, by_gateway=gateway.reaches)
    engine.adopt(plan)
    # A large county's lexicon takes a second to build, which the first line typed must not wait for.
    lexicon_for(engine.county.plan)
    thread = EngineThread(engine)
    receiver = EngineReceiver(thread, platforms, RateLimit(settings.rate_limit), settings.gateways)
    supervisor = Supervisor(thread, platforms)
    sender = Sender(thread, OutboxQueue(engine), platforms, gateway, supervisor)
    health = Health(thread, supervisor, platforms)
    slack = next((p for p in platforms.values() if isinstance(p, SlackPlatform)), None)

    async def start(platform: Platform) -> None:
        await platform.start(receiver)
        if isinstance(platform, TelegramPlatform):
            engine.reach.links[platform.name] = platform.link
        thread.wake()

    # Undone in reverse: stop taking new work, let sends finish, then close the platforms that carry them.
    async with contextlib.AsyncExitStack() as stack:
        stack.callback(thread.close)
        stack.push_async_callback(receiver.close)
        stack.callback(gateway.close)
        stack.push_async_callback(supervisor.leave)
        for platform in platforms.values():
            stack.push_async_callback(platform.stop)
        # First, so that an outage of ours is on record before any deadline that passed in it is acted on.
        await supervisor.beat()
        await stack.enter_async_context(listening(settings, slack.routes() if slack else (), health.routes()))
        attempts, down = {}, await thread.call(lambda: set(engine.county.outages.down), changes=False)
        for name, platform in platforms.items():
            attempts[name] = asyncio.create_task(start(platform))
            stack.push_async_callback(cancel, attempts[name])
            await _first_attempt(attempts[name], known_down=name in down and len(platforms) > 1)
        supervisor.started()
        stack.push_async_callback(sender.finish, FINISH_SECONDS)
        tasks = [
            sender.run(),
            loops.run_deadlines(thread),
            loops.run_move_ups(thread),
            loops.run_redraws(thread),
            supervisor.run(),
            run_downloads(thread, receiver.files_came, platforms, supervisor.leads),
            *(_retry(name, attempts[name], partial(start, p)) for name, p in platforms.items()),
        ]
        tasks += (
            [run_catch_up(thread, supervisor, slack), run_connection_checks(thread, slack)] if slack else []
        )
        tasks += [health.run_heartbeat(heartbeat)] if heartbeat else []
        group = await stack.enter_async_context(asyncio.TaskGroup())
        for task in tasks:
            stack.callback(group.create_task(task).cancel)
        log.info("Serving %s on %s", plan.name, " and ".join(name.title() for name in platforms))
        yield Running(thread, receiver, supervisor, health)


async def _first_attempt(start: asyncio.Task[None], *, known_down: bool) -> None:
    """A wrong setting ends the program. A platform that is down or slow is left to carry on trying.

    So is one that was down already: a restart after its token was revoked must not stop the other too.
    """
    await asyncio.wait([start], timeout=START_SECONDS)
    if (
        start.done()
        and (error := start.exception())
        and not isinstance(error, StartError if known_down else Unreachable)
    ):
        raise error


async def _retry(platform: str, first: Awaitable[None], again: Callable[[], Awaitable[None]]) -> None:
    attempt, said = first, ""
    while True:
        try:
            await attempt
        except StartError as error:
            if str(error) != said:
                log.error("%s Still trying.", error, extra={"platform": platform})
            said = str(error)
        else:
            return
        await asyncio.sleep(START_AGAIN)
        attempt = again()


async def serve(
    settings: Settings, platforms: Mapping[str, Platform], database: Database, plan: Plan
) -> None:
    """Until it is cancelled."""
    # Before the platforms start, which takes seconds, so that a reload asked for meanwhile is not lost.
    hung_up = asyncio.Event()
    if hasattr(signal, "SIGHUP"):
        asyncio.get_running_loop().add_signal_handler(signal.SIGHUP, hung_up.set)
    jumps = ClockJumps(lambda: database.now().timestamp())
    engine = Engine(
        database, Reach(tuple(platforms)), database.now, plan_folder=settings.plan_folder, jumps=jumps
    )
    async with serving(settings, platforms, engine, plan) as running:
        # Nearly all that exists by now lasts for good, and collecting it would stall an acknowledgement.
        gc.freeze()
        gc.set_threshold(700)  # Raised for the start. From here on, short pauses matter more than few.
        while await hung_up.wait():
            hung_up.clear()
            await _reload(running.thread, settings.plan_folder)


async def _reload(thread: EngineThread, folder: Path) -> None:
    try:
        old = await thread.call(lambda: thread.engine.county.plan, changes=False)
        new = await asyncio.to_thread(lambda: index_plan(load_plan(folder), old))
        await thread.call(partial(thread.engine.adopt, new))
        log.info("The plan was reloaded. %s", " ".join(plan_changes(old, new)) or "Nothing has changed.")
    except (PlanError, SQLAlchemyError) as error:
        log.error("%s %s", OLD_PLAN_STAYS, error)
    except Exception as error:
        # Whatever is in the files, a reload must not end the service.
        log.error(OLD_PLAN_STAYS, exc_info=error)
