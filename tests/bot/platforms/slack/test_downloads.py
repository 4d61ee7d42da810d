import pytest
from aiohttp import web
from aiohttp.test_utils import RawTestServer

from bot.delivery.platform import Undeliverable


@pytest.fixture
async def handle(socket_bot, slack, receiver, chief, room):
    await slack.share(chief, room, "plan.html", b"<p>Plan")
    return receiver.received[0].files[0].handle


async def test_a_file_from_another_workspace_is_looked_up_after_the_ack(socket_bot, slack, receiver):
    neighbour = slack.add_user("neighbour", team="T0NEXTDOOR")
    await slack.share(neighbour, slack.add_channel("shared"), "flank.jpg", b"photo")
    assert not slack.called("files.info")
    assert await socket_bot.download(receiver.received[0].files[0].handle) == b"photo"


async def test_a_redirect_within_slack_is_followed(socket_bot, slack, handle):
    slack.file_redirects = [f"{handle}?origin=1"]
    assert await socket_bot.download(handle) == b"<p>Plan"


async def test_a_redirect_out_of_slack_is_not(socket_bot, slack, handle):
    asked = []

    async def answer(request):
        asked.append(request)
        return web.Response()

    async with RawTestServer(answer, host="127.0.0.1") as elsewhere:
        slack.file_redirects = [str(elsewhere.make_url("/"))]
        with pytest.raises(Undeliverable, match="outside Slack"):
            await socket_bot.download(handle)
    assert asked == []


async def test_endless_redirects_are_given_up(socket_bot, slack, handle):
    slack.file_redirects = [handle] * 20
    with pytest.raises(Undeliverable):
        await socket_bot.download(handle)


async def test_the_sign_in_page_is_not_taken_for_the_file(socket_bot, slack, handle):
    slack.methods.scopes.remove("files:read")
    for url in (handle, f"{slack.methods.base_url}/signin"):
        with pytest.raises(Undeliverable, match="files:read"):
            await socket_bot.download(url)
