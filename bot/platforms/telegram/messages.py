"""Puts a card in a chat and keeps it up to date, however many messages it takes."""

from contextlib import suppress
from dataclasses import dataclass

from telegram import InputFile, LinkPreviewOptions, ReplyParameters
from telegram.constants import ParseMode

from bot.delivery.platform import Address, Outgoing, Undeliverable
from bot.platforms.telegram.client import Client
from bot.platforms.telegram.errors import MessageGone, NotModified
from bot.platforms.telegram.refs import is_group, make_ref, read_ref
from bot.platforms.telegram.render import CAPTION_LIMIT, TEXT_LIMIT, Part, render

_NO_PREVIEW = LinkPreviewOptions(is_disabled=True)
_SPARE = Part("<i>No longer in use.</i>")
_UNFINISHED_KEPT = 500


@dataclass
class _Posted:
    id: int
    part: Part | None = None
    """What the message is known to show."""


class Messages:
    def __init__(self, client: Client) -> None:
        self._client = client
        # How far each card got before a failure. Starting over would repeat its first messages,
        # and under a rate limit might never reach the last.
        self._unfinished: dict[tuple[Address, str], list[_Posted]] = {}

    async def send(
        self,
        address: Address,
        message: Outgoing,
        document: InputFile | None = None,
        *,
        as_photo: bool = False,
    ) -> str:
        """With a document, the card is its caption, and what does not fit there follows it."""
        posted = self._resume(address, message.key, [])
        parts = _parts(address, message, CAPTION_LIMIT if document else TEXT_LIMIT)
        for index, part in enumerate(parts):
            if index == len(posted):
                quiet = message.quiet or (index > 0 and not part.has_mentions)
                parent = None if index else _parent(address, message)
                posted.append(
                    await self._post(address, part, parent, quiet, None if index else document, as_photo)
                )
            elif index or not document:
                await self._rewrite(address, posted[index], part)
        return await self._finish(address, message.key, posted, keep=len(parts))

    async def edit(self, address: Address, ref: str, message: Outgoing) -> str:
        chat, ids = read_ref(ref)
        # Messages do not follow a group that becomes a supergroup, so there the card starts anew.
        posted = self._resume(address, ref, ids if chat == address.chat else [])
        parts = _parts(address, message, TEXT_LIMIT)
        for index, part in enumerate(parts):
            if index < len(posted):
                try:
                    await self._rewrite(address, posted[index], part)
                    continue
                except MessageGone:
                    if index == 0:
                        raise
            # It lands below newer talk, so it points back to the start of its card.
            first = posted[0].id if posted else None
            posted[index : index + 1] = [await self._post(address, part, first, quiet=True)]
        return await self._finish(address, ref, posted, keep=len(parts))

    def _resume(self, address: Address, name: str, ids: list[int]) -> list[_Posted]:
        posted = self._unfinished.pop((address, name), None) or [_Posted(number) for number in ids]
        self._unfinished[address, name] = posted
        if len(self._unfinished) > _UNFINISHED_KEPT:
            del self._unfinished[next(iter(self._unfinished))]
        return posted

    async def _finish(self, address: Address, name: str, posted: list[_Posted], keep: int) -> str:
        while len(posted) > keep:
            await self._remove(address, posted[-1])
            posted.pop()
        self._unfinished.pop((address, name), None)
        return make_ref(address.chat, *(each.id for each in posted))

    async def _post(
        self,
        address: Address,
        part: Part,
        parent: int | None,
        quiet: bool,
        document: InputFile | None = None,
        as_photo: bool = False,
    ) -> _Posted:
        bot = self._client.bot
        topic = _topic(address)
        reply = ReplyParameters(parent, allow_sending_without_reply=True) if parent else None
        if document:
            request = (bot.send_photo if as_photo else bot.send_document)(
                address.chat,
                document,
                caption=part.html,
                parse_mode=ParseMode.HTML,
                reply_markup=part.keyboard,
                message_thread_id=topic,
                reply_parameters=reply,
                disable_notification=quiet,
            )
        else:
            request = bot.send_message(
                address.chat,
                part.html,
                parse_mode=ParseMode.HTML,
                reply_markup=part.keyboard,
                message_thread_id=topic,
                reply_parameters=reply,
                disable_notification=quiet,
                link_preview_options=_NO_PREVIEW,
            )
        return _Posted((await self._client.call(request, address.chat)).message_id, part)

    async def _rewrite(self, address: Address, posted: _Posted, part: Part) -> None:
        if posted.part == part:
            return
        posted.part = None  # An edit that times out may still have been made.
        request = self._client.bot.edit_message_text(
            part.html,
            address.chat,
            posted.id,
            parse_mode=ParseMode.HTML,
            reply_markup=part.keyboard,
            link_preview_options=_NO_PREVIEW,
        )
        with suppress(NotModified):
            await self._client.call(request, address.chat)
        posted.part = part

    async def _remove(self, address: Address, posted: _Posted) -> None:
        posted.part = None
        try:
            await self._client.call(self._client.bot.delete_message(address.chat, posted.id), address.chat)
        except MessageGone:
            return
        except Undeliverable:
            # After 48 hours it cannot be deleted, but its stale lines and buttons must still go.
            with suppress(MessageGone):
                await self._rewrite(address, posted, _SPARE)


def _parts(address: Address, message: Outgoing, first_limit: int) -> list[Part]:
    return render(message.card, message.mentions if is_group(address.chat) else (), first_limit=first_limit)


def _parent(address: Address, message: Outgoing) -> int | None:
    with suppress(Undeliverable):
        chat, ids = read_ref(message.parent)
        if chat == address.chat:
            return ids[0]
    return None


def _topic(address: Address) -> int | None:
    if address.topic and not address.topic.isdecimal():
        raise Undeliverable("the topic's id is not a number", chat_gone=True)
    return int(address.topic) if address.topic else None
