"""The running bot: the platforms, the engine, the courier and the clock, until it is told to stop."""

import asyncio
import contextlib
import gc
import signal
from collections.abc import AsyncIterator, Awaitable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from aiohttp import web
from sqlalchemy.exc import SQLAlchemyError

from bot.delivery.downloads import keep_files
from bot.delivery.gateway import Gateway
from bot.delivery.input_limits import RateLimit
from bot.delivery.outbox_queue import OutboxQueue
from bot.delivery.platform import Platform, StartError, Unreachable
from bot.delivery.sender import Sender
from bot.delivery.supervisor import Supervisor
from bot.engine.clock_jumps import ClockJumps
from bot.engine.core import Engine
from bot.engine.thread import EngineThread
from bot.logs import logger
from bot.platforms.slack.catch_up import keep_caught_up
from bot.platforms.slack.other_copies import keep_counting
from bot.platforms.slack.platform import SlackPlatform
from bot.platforms.telegram.platform import TelegramPlatform
from bot.platforms.telegram.poller import cancel
from bot.settings import Settings
from bot.web.health import Health
from domain.model.plan import Plan
from handlers.language.lexicon import lexicon_for
from handlers.messages.rooms import Reach
from handlers.subjects.admin.reloading import changes
from handlers.subjects.conversation.readers.help import COMMAND_MENU
from storage.db import snapshots
from storage.db.database import Database, DatabaseError
from storage.plans import PlanError, load_plan

log = logger("service")

FINISH_SECONDS = 5.0
START_SECONDS = 5.0
START_AGAIN = 3.0
_OLD_PLAN_STAYS = "The new plan cannot be used, so the old one stays in force."


def platforms_for(settings: Settings) -> dict[str, Platform]:
    platforms: list[Platform] = []
    app_token, secret = settings.slack_app_token, settings.slack_signing_secret
    if settings.slack_bot_token:
        platforms.append(
            SlackPlatform(
                settings.slack_bot_token.get_secret_value(),
                settings.slack_api_url,
                app_token.get_secret_value(),
                secret.get_secret_value(),
            )
        )
    elif app_token or secret:
        raise StartError("SLACK_BOT_TOKEN is not set. Copy it from the app's OAuth & Permissions page.")
    if settings.telegram_bot_token:
        token = settings.telegram_bot_token.get_secret_value()
        platforms.append(TelegramPlatform(token, settings.telegram_api_url, COMMAND_MENU))
    if not platforms:
        raise StartError("Set SLACK_BOT_TOKEN, TELEGRAM_BOT_TOKEN or both, in the environment or in .env.")
    return {platform.name: platform for platform in platforms}


@dataclass(frozen=True)
class Running:
    desk: EngineThread
    watch: Supervisor
    health: Health


@contextlib.asynccontextmanager
async def serving(
    settings: Settings, platforms: Mapping[str, Platform], engine: Engine, plan: Plan
) -> AsyncIterator[Running]:
    gateway, heartbeat = Gateway(settings.gateways), settings.heartbeat
    engine.reach = replace(engine.reach, by_gateway=gateway.reaches)
    engine.adopt(plan)
    # A large county's takes a second to build, which the first line typed must not wait for.
    lexicon_for(engine.county.plan)
    post = OutboxQueue(engine)
    desk = EngineThread(engine, post, platforms, RateLimit(settings.rate_limit), settings.gateways)
    watch = Supervisor(desk, platforms)
    courier, health = Sender(desk, post, platforms, gateway, watch), Health(desk, watch, platforms)
    # Undone in reverse: stop taking new work, let sends finish, then close the platforms that carry them.
    async with contextlib.AsyncExitStack() as stack:
        stack.callback(desk.close)
        stack.callback(gateway.close)
        stack.push_async_callback(watch.leave)
        for platform in platforms.values():
            stack.push_async_callback(platform.stop)
        # First, so that an outage of ours is on record before any deadline that passed in it is acted on.
        await watch.beat()
        await stack.enter_async_context(_listening(settings, platforms, health))
        starts, down = [], await desk.call(lambda: set(engine.county.outages.down), changes=False)
        for platform in platforms.values():
            starts.append(start := asyncio.create_task(_start(platform, desk)))
            stack.push_async_callback(cancel, start)
            await _first_attempt(start, known_down=platform.name in down and len(platforms) > 1)
        watch.started()
        stack.push_async_callback(courier.finish, FINISH_SECONDS)
        tasks = [courier.run(), desk.keep_time(), desk.keep_cover(), desk.keep_cards(), watch.keep()]
        tasks.append(keep_files(desk, platforms, watch.leads))
        for slack in (p for p in platforms.values() if isinstance(p, SlackPlatform)):
            tasks += [keep_caught_up(desk, watch, slack), keep_counting(desk, slack)]
        tasks += [health.keep_beating(heartbeat)] if heartbeat else []
        tasks += [_retry(p, start, desk) for p, start in zip(platforms.values(), starts, strict=True)]
        group = await stack.enter_async_context(asyncio.TaskGroup())
        for work in tasks:
            stack.callback(group.create_task(work).cancel)
        log.info("Serving %s on %s", plan.name, " and ".join(name.title() for name in platforms))
        yield Running(desk, watch, health)


async def _start(platform: Platform, desk: EngineThread) -> None:
    await platform.start(desk)
    if isinstance(platform, TelegramPlatform):
        desk.engine.reach.links[platform.name] = platform.link
    desk.wake()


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


async def _retry(platform: Platform, first: Awaitable[None], desk: EngineThread) -> None:
    attempt, said = first, ""
    while True:
        try:
            await attempt
        except StartError as error:
            if str(error) != said:
                log.error("%s Still trying.", error, extra={"platform": platform.name})
            said = str(error)
        else:
            return
        await asyncio.sleep(START_AGAIN)
        attempt = _start(platform, desk)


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
        while await hung_up.wait():
            hung_up.clear()
            await _reload(running.desk, settings.plan_folder)


def plan_to_start_with(settings: Settings) -> Plan:
    """A slip in the files must not keep the county off the air after a power cut."""
    try:
        return load_plan(settings.plan_folder)
    except PlanError as error:
        try:
            with (
                contextlib.closing(Database(settings.database_url, create=False)) as database,
                database.reading() as connection,
            ):
                in_force = snapshots.load(connection).plan
        except DatabaseError:
            raise error from None
        if not in_force.name:
            raise
        log.error("%s %s", _OLD_PLAN_STAYS, error)
        return in_force


async def _reload(desk: EngineThread, folder: Path) -> None:
    try:
        old = await desk.call(lambda: desk.engine.county.plan, changes=False)
        new = await asyncio.to_thread(load_plan, folder)
        await desk.call(partial(desk.engine.adopt, new))
        log.info("The plan was reloaded. %s", " ".join(changes(old, new)) or "Nothing has changed.")
    except (PlanError, SQLAlchemyError) as error:
        log.error("%s %s", _OLD_PLAN_STAYS, error)
    except Exception as error:
        # Whatever is in the files, a reload must not end the service.
        log.error(_OLD_PLAN_STAYS, exc_info=error)


@contextlib.asynccontextmanager
async def _listening(
    settings: Settings, platforms: Mapping[str, Platform], health: Health
) -> AsyncIterator[None]:
    routes = [route for p in platforms.values() if isinstance(p, SlackPlatform) for route in p.routes()]
    host, port = settings.address
    app = web.Application()
    app.add_routes([*routes, *health.routes()])
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=FINISH_SECONDS)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, host, port).start()
        except OSError as error:
            problem = f"Cannot listen on {settings.listen}: {error.strerror}. Change TONEOUT_LISTEN."
            if routes or "listen" in settings.model_fields_set:
                raise StartError(problem) from None
            # Nobody asked for this port, so another program's having it must not keep the county off the air.
            log.warning("%s Until then there is no /healthz or /metrics.", problem)
        yield
    finally:
        await runner.cleanup()
