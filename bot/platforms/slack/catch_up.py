"""Reads back what was typed in Slack while the bot was not connected."""

import asyncio
from datetime import datetime, timedelta
from functools import partial

from bot.delivery.platform import Address, TryLater, Undeliverable
from bot.delivery.supervisor import BEAT, Supervisor
from bot.engine.core import Engine
from bot.engine.thread import EngineThread
from bot.platforms.slack.platform import SlackPlatform
from bot.support.logs import logger
from handlers.messages.rooms import SLACK

log = logger("slack.catching_up")

MARGIN = timedelta(seconds=45)
"""A dead socket goes unnoticed for a while, so reading starts this much before the gap."""


async def run_catch_up(thread: EngineThread, supervisor: Supervisor, slack: SlackPlatform) -> None:
    while True:
        if not slack.trouble and (since := supervisor.unheard_since.pop(SLACK, None)):
            try:
                await _read_back(thread, slack, since - MARGIN)
            except Exception as error:
                log.error("Slack's history could not be read back", exc_info=error)
                supervisor.unheard_since[SLACK] = since
                await asyncio.sleep(10 * BEAT)
        await asyncio.sleep(BEAT / 4)


async def _read_back(thread: EngineThread, slack: SlackPlatform, since: datetime) -> None:
    # What is typed from now on comes as events, and must not be taken for late.
    until = thread.engine.clock()
    chats = await thread.call(partial(_chats, thread.engine), changes=False)
    while chats:
        chat, opened = chats[0]
        try:
            await slack.catch_up(Address(chat), since, until, opened)
        except TryLater as failure:
            await asyncio.sleep(failure.after or 5 * BEAT)
            continue
        except Undeliverable as refusal:
            log.warning("Slack chat %s could not be read back: %s", chat, refusal)
        chats.pop(0)


def _chats(engine: Engine) -> list[tuple[str, datetime]]:
    """Each room, then the chats of those taking part or being asked, with when it came into use."""
    county = engine.county
    chats = {
        room.chat: incident.activated_at
        for incident in county.incidents.values()
        if (room := incident.rooms.get(SLACK)) and room.chat and not room.lost
    }
    for incident in county.open_incidents:
        asked = (
            name for request in incident.requests for offer in request.offers for name in offer.recipients
        )
        for name in (*incident.participants, *asked):
            if (person := county.directory.recipient(name)) and SLACK in person.accounts:
                chats.setdefault(person.accounts[SLACK], incident.activated_at)
    return list(chats.items())
