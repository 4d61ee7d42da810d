"""Keeps a Socket Mode connection open.

Left alone, the SDK retries an expired address for ever, and closes a socket before it opens the next.
So each of its clients serves one connection, and replacing them is done here.
"""

import asyncio
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from slack_bolt.adapter.socket_mode.async_internals import run_async_bolt_app, send_async_response
from slack_bolt.async_app import AsyncApp
from slack_sdk.socket_mode.aiohttp import SocketModeClient
from slack_sdk.socket_mode.async_client import AsyncBaseSocketModeClient
from slack_sdk.socket_mode.request import SocketModeRequest

from bot.delivery.platform import StartError, TryLater
from bot.platforms.slack.api import Api, SlackRefused, sdk_log
from bot.platforms.slack.identity import APP_TOKEN_FIX, unreachable
from bot.support.logs import logger

log = logger("slack.socket_mode")

CONNECT_TIMEOUT = 4.0
FIRST_WAIT = 0.25
_LONGEST_WAIT = 10.0
_STEADY_AFTER = 5.0
_CHECK_EVERY = 0.1
_CLOSE_TIMEOUT = 1.0


@dataclass(frozen=True)
class ConnectionCount:
    others: int
    """The app's connections that are not this process's."""
    at: float


class _Connection(SocketModeClient):
    def __init__(self, api: Api, app: AsyncApp, app_token: str, url: str) -> None:
        super().__init__(app_token, logger=sdk_log, web_client=api.client)
        self.proxy = api.client.proxy
        self.wss_uri = url
        self.socket_mode_request_listeners.append(self._handle)
        self._app = app
        self.retiring = False
        self._in_progress = 0

    @property
    def is_open(self) -> bool:
        return self.current_session is not None and not self.current_session.closed

    async def connect_to_new_endpoint(self, force: bool = False) -> None:
        """The SDK calls this when Slack warns of a disconnect, and when pings go unanswered."""
        self.retiring = True

    async def wait_until_finished(self) -> None:
        # The SDK has no callback for a connection that is cut without a close frame.
        while self.is_open and not self.retiring:  # noqa: ASYNC110
            await asyncio.sleep(_CHECK_EVERY)

    async def finish(self) -> None:
        """Lets the acks of inputs in progress go out, then closes without waiting long on a dead peer."""
        try:
            with suppress(TimeoutError):
                async with asyncio.timeout(_CLOSE_TIMEOUT):
                    while self._in_progress and self.is_open:  # noqa: ASYNC110
                        await asyncio.sleep(0.01)
        finally:
            with suppress(TimeoutError):
                async with asyncio.timeout(_CLOSE_TIMEOUT):
                    await self.disconnect()  # type: ignore[no-untyped-call]
            await self.close()  # type: ignore[no-untyped-call]

    async def _handle(self, client: AsyncBaseSocketModeClient, request: SocketModeRequest) -> None:
        self._in_progress += 1
        try:
            began = time.time()
            await send_async_response(client, request, await run_async_bolt_app(self._app, request), began)
        except ConnectionError:
            log.warning("The Slack connection dropped before an input could be acknowledged")
        finally:
            self._in_progress -= 1


class SocketMode:
    def __init__(self, api: Api, app: AsyncApp, app_token: str) -> None:
        self._api = api
        self._app = app
        self._app_token = app_token
        self._connections: list[_Connection] = []
        self._reconnecting: asyncio.Task[None] | None = None
        self.count: ConnectionCount | None = None

    @property
    def connected(self) -> bool:
        return any(connection.is_open and not connection.stale for connection in self._connections)

    def reconnect(self) -> None:
        """The new connection opens before the old one closes."""
        for connection in self._connections[:1]:
            connection.retiring = True

    async def start(self) -> None:
        try:
            await self._connect()
        except SlackRefused as refusal:
            raise StartError(f"Slack refused SLACK_APP_TOKEN ({refusal.code}). {APP_TOKEN_FIX}") from None
        except TryLater as failure:
            raise unreachable(failure) from None
        self._reconnecting = asyncio.create_task(self._keep_connected())

    async def stop(self) -> None:
        if self._reconnecting:
            self._reconnecting.cancel()
            await asyncio.gather(self._reconnecting, return_exceptions=True)
        await asyncio.gather(*map(self._retire, list(self._connections)))

    async def _keep_connected(self) -> None:
        wait = 0.0
        while True:
            old, since = self._connections[-1], time.monotonic()
            await old.wait_until_finished()
            # A connection that dies at once counts as a failure, so that flapping backs off too.
            if time.monotonic() - since > _STEADY_AFTER:
                wait = 0.0
            while True:
                await asyncio.sleep(wait)
                wait = min(max(wait * 2, FIRST_WAIT), _LONGEST_WAIT)
                try:
                    await self._connect()
                    break
                except TryLater as failure:
                    log.warning("Not connected to Slack: %s", failure)
                    wait = max(wait, failure.after or 0)
                except SlackRefused as refusal:
                    log.error("Not connected: Slack refused SLACK_APP_TOKEN (%s)", refusal.code)
                except Exception:
                    log.exception("Not connected to Slack")
            log.info("Connected to Slack again")
            await self._retire(old)

    async def _connect(self) -> None:
        url = await self._api.socket_address(self._app_token)
        connection = _Connection(self._api, self._app, self._app_token, url)
        ours = 1 + sum(each.is_open for each in self._connections)
        connection.message_listeners.append(partial(self._note_count, ours))
        self._connections.append(connection)
        try:
            async with asyncio.timeout(CONNECT_TIMEOUT):
                await connection.connect()  # type: ignore[no-untyped-call]
        except TimeoutError:
            await self._retire(connection)
            raise TryLater("the WebSocket to Slack did not open") from None

    async def _note_count(self, ours: int, _client: object, message: dict[str, Any], _raw: object) -> None:
        if message.get("type") == "hello":
            self.count = ConnectionCount(message.get("num_connections", 0) - ours, time.monotonic())

    async def _retire(self, connection: _Connection) -> None:
        await connection.finish()
        self._connections.remove(connection)
