"""Implements `Platform` for Telegram."""

import asyncio
from collections.abc import Mapping, Sequence
from contextlib import suppress

from telegram import InputFile
from telegram.constants import FileSizeLimit, FloodLimit, ForumTopicLimit

from bot.delivery.platform import (
    Address,
    ChatMoved,
    Chats,
    Limit,
    Operation,
    Outgoing,
    Receiver,
    TryLater,
    Unavailable,
    Undeliverable,
)
from bot.platforms.telegram.client import Client, Timing
from bot.platforms.telegram.diagnostics import diagnose
from bot.platforms.telegram.messages import Messages
from bot.platforms.telegram.poller import Poller
from bot.platforms.telegram.refs import is_group, read_ref
from bot.platforms.telegram.text import shorten
from bot.platforms.telegram.updates import PLATFORM
from bot.support.logs import logger
from bot.support.tasks import cancel
from handlers.messages.findings import Finding

log = logger("telegram.platform")


class TelegramPlatform:
    name = PLATFORM
    conflict = ""
    """A second poller stops this one, which is `trouble`."""

    def __init__(
        self, token: str, api_url: str, menu: Sequence[tuple[str, str]], *, timing: Timing | None = None
    ) -> None:
        """`menu` is the commands that Telegram suggests, each with its description."""
        self._token = token
        self._api_url = api_url
        self._menu = tuple(menu)
        self._timing = timing or Timing()
        self._running: _Running | None = None
        self._leading = True

    @property
    def link(self) -> str:
        return f"https://t.me/{self._connected().client.bot.username}"

    @property
    def trouble(self) -> str:
        """Why nothing is being heard from Telegram, or empty when all is well."""
        if self._running is None:
            return "Telegram is not connected"
        return self._running.poller.trouble if self._running.poller else ""

    async def lead(self, leading: bool) -> None:
        """Telegram allows one poller for each token."""
        self._leading = leading
        if self._running:
            await self._running.poll(leading)

    async def start(self, receiver: Receiver) -> None:
        client = Client(self._token, self._api_url, self._timing)
        try:
            await client.open()
        except BaseException:
            await client.close()
            raise
        if not client.bot.bot.can_read_all_group_messages:
            log.info("Telegram privacy mode is on: make the bot an admin of each group, or it misses orders.")
        self._running = _Running(client, receiver, self._menu)
        await self._running.poll(self._leading)

    async def stop(self) -> None:
        running, self._running = self._running, None
        if running:
            await running.stop()

    async def diagnose(self, chats: Chats) -> list[Finding]:
        client = Client(self._token, self._api_url, self._timing)
        try:
            findings = [finding async for finding in diagnose(client, chats)]
        finally:
            await client.close()
        if self._running and self.trouble:
            findings.append(Finding("failure", f"Nothing is being heard from Telegram: {self.trouble}"))
        return findings

    def limits(self, operation: Operation, chat: str) -> Sequence[Limit]:
        """Telegram does not say which calls count, so all do. Topics share their group's allowance."""
        if operation == "invite":
            return ()
        limits = [Limit(PLATFORM, int(FloodLimit.MESSAGES_PER_SECOND), 1)]
        if chat:
            limits.append(Limit(f"{PLATFORM}:{chat}:second", int(FloodLimit.MESSAGES_PER_SECOND_PER_CHAT), 1))
        if is_group(chat):
            limits.append(
                Limit(f"{PLATFORM}:{chat}:minute", int(FloodLimit.MESSAGES_PER_MINUTE_PER_GROUP), 60)
            )
        return limits

    async def send(self, address: Address, message: Outgoing) -> str:
        return await self._connected().messages.send(address, message)

    async def is_silenced(self, user: str) -> bool:
        """Telegram does not tell a bot that it is muted."""
        return False

    async def find(self, address: Address, message: Outgoing) -> str | None:
        """Bots cannot read a chat's history."""
        return None

    async def edit(self, address: Address, ref: str, message: Outgoing) -> str:
        return await self._connected().messages.edit(address, ref, message)

    async def pin(self, address: Address, ref: str) -> None:
        client = self._connected().client
        chat, ids = read_ref(ref)
        if chat != address.chat:
            raise Undeliverable("the message stayed behind when the group was upgraded")
        await client.call(client.bot.pin_chat_message(chat, ids[0], disable_notification=True), chat)

    async def upload(self, address: Address, message: Outgoing, filename: str, content: bytes) -> None:
        if len(content) > FileSizeLimit.FILESIZE_UPLOAD:
            raise Undeliverable("the file is over Telegram's limit of 50 MB")
        messages, file = self._connected().messages, InputFile(content, filename)
        if filename.lower().endswith(".png") and len(content) <= FileSizeLimit.PHOTOSIZE_UPLOAD:
            # A photo shows in the chat. Telegram refuses some shapes, and those can still go as files.
            with suppress(Undeliverable):
                await messages.send(address, message, file, as_photo=True)
                return
        await messages.send(address, message, file)

    async def download(self, handle: str) -> bytes:
        client = self._connected().client
        file = await client.call(client.bot.get_file(handle))
        if not file.file_path:
            raise Undeliverable("Telegram would not give it")
        return await client.call(client.bot.request.retrieve(file.file_path))

    async def open_room(self, number: int, name: str, group: str, *, again: bool) -> Address:
        """Bots cannot list topics, so a second attempt may leave an empty duplicate."""
        if not is_group(group):
            raise Undeliverable("there is no Telegram group to open a topic in")
        client = self._connected().client
        title = shorten(" ".join([str(number), *name.split()]), ForumTopicLimit.MAX_NAME_LENGTH)
        topic = await client.call(client.bot.create_forum_topic(group, title), group)
        return Address(group, str(topic.message_thread_id))

    async def invite(self, address: Address, users: Sequence[str]) -> Mapping[str, str]:
        """Bots cannot add people, and everyone in a group can see its topics."""
        return {}

    async def remove(self, user: str, bound: Mapping[str, str]) -> None:
        raise Undeliverable("a Telegram group's members are left to its admins")

    def _connected(self) -> "_Running":
        if self._running is None:
            raise Unavailable("Telegram is not connected")
        return self._running


class _Running:
    """What exists between `start` and `stop`."""

    def __init__(self, client: Client, receiver: Receiver, menu: Sequence[tuple[str, str]]) -> None:
        self.client = client
        self.messages = Messages(client)
        self.poller: Poller | None = None
        self._receiver = receiver
        # In the background, because orders work without a menu.
        self._setting_menu = asyncio.create_task(self._set_menu(menu))

    async def poll(self, wanted: bool) -> None:
        if wanted and self.poller is None:
            self.poller = Poller(self.client, self._receiver)
        elif self.poller and not wanted:
            poller, self.poller = self.poller, None
            await poller.stop()

    async def stop(self) -> None:
        await cancel(self._setting_menu)
        await self.poll(False)
        await self.client.close()

    async def _set_menu(self, menu: Sequence[tuple[str, str]]) -> None:
        try:
            await self.client.call(self.client.bot.set_my_commands(menu))
        except (TryLater, Undeliverable, ChatMoved) as error:
            log.warning("The Telegram command menu was not set: %s", error)
