"""A platform answers, but refuses the bot itself."""

import pytest

from bot.delivery import supervisor
from bot.platforms.slack import platform as slack_platform
from bot.service import runner
from domain.events.conversation import FileNotSaved, FileSaved
from domain.events.outages import OutageEnded


@pytest.fixture(autouse=True)
def _quick(monkeypatch):
    monkeypatch.setattr(runner, "START_AGAIN", 0.05)
    monkeypatch.setattr(supervisor, "BEAT", 0.1)
    monkeypatch.setattr(slack_platform, "TOKEN_CHECK_AGAIN", 0.05)


async def goes_down(live, platform):
    await live.slack.until(lambda: live.bot.supervisor.trouble(platform))
    await live.wait(seconds=21)


@pytest.mark.parametrize("code", ["token_revoked", "account_inactive"])
async def test_a_revoked_slack_token_is_an_outage_and_its_messages_are_kept(live, code):
    slack, telegram, duty = live.slack, live.telegram, live.on_telegram["duty"]
    room = await live.activate()
    slack.token_error = code

    await slack.command(live.on_slack["ic"], "need Birch Tender 11")
    await telegram.wait_for(live.on_telegram["birch"], button="Accept")
    await goes_down(live, "slack")

    assert "SLACK_BOT_TOKEN" in (await telegram.wait_for(duty, "Slack has been down")).text
    report = await live.bot.health.report()
    assert (report["ok"], report["platforms"]["slack"]["ok"]) == (False, False)

    slack.token_error = ""
    await slack.wait_for(room, "Tender 11")
    await slack.wait_for(live.on_slack["admin"], "Slack has been down")
    await live.recorded(OutageEnded)
    assert (await live.bot.health.report())["ok"]


async def test_a_revoked_token_shows_with_nothing_to_send(live, monkeypatch):
    monkeypatch.setattr(slack_platform, "TOKEN_CHECK_EVERY", 0.1)
    live.slack.token_error = "invalid_auth"
    await live.slack.until(lambda: live.bot.supervisor.trouble("slack"))
    assert "invalid_auth" in (await live.bot.health.report())["problems"][0]

    live.slack.token_error = ""
    await live.slack.until(lambda: not live.bot.supervisor.trouble("slack"))


async def test_a_restart_with_the_token_still_revoked_serves_telegram_and_keeps_the_room(live):
    slack, duty = live.slack, live.on_telegram["duty"]
    slack.token_error = "token_revoked"
    live.telegram.say(duty, "activate CR 200, in Alder")
    await goes_down(live, "slack")
    await live.wait(seconds=60)
    tries = len(slack.called("conversations.create"))
    await slack.until(lambda: len(slack.called("conversations.create")) > tries)
    await live.stop()

    await live.start()
    live.telegram.say(duty, "need Birch Tender 11")
    await live.telegram.wait_for(live.on_telegram["birch"], button="Accept")

    slack.token_error = ""
    await slack.wait_for(await slack.wait_for_channel("inc-1"), "Board")


@pytest.mark.parametrize("code", ["message_limit_exceeded", "missing_scope", "messages_tab_disabled"])
async def test_an_offer_that_slack_refuses_for_the_whole_app_goes_later(live, code):
    await live.activate()
    live.slack.fail("chat.postMessage", code, times=10_000)
    await live.slack.command(live.on_slack["ic"], "need Cedar Ladder 21")
    await live.slack.until(lambda: live.bot.supervisor.trouble("slack"))

    live.slack.heal()

    await live.slack.wait_for(live.on_slack["cedar"], button="Accept")
    await live.slack.until(lambda: not live.bot.supervisor.trouble("slack"))


@pytest.mark.parametrize(("status", "words"), [(401, "Unauthorized"), (400, "Logged out")])
async def test_telegram_refusing_the_bot_is_an_outage_too(live, status, words):
    await live.activate()
    fault = live.telegram.fail("sendMessage", status, words, times=None)
    await live.slack.command(live.on_slack["ic"], "need Birch Tender 11")
    await goes_down(live, "telegram")
    assert "Cause: " in (await live.slack.wait_for(live.on_slack["duty"], "Telegram has been down")).text

    fault.end()

    await live.telegram.wait_for(live.on_telegram["birch"], button="Accept")
    await live.recorded(OutageEnded)


async def test_a_photo_shared_while_the_token_is_refused_is_saved_afterwards(live):
    room = await live.activate()
    live.slack.token_error = "token_revoked"
    await live.slack.share(live.on_slack["ic"], room, "flank.jpg", b"photo")
    await goes_down(live, "slack")

    live.slack.token_error = ""
    live.bot.receiver.files_came.set()

    await live.recorded(FileSaved)
    assert await live.recorded(FileNotSaved, 0) == []
