import asyncio
import logging
import os
import sys
import time
import traceback
from pathlib import Path

import aiohttp
import pytest

from bot.delivery.platform import Address, Outgoing, StartError, TryLater
from bot.platforms.slack import api, socket_mode
from bot.platforms.slack.platform import SlackPlatform
from handlers.messages.cards import Card
from tests.fakes.slack import FakeSlack, NoAck

BOT, APP = FakeSlack.bot_token, FakeSlack.app_token


@pytest.fixture(autouse=True)
def quick_retries(monkeypatch):
    monkeypatch.setattr(socket_mode, "FIRST_WAIT", 0.01)


async def start_error(receiver, *settings):
    platform = SlackPlatform(*settings)
    with pytest.raises(StartError) as failure:
        await platform.start(receiver)
    await platform.stop()
    assert "\n" not in str(failure.value)
    return failure.value


@pytest.mark.parametrize(
    ("bot_token", "app_token", "blamed"),
    [
        ("xoxb-wrong", APP, "refused SLACK_BOT_TOKEN"),
        (BOT, "xapp-wrong", "refused SLACK_APP_TOKEN"),
        (APP, BOT, "SLACK_BOT_TOKEN and SLACK_APP_TOKEN are swapped"),
        (BOT, BOT, "SLACK_APP_TOKEN is not"),
        ("xoxp-personal", APP, "SLACK_BOT_TOKEN is not"),
        ("xoxb-two\nlines", APP, "SLACK_BOT_TOKEN is not"),
        (BOT, None, "SLACK_SIGNING_SECRET"),
    ],
)
async def test_a_wrong_token_is_named_and_never_shown(slack, receiver, caplog, bot_token, app_token, blamed):
    caplog.set_level(logging.DEBUG)
    error = await start_error(receiver, bot_token, slack.api_url, app_token)
    assert blamed in str(error)
    written = caplog.text + "".join(traceback.format_exception(error))
    assert not [token for token in (bot_token, app_token) if token and token in written]


async def test_a_service_that_is_absent_silent_or_something_else_fails_the_start(
    slack, receiver, monkeypatch
):
    monkeypatch.setattr(api, "TIMEOUT", 0.2)
    async with FakeSlack() as closed:
        pass
    slack.delay(5)
    for url in (closed.api_url, slack.api_url, f"{slack.methods.base_url}/elsewhere/", "not a url"):
        assert "SLACK_API_URL" in str(await start_error(receiver, BOT, url, APP))


async def test_a_blocked_websocket_fails_the_start(slack, receiver, monkeypatch):
    monkeypatch.setattr(socket_mode, "CONNECT_TIMEOUT", 0.1)
    slack.link.refuse_sockets = True
    assert "WebSocket" in str(await start_error(receiver, BOT, slack.api_url, APP))


async def test_stray_environment_changes_nothing_and_logs_hold_no_secrets(
    slack, receiver, chief, monkeypatch, caplog
):
    caplog.set_level(logging.DEBUG)
    stray = {"SLACK_CLIENT_ID": "1.2", "SLACK_CLIENT_SECRET": "s", "HTTPS_PROXY": slack.methods.base_url}
    for name, value in {**stray, **slack.env}.items():
        monkeypatch.setenv(name, value)
    platform = SlackPlatform(BOT, slack.api_url, APP)
    await platform.start(receiver)
    await slack.connected()
    await slack.dm(chief, "patient at 12 Elm")
    assert platform._live.app.oauth_flow is None
    await platform.stop()
    assert len(receiver.received) == 1
    assert os.environ["SLACK_CLIENT_ID"] == "1.2"
    assert not [secret for secret in (BOT, APP, "12 Elm") if secret in caplog.text]
    assert not [record for record in caplog.records if record.levelno >= logging.WARNING]


async def test_the_socket_comes_back_after_every_drop(socket_bot, slack, receiver, chief):
    for count in (2, 3, 4):
        slack.drop_sockets()
        await slack.connected(count)
        await slack.dm(chief, "board")
    assert len(receiver.received) == 3
    assert socket_bot.routes() == []


async def test_an_outage_shows_and_ends(socket_bot, slack, chief, monkeypatch):
    monkeypatch.setattr(socket_mode, "CONNECT_TIMEOUT", 0.2)
    slack.http_error("apps.connections.open")
    slack.fail("apps.connections.open", "invalid_auth")
    slack.link.refuse_sockets = True
    slack.drop_sockets()
    await slack.until(lambda: len(slack.called("apps.connections.open")) >= 5)
    assert not socket_bot.connected
    with pytest.raises(NoAck) as lost:
        await slack.dm(chief, "need a tender")
    slack.link.refuse_sockets = False
    await slack.until(lambda: socket_bot.connected)
    await slack.redeliver(lost.value)


async def test_a_refresh_opens_the_new_socket_first_and_loses_no_ack(socket_bot, slack, receiver, chief):
    receiver.commit = lambda: slack.until(lambda: len(slack.link.sockets) == 2)
    in_hand = asyncio.create_task(slack.command(chief, "need a tender"))
    await slack.ask_to_reconnect()
    await in_hand
    await slack.until(lambda: len(slack.link.sockets) == 1)
    assert len(receiver.received) == 1


async def test_stop_is_quick_and_leaves_nothing_running(slack, receiver, chief):
    before = asyncio.all_tasks()
    platform = SlackPlatform(BOT, slack.api_url, APP)
    await platform.start(receiver)
    await slack.connected()
    slack.delay(5)
    await slack.open_home(chief)
    began = time.monotonic()
    await platform.stop()
    await platform.stop()
    assert time.monotonic() - began < 1
    with pytest.raises(TryLater):
        await platform.send(Address(chief), Outgoing("k", Card("Late")))
    await slack.close()
    await slack.until(lambda: asyncio.all_tasks() <= before, explain=asyncio.all_tasks)


async def test_http_takes_only_fresh_signed_requests(http_bot, slack, receiver):
    async def post(body, headers):
        async with aiohttp.request("POST", slack.link.request_url, data=body, headers=headers) as response:
            return response.status, await response.text()

    command = "command=/aid&text=board&team_id=T0COUNTY&user_id=U1&channel_id=C1&trigger_id=1"
    for headers in ({}, slack.link.signed("another body"), slack.link.signed(command, age=400)):
        assert (await post(command, headers))[0] == 401
    for junk in ("{", "payload=[]", b"\xff"):
        assert (await post(junk, {}))[0] in (400, 401)
    assert receiver.received == []
    assert (await post(command, slack.link.signed(command)))[0] == 200
    challenge = '{"type": "url_verification", "challenge": "abc"}'
    assert await post(challenge, slack.link.signed(challenge)) == (200, '{"challenge": "abc"}')


KILLED_MID_COMMIT = """
import asyncio, sys
from bot.platforms.slack.platform import SlackPlatform

class Receiver:
    async def receive(self, inbound):
        print("in hand", flush=True)
        await asyncio.sleep(30)

async def main():
    await SlackPlatform(*sys.argv[1:]).start(Receiver())
    await asyncio.sleep(30)

asyncio.run(main())
"""


async def test_an_order_in_hand_when_the_process_is_killed_reaches_the_next_one(slack, receiver, chief):
    arguments = ("-c", KILLED_MID_COMMIT, BOT, slack.api_url, APP)
    process = await asyncio.create_subprocess_exec(
        sys.executable, *arguments, stdout=asyncio.subprocess.PIPE, cwd=Path(__file__).parents[4]
    )
    try:
        await slack.connected()
        order = asyncio.create_task(slack.dm(chief, "need a tender"))
        await process.stdout.readline()
    finally:
        process.kill()
        await process.wait()
    with pytest.raises(NoAck) as lost:
        await order
    platform = SlackPlatform(BOT, slack.api_url, APP)
    await platform.start(receiver)
    await slack.connected(2)
    await slack.redeliver(lost.value)
    await platform.stop()
    assert [typed.text for typed in receiver.received] == ["need a tender"]
