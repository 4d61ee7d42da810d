"""Calls the Bot API, and takes the token, which is in every URL, out of its errors."""

import asyncio
import os
import re
import ssl
from collections.abc import Awaitable
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

import httpx
from telegram import Bot
from telegram.error import InvalidToken, TelegramError
from telegram.request import HTTPXRequest

from bot.delivery.platform import StartError, Unreachable
from bot.platforms.telegram.errors import explain
from bot.platforms.telegram.text import shorten
from bot.support.logs import log_fault, logger
from bot.support.network import connection_problem, is_web_address

log = logger("telegram.client")
T = TypeVar("T")

_TOKEN = re.compile(r"[0-9]+:[A-Za-z0-9_-]+")
_UPDATE_KINDS = ["message", "edited_message", "callback_query"]
# Thirty sends at once, with room for the answers to as many taps.
_CONNECTIONS = 64


@dataclass(frozen=True)
class Timing:
    """In seconds."""

    start: float = 8
    answer: float = 15
    """Generous, because a send that is given up too soon may arrive twice."""
    long_poll: int = 25
    poll_gap: float = 0.2
    """The least time between polls that bring nothing new."""
    first_retry: float = 0.5
    longest_retry: float = 10


class _Bot(Bot):
    async def raw_updates(self, offset: int | None, wait: int, margin: float) -> Any:
        """`get_updates` parses a batch whole, so one odd update would block all the others."""
        request = {"offset": offset, "timeout": wait, "allowed_updates": _UPDATE_KINDS}
        return await self._post("getUpdates", request, read_timeout=wait + margin)


class Client:
    def __init__(self, token: str, api_url: str, timing: Timing) -> None:
        """Raises StartError for a setting that cannot be right."""
        if not _TOKEN.fullmatch(token):
            raise StartError(
                "TELEGRAM_BOT_TOKEN is not a bot token: copy all of it from @BotFather, "
                "with the digits and the colon."
            )
        if not is_web_address(api_url):
            raise StartError("TELEGRAM_API_URL must be a web address such as https://api.telegram.org.")
        self.timing = timing
        # The SDK changes the case of some messages, and proxies encode the colon.
        self._secret = re.compile(re.escape(token.partition(":")[2]), re.IGNORECASE)
        # Polling has its own connection, so that a backlog of sends cannot hold up input.
        self._pools = [_pool(_CONNECTIONS, timing), _pool(1, timing)]
        base = api_url.rstrip("/")
        self.bot = _Bot(
            token,
            base_url=f"{base}/bot",
            base_file_url=f"{base}/file/bot",
            request=self._pools[0],
            get_updates_request=self._pools[1],
        )

    async def open(self) -> None:
        kind = StartError
        try:
            async with asyncio.timeout(self.timing.start):
                await self.bot.get_me()
            return
        except InvalidToken as error:
            # The SDK raises this for 404 too, which is also what some other web server would say.
            also = "" if "unauthorized" in str(error).lower() else ", and check TELEGRAM_API_URL"
            problem = f"Telegram rejected TELEGRAM_BOT_TOKEN: copy the current token from @BotFather{also}."
        except Exception as error:
            _log_if_ours(error)
            kind = Unreachable
            problem = (
                f"Telegram did not answer at TELEGRAM_API_URL ({self.describe(error)}): "
                "check that address and the network."
            )
            if found := connection_problem(error):
                problem = f"Telegram cannot be reached: {found.cause}. {found.fix}"
        raise kind(problem)

    async def close(self) -> None:
        for pool in self._pools:
            await pool.shutdown()

    async def updates(self, offset: int | None, *, hold: bool = True) -> list[dict[str, Any]]:
        """Confirms every update below `offset`. With `hold`, it waits for more if there are none."""
        result = await self.bot.raw_updates(offset, self.timing.long_poll if hold else 0, self.timing.answer)
        if not isinstance(result, list):
            raise ValueError("the answer to getUpdates is not a list")
        return [raw for raw in result if isinstance(raw, dict) and isinstance(raw.get("update_id"), int)]

    async def call(self, request: Awaitable[T], chat: str = "") -> T:
        """Raises only TryLater, Undeliverable or ChatMoved."""
        try:
            return await request
        except Exception as error:
            _log_if_ours(error)
            failure = explain(error, self.describe(error), chat)
        # Raised out here so that the SDK's error, which may quote the URL, is not chained to it.
        raise failure

    def describe(self, error: Exception) -> str:
        """One short line that is safe to log or show."""
        said = " ".join(self._secret.sub("[token]", str(error)).split())
        return shorten(said, 200) or type(error).__name__


def _log_if_ours(error: Exception) -> None:
    if not isinstance(error, TelegramError | TimeoutError):
        log_fault(log, "A call to Telegram failed", error)


@cache
def _certificates(_file: str | None) -> ssl.SSLContext:
    """Reading them holds up the event loop, and a start that keeps failing would do it each time."""
    return httpx.create_ssl_context()


def _pool(size: int, timing: Timing) -> HTTPXRequest:
    try:
        return HTTPXRequest(
            connection_pool_size=size,
            read_timeout=timing.answer,
            pool_timeout=timing.answer,
            httpx_kwargs={"verify": _certificates(os.environ.get("SSL_CERT_FILE"))},
        )
    except (RuntimeError, ValueError, OSError):
        # The original message may quote a proxy's password.
        raise StartError(
            "No connection to Telegram can be set up: check HTTPS_PROXY, ALL_PROXY and SSL_CERT_FILE."
        ) from None
