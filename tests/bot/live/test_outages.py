"""A platform, the database or the clock fails in the middle of an incident."""

import asyncio
import time
from datetime import timedelta

import pytest
from aiohttp import web
from aiohttp.test_utils import TestClient, TestServer

from bot.delivery import supervisor
from bot.engine.clock_jumps import ClockJumps
from bot.service import runner
from bot.web import health
from domain.events.conversation import SentByGateway


@pytest.fixture(autouse=True)
def _quick(monkeypatch):
    monkeypatch.setattr(runner, "START_AGAIN", 0.05)
    monkeypatch.setattr(supervisor, "BEAT", 0.1)


async def order(live, line):
    await live.slack.command(live.on_slack["ic"], line)


async def offers(live):
    return [(o.resource.agency, o.result) for o in (await live.state()).incidents[1].requests[0].offers]


async def telegram_goes_down(live):
    await live.telegram.go_offline()
    await live.slack.until(lambda: live.bot.supervisor.trouble("telegram"))
    await live.wait(seconds=21)


async def test_with_telegram_down_those_who_can_be_reached_are_asked_first(live):
    await live.activate()
    await telegram_goes_down(live)

    await order(live, "Brush 1 dispatched")
    await order(live, "need 1 brush truck")
    await order(live, "why request 1")

    assert "Birch" in (await live.slack.wait_for(live.on_slack["duty"], "Telegram has been down")).text
    await live.slack.wait_for(live.on_slack["ic"], "its chat service is down")
    assert await offers(live) == [("Cedar", "pending")]
    assert (await live.bot.health.report())["platforms"]["telegram"]["ok"] is False


async def test_with_everything_down_the_offer_waits_and_the_list_is_not_used_up(live):
    await live.activate()
    live.slack.http_error("chat.postMessage", times=10_000)
    await order(live, "need 1 tender")
    await live.slack.until(lambda: live.bot.supervisor.trouble("slack"))
    await telegram_goes_down(live)
    first = await offers(live)

    for _ in range(8):
        await live.wait(seconds=61)
    assert await offers(live) == first
    live.slack.heal()

    assert "Call: " in (await live.slack.wait_for(live.on_slack["duty"], "The offer stays open")).text
    await live.slack.wait_for(live.on_slack["duty"], "Slack was down from")


async def test_with_slack_down_from_the_start_telegram_serves_and_slack_catches_up(fakes):
    telegram, duty, birch = fakes.telegram, fakes.on_telegram["duty"], fakes.on_telegram["birch"]
    await fakes.slack.close()
    await fakes.start()
    await fakes.wait(seconds=21)

    telegram.say(duty, "activate CR 200, in Alder")
    telegram.say(duty, "need Birch Tender 11")
    telegram.tap(birch, await telegram.wait_for(birch, "send Tender 11", button="Accept"), "Accept")
    await telegram.wait_for(duty, "Roster for CR 200")
    await fakes.slack.open()

    room = await fakes.slack.wait_for_channel("inc-1", within=20)
    assert "Tender 11" in (await fakes.slack.wait_for(room, "Board")).text


async def test_after_its_own_outage_it_repeats_the_offers_still_open(live):
    birch = live.on_telegram["birch"]
    await live.activate()
    await order(live, "need Birch Tender 11")
    await live.telegram.wait_for(birch, button="Accept")
    await live.stop()
    live.ahead += timedelta(minutes=1)

    await live.start()

    await live.telegram.until(lambda: len(live.telegram.messages(birch, "send Tender 11")) == 2)


async def test_the_gateway_is_tried_when_chat_fails_or_stays_silent_and_then_the_phone(fakes, hook):
    at = f"json://127.0.0.1:{hook.port}"
    fakes.env["TONEOUT_APPRISE_URLS"] = f"{at}/broken/{{name}} {at}/sms/{{phone}} {at}/mail/{{email}}"
    fakes.on_telegram["birch"].blocked = True
    fakes.give_phones({"birch": "(512) 555-0105", "cedar": "512.555.0106", "cedar-deputy": "1 512 555 0107"})
    await fakes.start()
    await fakes.activate()

    await order(fakes, "need Birch Tender 11 and Cedar Ladder 21")
    await fakes.recorded(SentByGateway)
    await fakes.slack.wait_for(fakes.on_slack["cedar"], button="Accept")
    assert [path for path, _ in hook.got if "broken" not in path] == ["/sms/+15125550105"]
    assert "send Tender 11" in hook.got[0][1]
    assert "phone duty, 555-0102" in hook.got[0][1]

    await fakes.wait(seconds=151)
    assert "555-0105" in (await fakes.slack.wait_for(fakes.on_slack["duty"], "Not delivered to Birch")).text
    await fakes.slack.until(
        lambda: {"/sms/+15125550106", "/sms/+15125550107"} <= {path for path, _ in hook.got}
    )


@pytest.mark.sqlite
async def test_a_full_disk_says_not_recorded_to_everyone_and_confirms_nothing(live):
    slack, telegram, ic, room = live.slack, live.telegram, live.on_slack["ic"], await live.activate()
    slack.link.ack_timeout = 0.3

    def limit(pages):
        with live.thread.engine.database.writing() as db:
            db.exec_driver_sql(f"PRAGMA max_page_count = {pages}")

    await live.thread.call(lambda: limit(1))
    long = "note " + "\N{FIRE}" * 1900
    with pytest.raises(live.NoAck):
        await slack.command(ic, long, room)
    waiting = [telegram.say(live.on_telegram[name], long) for name in ("duty", "birch")]

    await slack.wait_for(ic, "NOT RECORDED. Use the radio")
    for name in ("duty", "birch"):
        await telegram.wait_for(live.on_telegram[name], "NOT RECORDED")
    assert not any(message.update.confirmed for message in waiting)
    assert not (await live.bot.health.report())["database"]["ok"]

    await live.thread.call(lambda: limit(1_000_000))
    await telegram.confirmed(waiting[1])
    await slack.wait_for(room, "Note from duty")
    assert not any("Note from ic" in message.text for message in slack.messages(room))


async def test_a_lost_database_says_not_recorded_and_is_taken_up_again(fakes, postgres):
    url = fakes.env["TONEOUT_DATABASE_URL"] = postgres.new_url()
    await fakes.start()
    await fakes.activate()
    fakes.slack.link.ack_timeout = 0.3

    postgres.set_reachable(url, False)
    with pytest.raises(fakes.NoAck):
        await order(fakes, "need Cedar Ladder 21")
    await fakes.slack.wait_for(fakes.on_slack["ic"], "NOT RECORDED")
    assert not (await fakes.bot.health.report())["ok"]
    postgres.set_reachable(url, True)

    fakes.slack.link.ack_timeout = 3
    await order(fakes, "need Birch Tender 11")
    await fakes.telegram.wait_for(fakes.on_telegram["birch"], "send Tender 11")
    assert await offers(fakes) == [("Birch", "pending")]


@pytest.mark.parametrize("hours", [3, -3])
async def test_a_jump_of_the_clock_neither_shortens_nor_lengthens_an_offer(fakes, hours):
    jumped = [0]
    await fakes.start(jumps=ClockJumps(lambda: time.time() + jumped[0]))
    await fakes.activate()
    await order(fakes, "need Cedar Ladder 21")
    await fakes.delivered()

    def jump():
        jumped[0], fakes.ahead = hours * 3600, timedelta(hours=hours)

    await fakes.thread.call(jump)
    await fakes.wait(minutes=4)
    assert (await offers(fakes))[0] == ("Cedar", "pending")
    await fakes.wait(seconds=61)
    assert (await offers(fakes))[0] == ("Cedar", "no_answer")


async def test_health_metrics_and_heartbeat_show_a_socket_that_keeps_dropping(fakes, hook, monkeypatch):
    monkeypatch.setattr(health, "HEARTBEAT_EVERY", 0.05)
    fakes.env["TONEOUT_HEARTBEAT_URL"] = str(hook.make_url("/beat"))
    await fakes.start()
    slack, app = fakes.slack, web.Application()
    app.add_routes(fakes.bot.health.routes())
    async with TestClient(TestServer(app, host="127.0.0.1")) as client:
        await slack.until(lambda: hook.got)
        for opened in (2, 3):
            slack.drop_sockets()
            await slack.connected(opened)
        await order(fakes, "help")
        assert (await client.get("/healthz")).status == 200

        slack.fail("apps.connections.open", "internal_error")
        slack.drop_sockets()
        await slack.until(lambda: fakes.bot.supervisor.trouble("slack"))
        reply, counted = await client.get("/healthz"), await (await client.get("/metrics")).text()
        beats = len(hook.got)
        await asyncio.sleep(0.2)

        assert (reply.status, (await reply.json())["problems"]) == (503, ["slack: Slack is not connected"])
        assert 'toneout_platform_up{platform="slack"} 0.0' in counted
        assert 'toneout_inputs_total{outcome="done",platform="slack"}' in counted
        assert len(hook.got) <= beats + 1
        await slack.until(lambda: len(hook.got) > beats + 1)


async def test_health_names_a_message_that_is_stuck_and_it_blocks_no_other(live):
    await live.activate()
    live.telegram.fail("sendMessage", 502, "Bad Gateway", times=10_000, chat=live.on_telegram["birch"])
    await order(live, "need Birch Tender 11 and Cedar Ladder 21")
    await live.telegram.wait_for(live.on_telegram["cedar-deputy"], "send Ladder 21")

    await live.wait(seconds=125)

    assert (await live.bot.health.report())["problems"] == ["outbox: a message has waited too long"]


async def test_an_account_on_a_platform_that_is_not_served_is_no_way_round_an_outage(fakes):
    del fakes.env["TELEGRAM_BOT_TOKEN"]
    await fakes.start()
    await fakes.activate()
    fakes.slack.http_error("chat.postMessage", times=10_000)
    await order(fakes, "need Cedar Ladder 21")
    await fakes.slack.until(lambda: fakes.bot.supervisor.trouble("slack"))

    await fakes.wait(seconds=61)

    assert await offers(fakes) == [("Cedar", "pending")]
