"""What is slow holds up nothing that is urgent. Each slow call here outlasts the wait for the message."""

import asyncio
import threading

import pytest

from bot.engine import plan_files
from handlers.subjects.coverage import cards

MAYDAY = "mayday mayday firefighter down"


async def test_a_slack_upload_holds_up_neither_a_mayday_nor_an_answer(live):
    slack, ic = live.slack, live.on_slack["ic"]
    room = await live.activate()
    slack.delay(60, "files.getUploadURLExternal")
    await slack.mention(ic, room, "log")
    await slack.until(lambda: slack.called("files.getUploadURLExternal"))

    await slack.mention(ic, room, "need Birch Tender 11")
    await slack.wait_for(room, "Tender 11", within=5)
    await slack.mention(ic, room, MAYDAY)
    await slack.wait_for(room, "MAYDAY", within=5)

    assert slack.files == []
    slack.heal()
    await slack.until(lambda: slack.files)
    assert len(slack.called("files.completeUploadExternal")) == 1


@pytest.mark.parametrize(("line", "method"), [("log", "sendDocument"), ("board", "sendMessage")])
async def test_a_slow_telegram_call_does_not_hold_up_a_mayday(live, line, method):
    telegram, duty = live.telegram, live.on_telegram["duty"]
    telegram.say(duty, "activate CR 200, in Alder")
    await live.slack.wait_for_channel("inc-1")
    await telegram.until(lambda: telegram.calls_to("pinChatMessage"))
    before = len(telegram.calls_to(method))
    telegram.delay(method, 60, chat=duty)
    telegram.say(duty, line)
    await telegram.until(lambda: len(telegram.calls_to(method)) > before)

    telegram.say(duty, MAYDAY)

    await telegram.wait_for(duty, "MAYDAY", within=5)


async def test_a_map_that_is_being_drawn_holds_up_nothing(live, monkeypatch):
    drawing, finished, draw = threading.Event(), threading.Event(), cards.draw_map

    def slowly(picture):
        drawing.set()
        finished.wait(20)
        return draw(picture)

    monkeypatch.setattr(cards, "draw_map", slowly)
    slack, ic = live.slack, live.on_slack["ic"]
    room = await live.activate()
    await slack.dm(ic, "coverage")
    await slack.until(drawing.is_set)

    await slack.dm(ic, "need Birch Tender 11")
    await slack.wait_for(ic, "Tender 11", within=5)
    await slack.dm(ic, MAYDAY)
    await slack.wait_for(room, "MAYDAY", within=5)

    finished.set()
    await slack.until(lambda: slack.files)


async def test_a_plan_that_is_being_read_does_not_hold_up_a_mayday(live, monkeypatch):
    reading, finished, load = threading.Event(), threading.Event(), plan_files.load_plan

    def slowly(folder):
        reading.set()
        finished.wait(20)
        return load(folder)

    monkeypatch.setattr(plan_files, "load_plan", slowly)
    slack, admin = live.slack, live.on_slack["admin"]
    slack.link.ack_timeout = 30
    room = await live.activate()
    live.edit("units.csv", "Tender 11", "Tender 12")
    reload = asyncio.create_task(slack.command(admin, "reload"))
    await slack.until(reading.is_set)

    await slack.dm(live.on_slack["ic"], MAYDAY)
    await slack.wait_for(room, "MAYDAY", within=5)

    assert not reload.done(), "it was acknowledged before it was committed"
    finished.set()
    await reload
    await slack.wait_for(admin, "Units added: Birch Tender 12.")
