"""The whole bot, with the real SDKs, against the fakes on loopback."""

import asyncio
import contextlib
import os
import shutil
import sys
from datetime import timedelta

import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer

from bot.delivery.platform import Limit
from bot.engine.core import Engine, utc_now
from bot.service.runner import serving
from bot.service.startup import platforms_for
from bot.support.settings import Settings
from domain.events.ordering import OffersDelivered
from handlers.messages.rooms import Reach
from storage.db import journal
from storage.db.database import Database
from storage.plans import EXAMPLE
from tests.fakes.slack import FakeSlack, NoAck
from tests.fakes.telegram import FakeTelegram
from tests.playing import example_plan


class Live:
    """`on_slack` and `on_telegram` hold the example county's people by name."""

    NoAck = NoAck

    def __init__(self, slack, telegram, folder):
        self.slack, self.telegram, self.plan = slack, telegram, example_plan()
        self.folder = shutil.copytree(EXAMPLE, folder / "example")
        self.on_slack, self.on_telegram = {}, {}
        for person in self.plan.people:
            if user := person.accounts.get("slack"):
                self.on_slack[person.name] = slack.add_user(person.name, user)
            if user := person.accounts.get("telegram"):
                self.on_telegram[person.name] = telegram.add_user(person.name, user)
        self.env = slack.env | {
            "TELEGRAM_BOT_TOKEN": telegram.token,
            "TELEGRAM_API_URL": telegram.api_url,
            "TONEOUT_DATABASE_URL": f"sqlite:///{folder}/toneout.db",
            "TONEOUT_PLAN": str(self.folder),
            "TONEOUT_LISTEN": "127.0.0.1:0",
        }
        self.ahead = timedelta()
        self.faults = []
        self._running = contextlib.AsyncExitStack()

    async def start(self, *, paced=False, jumps=None):
        """Unless `paced`, the platforms' limits are a hundred times shorter, so that a test need not wait."""
        settings = Settings.model_validate(self.env)
        platforms = self.platforms = platforms_for(settings)
        for platform in () if paced else platforms.values():
            platform.limits = _quickened(platform.limits)
        database = self._running.enter_context(contextlib.closing(Database(settings.database_url)))
        engine = Engine(
            database,
            Reach(tuple(platforms)),
            lambda: utc_now() + self.ahead,
            self.faults.append,
            self.folder,
            jumps,
        )
        sockets = self.slack.link.sockets_opened
        self.bot = await self._running.enter_async_context(serving(settings, platforms, engine, self.plan))
        self.thread = self.bot.thread
        if "slack" in platforms and not platforms["slack"].trouble:
            await self.slack.connected(sockets + 1)

    async def stop(self):
        await self._running.aclose()

    async def wait(self, **span):
        await self.bot.supervisor.beat()
        self.ahead += timedelta(**span)
        await self.bot.supervisor.beat()
        await self.thread.call(self.thread.engine.tick)

    def edit(self, file, old, new):
        text = (self.folder / file).read_text()
        assert old in text
        (self.folder / file).write_text(text.replace(old, new))

    def give_phones(self, phones):
        """Before the start. The example's own numbers have no area code."""
        people = (p.model_copy(update={"phone": phones.get(p.name, p.phone)}) for p in self.plan.people)
        self.plan = self.plan.model_copy(update={"people": tuple(people)})

    async def state(self):
        return await self.thread.call(lambda: self.thread.engine.county)

    async def read(self, query):
        def reading():
            with self.thread.engine.reading() as tx:
                return query(tx.connection)

        return await self.thread.call(reading, changes=False)

    async def recorded(self, kind, count=1):
        """The journal's events of that kind, once there are that many."""
        async with asyncio.timeout(20):
            while True:
                events = await self.read(
                    lambda db: [e.event for e in journal.entries(db) if type(e.event) is kind]
                )
                if len(events) >= count:
                    return events
                await asyncio.sleep(0.02)

    async def delivered(self):
        await self.recorded(OffersDelivered)

    async def activate(self):
        """As `ic` on Slack. Returns the channel."""
        await self.slack.command(self.on_slack["ic"], "activate CR 200, 40 acres, staging High school")
        return await self.slack.wait_for_channel("inc-1", member=self.on_slack["ic"])


def _quickened(limits):
    return lambda *call: [Limit(each.key, each.count, each.seconds / 100) for each in limits(*call)]


@pytest.fixture
async def fakes(tmp_path, postgres_url):
    async with FakeSlack() as slack, FakeTelegram() as telegram:
        live = Live(slack, telegram, tmp_path)
        if postgres_url:
            live.env["TONEOUT_DATABASE_URL"] = postgres_url()
        try:
            yield live
        finally:
            await live.stop()
        assert live.faults == []
        assert telegram.mistakes == []


@pytest.fixture
async def hook():
    """A web server that keeps what it is sent, as (path, body)."""
    got = []

    async def take(request):
        got.append((request.path, await request.text()))
        return web.Response(status=500 if "broken" in request.path else 200)

    app = web.Application()
    app.router.add_route("*", "/{path:.*}", take)
    async with TestServer(app, host="127.0.0.1") as server:
        server.got = got
        yield server


@pytest.fixture
async def live(fakes):
    await fakes.start()
    return fakes


@pytest.fixture
async def toneout(fakes, tmp_path):
    """Starts the command as a process of its own, with the fakes as its settings."""
    started = []

    async def start(*arguments, **changes):
        env = {"PATH": os.environ["PATH"], **fakes.env, **changes}
        pipe = asyncio.subprocess.PIPE
        command = (sys.executable, "-m", "bot", *arguments)
        started.append(
            await asyncio.create_subprocess_exec(*command, env=env, cwd=tmp_path, stdout=pipe, stderr=pipe)
        )
        return started[-1]

    yield start
    for process in started:
        if process.returncode is None:
            process.kill()
        await process.communicate()
