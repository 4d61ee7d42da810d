"""Implements `Platform` for Slack."""

import asyncio
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal

from aiohttp import web
from slack_bolt.async_app import AsyncApp

from bot.delivery.platform import (
    Address,
    Chats,
    Limit,
    Operation,
    Outgoing,
    Receiver,
    TryLater,
    Unavailable,
    Undeliverable,
)
from bot.platforms.slack import history, payloads, rooms
from bot.platforms.slack.api import Api
from bot.platforms.slack.app import build_app, serve
from bot.platforms.slack.diagnostics import diagnose
from bot.platforms.slack.do_not_disturb import DoNotDisturb
from bot.platforms.slack.identity import Identity, check_settings, identify
from bot.platforms.slack.listeners import Listeners
from bot.platforms.slack.messages import Messages
from bot.platforms.slack.socket_mode import ConnectionCount, SocketMode
from handlers.messages.findings import Finding
from handlers.messages.inbound import LARGEST_FILE, Typed

TOKEN_CHECK_EVERY, TOKEN_CHECK_AGAIN = 15.0, 2.0
"""Seconds. The socket has a token of its own, so it stays open when the bot's is revoked."""

OTHER_COPY = "Another program is connected to this Slack app, and takes some of what people type and tap."
OTHER_COPY_FIX = "Stop it, or give it a Slack app of its own. Instances of one county must share a database."

# Each method has its own allowance for the whole workspace.
_PER_MINUTE: Mapping[Operation, int] = {
    "send": 300,
    "edit": 50,
    "pin": 20,
    "upload": 100,
    "open_room": 20,
    "invite": 50,
    "remove": 20,
}


@dataclass(frozen=True)
class _Running:
    api: Api
    me: Identity
    receiver: Receiver
    app: AsyncApp
    listeners: Listeners
    messages: Messages
    dnd: DoNotDisturb
    socket: SocketMode | None
    token_checks: asyncio.Task[None]


class SlackPlatform:
    """Listens by Socket Mode when it has an app token, and otherwise by signed HTTP."""

    name = payloads.PLATFORM

    def __init__(
        self, bot_token: str, api_url: str, app_token: str | None = None, signing_secret: str | None = None
    ) -> None:
        self._bot_token = bot_token.strip()
        self._api_url = api_url.strip()
        self._app_token = (app_token or "").strip()
        self._signing_secret = (signing_secret or "").strip()
        self._running: _Running | None = None
        self.other_copy: Literal["suspected", "confirmed"] | None = None

    @property
    def connected(self) -> bool:
        """Whether input can arrive. Over HTTP there is no connection to lose."""
        return self._running is not None and (self._running.socket is None or self._running.socket.connected)

    @property
    def trouble(self) -> str:
        if self._running and self._running.api.token_trouble:
            return self._running.api.token_trouble
        return "" if self.connected else "Slack is not connected"

    @property
    def conflict(self) -> str:
        return "another program is connected to the same app" if self.other_copy == "confirmed" else ""

    @property
    def connection_count(self) -> ConnectionCount | None:
        return self._running.socket.count if self._running and self._running.socket else None

    def reconnect(self) -> None:
        if self._running and self._running.socket:
            self._running.socket.reconnect()

    async def lead(self, leading: bool) -> None:
        """Every instance listens, and Slack gives each input to one of them."""

    async def start(self, receiver: Receiver) -> None:
        check_settings(self._bot_token, self._api_url, self._app_token, self._signing_secret)
        api = Api(self._bot_token, self._api_url)
        try:
            me = await identify(api)
            listeners = Listeners(api, me, receiver)
            app = build_app(listeners, me, self._api_url, self._signing_secret)
            socket = SocketMode(api, app, self._app_token) if self._app_token else None
            token_checks = asyncio.create_task(_keep_checking_token(api))
            self._running = _Running(
                api, me, receiver, app, listeners, Messages(api, me), DoNotDisturb(api), socket, token_checks
            )
            if socket:
                await socket.start()
        except BaseException:
            await self.stop()
            await api.close()
            raise

    async def stop(self) -> None:
        running, self._running = self._running, None
        if running is None:
            return
        running.token_checks.cancel()
        try:
            await asyncio.wait([running.token_checks])
            if running.socket:
                await running.socket.stop()
        finally:
            await running.listeners.close()
            await running.api.close()

    async def diagnose(self, chats: Chats) -> list[Finding]:
        check_settings(self._bot_token, self._api_url, self._app_token, self._signing_secret)
        api = Api(self._bot_token, self._api_url)
        try:
            findings = [finding async for finding in diagnose(api, self._app_token, chats)]
        finally:
            await api.close()
        if self._running and not self.connected:
            findings.append(Finding("failure", "Nothing is being heard from Slack. Check the network."))
        if self.other_copy == "confirmed":
            findings.append(Finding("failure", f"{OTHER_COPY} {OTHER_COPY_FIX}"))
        elif self.other_copy:
            findings.append(
                Finding(
                    "warning", "Another program may be connected to this Slack app. Ask again in a minute."
                )
            )
        return findings

    def routes(self) -> list[web.RouteDef]:
        return [] if self._app_token else [web.post("/slack/events", self._serve)]

    def limits(self, operation: Operation, chat: str) -> Sequence[Limit]:
        limits = [Limit(f"slack:{operation}", _PER_MINUTE[operation], 60)]
        if operation in ("send", "upload"):
            limits.append(Limit(f"slack:chat:{chat}", 1, 1))
        return limits

    async def send(self, address: Address, message: Outgoing) -> str:
        return await self._live.messages.send(address, message)

    async def is_silenced(self, user: str) -> bool:
        return self._running is not None and await self._running.dnd.is_on(user)

    async def find(self, address: Address, message: Outgoing) -> str | None:
        return await self._live.messages.find(address, message)

    async def edit(self, address: Address, ref: str, message: Outgoing) -> str:
        return await self._live.messages.edit(address, ref, message)

    async def pin(self, address: Address, ref: str) -> None:
        await self._live.messages.pin(ref)

    async def upload(self, address: Address, message: Outgoing, filename: str, content: bytes) -> None:
        await self._live.messages.upload(address, message, filename, content)

    async def open_room(self, number: int, name: str, group: str, *, again: bool) -> Address:
        return Address(await rooms.open_room(self._live.api, self._live.me, number, name, again=again))

    async def invite(self, address: Address, users: Sequence[str]) -> Mapping[str, str]:
        return await rooms.invite(self._live.api, address.chat, users)

    async def remove(self, user: str, bound: Mapping[str, str]) -> None:
        await rooms.remove(self._live.api, self._live.me, user, bound)

    async def download(self, handle: str) -> bytes:
        """The handle is the file's address, or else its id."""
        api = self._live.api
        if handle.isalnum():
            described = await api.call(api.client.files_info(file=handle))
            handle = payloads.file_address(described.get("file") or {})
        try:
            return await api.get_file(handle, LARGEST_FILE)
        except Undeliverable:
            # A revoked token gets the same sign-in page as a deleted file, but that file can be had later.
            await api.call(api.client.auth_test())
            raise

    async def catch_up(self, address: Address, since: datetime, until: datetime, opened: datetime) -> None:
        """Passes on what was typed in a gap, marked late. Slash commands and taps cannot be recovered.

        Messages keep their keys and times, so any already received are repeats.
        """
        live = self._live
        channel = await live.messages.channel(address)
        for message in await history.since(live.api, channel, since.timestamp(), opened.timestamp()):
            inbound = payloads.from_message({**message, "channel": channel}, live.me)
            if isinstance(inbound, Typed) and float(message["ts"]) <= until.timestamp():
                await live.receiver.receive(replace(inbound, late=True))

    @property
    def _live(self) -> _Running:
        if self._running is None:
            raise Unavailable("Slack is not connected")
        return self._running

    async def _serve(self, request: web.Request) -> web.Response:
        if self._running is None:
            return web.Response(status=503)
        return await serve(self._running.app, request)


async def _keep_checking_token(api: Api) -> None:
    waited = 0.0
    while True:
        await asyncio.sleep(TOKEN_CHECK_AGAIN)
        waited += TOKEN_CHECK_AGAIN
        if api.token_trouble or waited >= TOKEN_CHECK_EVERY:
            waited = 0
            with suppress(TryLater, Undeliverable):
                await api.call(api.client.auth_test())
