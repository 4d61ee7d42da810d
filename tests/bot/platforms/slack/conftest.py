import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer

from bot.platforms.slack.platform import SlackPlatform
from handlers.messages.cards import Card
from handlers.messages.inbound import Receipt
from tests.fakes.slack import FakeSlack


class RecordingReceiver:
    def __init__(self):
        self.received = []
        self.receipt = Receipt("done")
        self.cards = [Card("No open incidents")]
        self.commit = None
        """Awaited before an input is recorded, so that a test can hold it or make it fail."""

    async def receive(self, inbound):
        if self.commit:
            await self.commit()
        self.received.append(inbound)
        return self.receipt

    async def home(self, platform, user):
        return self.cards


@pytest.fixture
def receiver():
    return RecordingReceiver()


@pytest.fixture
async def slack():
    async with FakeSlack() as fake:
        yield fake


@pytest.fixture
def chief(slack):
    return slack.add_user("chief")


@pytest.fixture
def room(slack, chief):
    return slack.add_channel("inc-1-cr-200", private=True, members=[chief])


@pytest.fixture
async def socket_bot(slack, receiver):
    platform = SlackPlatform(slack.bot_token, slack.api_url, app_token=slack.app_token)
    await platform.start(receiver)
    await slack.connected()
    yield platform
    await platform.stop()


@pytest.fixture
async def http_bot(slack, receiver):
    platform = SlackPlatform(slack.bot_token, slack.api_url, signing_secret=slack.signing_secret)
    await platform.start(receiver)
    app = web.Application()
    app.add_routes(platform.routes())
    async with TestServer(app, host="127.0.0.1") as server:
        slack.deliver_to(str(server.make_url("/slack/events")))
        yield platform
        await slack.link.close()
    await platform.stop()


@pytest.fixture(params=["socket_bot", "http_bot"])
def bot(request, slack):
    """The adapter on each transport, in a test where Slack should refuse nothing."""
    yield request.getfixturevalue(request.param)
    assert slack.refusals == []
