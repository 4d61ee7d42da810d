"""Notices another program on this Slack app. Slack shares the input out among all that are connected."""

import asyncio
import random
import secrets
import time
from datetime import timedelta
from functools import partial

from sqlalchemy.exc import SQLAlchemyError

from bot.engine.core import Engine
from bot.engine.thread import EngineThread, log_unless_outage
from bot.platforms.slack.platform import OTHER_COPY, OTHER_COPY_FIX, SlackPlatform
from bot.support.logs import logger
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from storage.db import leases

log = logger("slack.other_copies")

LOOK_EVERY = 1.0
INSTANCE_LEASE = timedelta(seconds=10)
SIGN_IN_SECONDS = 15.0
"""An instance connects to Slack some seconds before it shows in the database."""
CONFIRM_SECONDS = 45.0
"""Slack goes on counting a connection for a while after it was cut, as by a crash of ours."""
RECOUNT_SECONDS = 600.0


async def run_connection_checks(thread: EngineThread, slack: SlackPlatform) -> None:
    """Slack gives its count only as a connection opens, so a fresh count takes a fresh connection."""
    engine, me = thread.engine, secrets.token_hex(8)
    handled, counting, instances = None, None, 0
    while True:
        count = slack.connection_count
        try:
            now = await thread.call(partial(_other_instances, engine, me), changes=False)
            # The most since the count, because one that has stopped since was among those counted.
            instances, counting = max(now, instances if count is counting else 0), count
            age = time.monotonic() - count.at if count else 0
            surplus = count is not None and count.others > instances
            if count is not handled and not (surplus and engine.database.shared and age < SIGN_IN_SECONDS):
                await _update_suspicion(thread, slack, surplus=surplus)
                handled = count
            # An input that comes as a connection closes can be lost, so an incident is spared routine counts.
            due = slack.other_copy or (age > RECOUNT_SECONDS and not engine.last_known.open_incidents)
            if due and age > CONFIRM_SECONDS:
                slack.reconnect()
        except SQLAlchemyError as error:
            log_unless_outage(error)
        except Exception as error:
            log.error("Slack's connections could not be counted", exc_info=error)
        # Uneven, or two instances that counted at the same moment would each count the other twice.
        await asyncio.sleep(LOOK_EVERY * random.uniform(0.5, 1.5))


async def _update_suspicion(thread: EngineThread, slack: SlackPlatform, *, surplus: bool) -> None:
    if not surplus:
        if slack.other_copy:
            log.info("No other program is connected to this Slack app now")
        slack.other_copy = None
    elif slack.other_copy is None:
        log.warning(
            "Slack counts a connection that is not ours. If that lasts: %s %s", OTHER_COPY, OTHER_COPY_FIX
        )
        slack.other_copy = "suspected"
    elif slack.other_copy == "suspected":
        await thread.call(partial(_tell_admins, thread.engine))
        log.error("%s %s", OTHER_COPY, OTHER_COPY_FIX)
        slack.other_copy = "confirmed"


def _other_instances(engine: Engine, me: str) -> int:
    if not engine.database.shared:
        return 0
    with engine.database.writing() as connection:
        return leases.count_instances(connection, me, INSTANCE_LEASE) - 1


def _tell_admins(engine: Engine) -> None:
    with engine.writing() as tx:
        card = Card(OTHER_COPY, (OTHER_COPY_FIX,), footer=f"From Toneout for {tx.county.plan.name}")
        admins = tuple(admin.name for admin in tx.county.directory.admins)
        tx.turn.tell(Notice(card, people=admins or tx.turn.coordinators))
