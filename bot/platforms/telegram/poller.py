"""Polls for updates, and confirms each only after the engine has committed it.

The SDK's own Updater confirms once an update is queued in memory, so a crash would lose orders.
"""

import asyncio
import time
from collections.abc import Iterator
from typing import Any

from telegram import Update
from telegram.constants import CallbackQueryLimit
from telegram.error import Conflict, InvalidToken, RetryAfter, TelegramError

from bot.delivery.platform import ChatMoved, Receiver, TryLater, Undeliverable
from bot.platforms.telegram.client import Client
from bot.platforms.telegram.errors import TOKEN_REFUSED, retry_seconds
from bot.platforms.telegram.text import shorten
from bot.platforms.telegram.updates import PLATFORM, Migration, translate
from bot.support.logs import log_fault, logger
from bot.support.network import connection_problem
from bot.support.tasks import BackgroundTasks, cancel
from handlers.messages.inbound import Inbound

log = logger("telegram.polling")

_REPEAT_LOG_SECONDS = 300
_LAST_ANSWERS_SECONDS = 0.5


class Poller:
    def __init__(self, client: Client, receiver: Receiver) -> None:
        self._client = client
        self._receiver = receiver
        self._trouble_log = _TroubleLog()
        self._answers = BackgroundTasks(lambda error: log_fault(log, "A tap was not answered", error))
        self._listening = asyncio.create_task(self._listen(), name="telegram-poll")

    @property
    def trouble(self) -> str:
        return self._trouble_log.trouble

    async def stop(self) -> None:
        """What was committed but not yet confirmed comes again, and the engine knows it by its key."""
        await cancel(self._listening)
        await self._answers.stop(_LAST_ANSWERS_SECONDS)

    async def _listen(self) -> None:
        handled: set[int] = set()
        while True:
            began = time.monotonic()
            # An offset is used once and not kept: after a quiet week ids restart at random,
            # and an old offset could confirm a lower one unseen.
            batch = await self._fetch(max(handled) + 1 if handled else None)
            for raw in batch:
                await self._handle(raw)
            previous, handled = handled, {raw["update_id"] for raw in batch}
            if handled <= previous:
                await asyncio.sleep(began + self._client.timing.poll_gap - time.monotonic())

    async def _fetch(self, offset: int | None) -> list[dict[str, Any]]:
        waits, hold = self._waits(), True
        while True:
            try:
                batch = await self._client.updates(offset, hold=hold)
            except Exception as error:
                # A held poll would show the recovery so late that one fault would pass for an outage.
                # But only a held one shows that a rival has gone.
                hold = _is_rival(error)
                self._trouble_log.report(_trouble_from(error), self._client.describe(error))
                await asyncio.sleep(retry_seconds(error) if isinstance(error, RetryAfter) else next(waits))
            else:
                self._trouble_log.clear()
                return batch

    async def _handle(self, raw: dict[str, Any]) -> None:
        bot = self._client.bot
        try:
            inbound = translate(Update.de_json(raw, bot), bot.username)
        except Exception as error:
            log_fault(log, f"Telegram update {raw['update_id']} cannot be read and is skipped", error)
            inbound = None
        text = await self._commit(inbound, raw["update_id"]) if inbound else ""
        query = raw.get("callback_query")
        if isinstance(query, dict) and "id" in query:
            self._answers.start(self._answer(query["id"], text))

    async def _commit(self, inbound: Inbound | Migration, update_id: int) -> str:
        """Returns the receipt's text. Later updates wait, because an order and its cancel must not swap."""
        waits = self._waits()
        while True:
            try:
                if isinstance(inbound, Migration):
                    await self._receiver.chat_moved(PLATFORM, inbound.old_chat, inbound.new_chat)
                    text = ""
                else:
                    text = (await self._receiver.receive(inbound)).text
            except Exception as error:
                detail = f"{type(error).__name__}: {self._client.describe(error)}"
                self._trouble_log.report(
                    "A Telegram message cannot be recorded, and later ones wait for it", detail
                )
                await self._warn_those_waiting(update_id)
                await asyncio.sleep(next(waits))
            else:
                self._trouble_log.clear()
                return text

    async def _warn_those_waiting(self, update_id: int) -> None:
        """Asking from the current update confirms only those before it, which are committed."""
        bot = self._client.bot
        try:
            for raw in await self._client.updates(update_id):
                if isinstance(waiting := translate(Update.de_json(raw, bot), bot.username), Inbound):
                    self._receiver.warn_unrecorded(waiting)
        except TelegramError:
            pass  # they are warned at the next attempt
        except Exception as error:
            log_fault(log, "Those waiting on Telegram could not be warned", error)

    async def _answer(self, query_id: str, text: str) -> None:
        shown = shorten(text, CallbackQueryLimit.ANSWER_CALLBACK_QUERY_TEXT_LENGTH)
        try:
            await self._client.call(self._client.bot.answer_callback_query(query_id, shown or None))
        except (TryLater, Undeliverable, ChatMoved) as error:
            log.info("A Telegram tap stands, but could not be answered: %s", error)

    def _waits(self) -> Iterator[float]:
        wait = self._client.timing.first_retry
        while True:
            yield wait
            wait = min(wait * 2, self._client.timing.longest_retry)


class _TroubleLog:
    """Logs each kind of trouble at most every few minutes, even if it comes and goes."""

    def __init__(self) -> None:
        self.trouble = ""
        self._quiet_until: dict[str, float] = {}
        self._announced = False

    def report(self, trouble: str, detail: str) -> None:
        self.trouble = trouble
        now = time.monotonic()
        if now >= self._quiet_until.get(trouble, now):
            self._quiet_until[trouble] = now + _REPEAT_LOG_SECONDS
            self._announced = True
            log.error("%s (%s). Still trying.", trouble, detail)

    def clear(self) -> None:
        if self._announced:
            log.info("Telegram messages are coming in again.")
        self.trouble, self._announced = "", False


def _is_rival(error: Exception) -> bool:
    return isinstance(error, Conflict) and "webhook" not in str(error).lower()


def _trouble_from(error: Exception) -> str:
    if _is_rival(error):
        return "Another program is polling with the same TELEGRAM_BOT_TOKEN and taking messages: stop it"
    if isinstance(error, Conflict):
        return "A webhook is taking this bot's Telegram messages: remove it with deleteWebhook"
    if isinstance(error, InvalidToken):
        return TOKEN_REFUSED
    if found := connection_problem(error):
        return f"Telegram cannot be reached: {found.cause}. {found.fix.rstrip('.')}"
    return "Messages cannot be fetched from Telegram"
