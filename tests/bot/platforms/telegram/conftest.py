import asyncio
import functools
import itertools

import httpx
import pytest

from bot.delivery.platform import Outgoing
from bot.platforms.telegram.client import Timing
from bot.platforms.telegram.platform import TelegramPlatform
from handlers.messages.cards import Card
from handlers.messages.inbound import Receipt
from tests.fakes.telegram import FakeTelegram

QUICK = {"poll_gap": 0.02, "first_retry": 0.01, "longest_retry": 0.04}
# Reading the system's certificates for every client would take most of these tests' time.
ssl_context = functools.cache(httpx.create_ssl_context)


class RecordingReceiver:
    def __init__(self):
        self.attempts = []
        self.received = []
        self.moves = []
        self.warned = []
        self.receipt = Receipt("done")
        self.failures = 0
        self.open = asyncio.Event()
        self.open.set()

    async def receive(self, inbound):
        self.attempts.append(inbound)
        await self._commit()
        self.received.append(inbound)
        return self.receipt

    async def chat_moved(self, platform, old_chat, new_chat):
        await self._commit()
        self.moves.append((platform, old_chat, new_chat))

    def warn_unrecorded(self, inbound):
        self.warned.append(inbound)

    async def home(self, platform, user):
        return ()

    async def _commit(self):
        await self.open.wait()
        if self.failures:
            self.failures -= 1
            raise OSError("disk full")


@pytest.fixture(autouse=True)
def loopback_clients(monkeypatch):
    monkeypatch.setattr(
        httpx, "AsyncClient", functools.partial(httpx.AsyncClient, verify=ssl_context(), trust_env=False)
    )


@pytest.fixture
async def telegram():
    async with FakeTelegram() as fake:
        yield fake


@pytest.fixture
def receiver():
    return RecordingReceiver()


@pytest.fixture
async def start(telegram, receiver):
    platforms = []

    async def start(token=None, api_url=None, menu=(("aid", "Any command"),), **timing):
        token = telegram.token if token is None else token
        api_url = telegram.api_url if api_url is None else api_url
        platforms.append(platform := TelegramPlatform(token, api_url, menu, timing=Timing(**QUICK | timing)))
        await platform.start(receiver)
        return platform

    yield start
    for platform in platforms:
        await platform.stop()


@pytest.fixture
async def platform(start, telegram):
    yield await start()
    assert not telegram.mistakes


@pytest.fixture
def pat(telegram):
    return telegram.add_user("Pat Taylor")


@pytest.fixture
def forum(telegram):
    return telegram.add_group("County", forum=True)


@pytest.fixture
def outgoing():
    keys = itertools.count()

    def outgoing(card="Hello", **options):
        return Outgoing(f"key-{next(keys)}", Card(card) if isinstance(card, str) else card, **options)

    return outgoing
