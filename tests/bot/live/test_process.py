"""`toneout run` as a process of its own."""

import json
import signal
import socket
from contextlib import closing
from datetime import datetime, timedelta

import pytest

from storage.db.database import Database


async def test_a_kill_and_repeated_deliveries_lose_and_double_nothing(fakes, toneout):
    slack, telegram = fakes.slack, fakes.telegram
    ic, cedar, birch = fakes.on_slack["ic"], fakes.on_slack["cedar"], fakes.on_telegram["birch"]
    duty = fakes.on_telegram["duty"]
    bot = await toneout("run")
    await slack.connected(within=60)
    telegram.say(duty, "/aid")
    activation = await slack.command(ic, "activate CR 200, 40 acres, staging High school")
    room = await slack.wait_for_channel("inc-1", member=ic)
    await slack.command(ic, "Brush 1 dispatched", room)
    order = await slack.command(ic, "need 1 brush truck", room)
    decline = telegram.tap(birch, await telegram.wait_for(birch, button="Decline", within=20), "Decline")
    await telegram.answered(decline)

    bot.kill()
    await bot.wait()
    bot = await toneout("run")
    await slack.connected(2, within=60)
    await slack.redeliver(activation)
    await slack.redeliver(order)
    telegram.redeliver(decline)
    accept = await slack.tap(cedar, await slack.wait_for(cedar, "send Brush 21", within=20), "Accept")
    await slack.redeliver(accept)

    assert "Cedar Brush 21" in (await slack.wait_for(room, "Roster for CR 200", within=30)).text
    assert "Cedar Brush 21" in (await telegram.wait_for(duty, "Roster for CR 200", within=30)).text
    await slack.wait_for(cedar, "ORDERS", within=20)
    exported, _ = await (await toneout("export", "--format", "json")).communicate()
    bot.send_signal(signal.SIGTERM)
    _, log = await bot.communicate()

    assert bot.returncode == 0
    (incident,) = json.loads(exported)["incidents"]
    (request,) = incident["requests"]
    assert [(o["agency"], o["result"]) for o in request["offers"]] == [
        ("Birch", "declined"),
        ("Cedar", "accepted"),
    ]
    assert [line["text"] for line in incident["transcript"] if line["how"] == "tap"] == ["Decline", "Accept"]
    assert len(slack.channels) == 1
    for chat, words in ((room, "Request 1 for"), (room, "Roster for"), (room, "Board:"), (cedar, "ORDERS")):
        assert sum(words in message.text for message in slack.messages(chat)) == 1
    assert len(telegram.messages(duty, "Roster for")) == 1
    assert (slack.refusals, telegram.mistakes) == ([], [])
    assert b"Traceback" not in log


async def test_slack_over_signed_http_on_a_machine_with_no_time_zone_database(fakes, toneout):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        listen = f"127.0.0.1:{probe.getsockname()[1]}"
    secret = fakes.slack.signing_secret
    settings = {"SLACK_APP_TOKEN": "", "SLACK_SIGNING_SECRET": secret, "TONEOUT_LISTEN": listen}
    bot = await toneout("run", **settings, PYTHONTZPATH="")
    while (line := json.loads(await bot.stderr.readline()))["logger"] != "bot.service":
        assert line["level"] == "info"
    assert line["message"] == "Serving Example County on Slack and Telegram"
    fakes.slack.deliver_to(f"http://{listen}/slack/events")

    await fakes.slack.command(fakes.on_slack["ic"], "activate CR 200")

    await fakes.telegram.wait_for(fakes.on_telegram["duty"], "Mutual aid activated", within=20)
    before = datetime.now(fakes.plan.zone) + timedelta(minutes=5)
    await fakes.slack.command(fakes.on_slack["ic"], "need Birch Tender 11")
    offer = await fakes.telegram.wait_for(fakes.on_telegram["birch"], "Answer by", within=20)
    assert any(f"{before + timedelta(minutes=later):%H:%M}" in offer.text for later in (0, 1))


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"SLACK_BOT_TOKEN": "xoxb-wrong-secret-value"}, "SLACK_BOT_TOKEN"),
        ({"TELEGRAM_BOT_TOKEN": "123456:wrong-secret-value"}, "TELEGRAM_BOT_TOKEN"),
        ({"SLACK_BOT_TOKEN": "", "SLACK_APP_TOKEN": "", "TELEGRAM_BOT_TOKEN": ""}, "SLACK_BOT_TOKEN"),
    ],
)
async def test_a_missing_or_wrong_token_ends_in_one_line_that_does_not_hold_it(toneout, changes, named):
    bot = await toneout("run", **changes)

    out, log = await bot.communicate()

    assert (bot.returncode, out) == (2, b"")
    (line,) = log.decode().splitlines()
    assert named in line
    assert "secret-value" not in line


async def test_the_first_admin_is_made_from_the_command_line_while_the_bot_runs(live, toneout):
    chief = live.telegram.add_user("deputy chief")
    out, _ = await (await toneout("admin", "deputy chief")).communicate()

    live.telegram.say(chief, out.decode())

    await live.telegram.wait_for(chief, "You are enrolled as deputy chief, admin of County")


@pytest.mark.sqlite
async def test_a_second_run_on_one_file_is_refused(fakes, toneout):
    with closing(Database(fakes.env["TONEOUT_DATABASE_URL"])) as database, database.served():
        second = await toneout("run")
        _, log = await second.communicate()

    assert (second.returncode, b"already running" in log) == (2, True)
    assert fakes.slack.calls == []
