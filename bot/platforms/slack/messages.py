"""Sends, finds, edits and pins cards in Slack, and shares files."""

import hashlib
import json
from collections.abc import Awaitable, Callable, Collection
from contextlib import suppress
from typing import Any

from slack_sdk.web.async_slack_response import AsyncSlackResponse

from bot.delivery.platform import Address, Outgoing, TryLater, Unavailable, Undeliverable
from bot.platforms.slack import history, render
from bot.platforms.slack.api import Api, SlackRefused
from bot.platforms.slack.identity import Identity
from bot.platforms.slack.refs import is_direct, is_user, make_ref, split_ref

# Slack ignores metadata whose type has a dot.
_EVENT_TYPE = "toneout_card"
_FILE = -1  # in place of a page number: an upload is one message, however long its card
_NO_THREAD = {
    "cannot_reply_to_message",
    "restricted_action_non_threadable_channel",
    "restricted_action_thread_locked",
    "thread_not_found",
}


class Messages:
    def __init__(self, api: Api, me: Identity) -> None:
        self._api = api
        self._client = api.client
        self._me = me
        self._direct: dict[str, str] = {}

    async def send(self, address: Address, message: Outgoing) -> str:
        pages = render.pages(message.card, message.mentions)
        thread = await self._thread(address, message)
        # A card of several messages may have been cut short: carry on from where it stopped.
        arrived = await self._arrived(address, message) if len(pages) > 1 else {}
        refs = [
            arrived.get(number) or await self._post(address.chat, thread, message.key, number, page)
            for number, page in enumerate(pages)
        ]
        return _joined(refs)

    async def find(self, address: Address, message: Outgoing) -> str | None:
        arrived = await self._arrived(address, message)
        if _FILE in arrived:
            return arrived[_FILE]
        numbers = range(len(render.pages(message.card, message.mentions)))
        return _joined([arrived[n] for n in numbers]) if all(n in arrived for n in numbers) else None

    async def edit(self, address: Address, ref: str, message: Outgoing) -> str:
        channel, stamps = split_ref(ref)
        pages = render.pages(message.card)
        kept = 0
        for ts, page in zip(stamps, pages, strict=False):
            try:
                # Unlike a post, an update links bare names and addresses unless told not to.
                await self._api.call(
                    self._client.chat_update(
                        channel=channel, ts=ts, text=page.text, blocks=page.blocks, parse="none"
                    )
                )
            except SlackRefused as refusal:
                if refusal.code != "message_not_found" or not kept:
                    raise
                break  # The rest are posted anew, to keep them in order.
            kept += 1
        for ts in stamps[kept:]:
            await self._call_unless({"message_not_found"}, self._client.chat_delete(channel=channel, ts=ts))
        refs = [make_ref(channel, ts) for ts in stamps[:kept]]
        if len(pages) > kept:
            thread, arrived = await self._thread(address, message), await self._arrived(address, message)
            for number in range(kept, len(pages)):
                if number in arrived and split_ref(arrived[number])[1][0] not in stamps:
                    # An earlier attempt posted it, perhaps from an older state of the card.
                    return await self.edit(address, _joined([*refs, arrived[number]]), message)
                refs.append(await self._post(channel, thread, message.key, number, pages[number]))
        return _joined(refs)

    async def pin(self, ref: str) -> None:
        channel, stamps = split_ref(ref)
        await self._call_unless(
            {"already_pinned"}, self._client.pins_add(channel=channel, timestamp=stamps[0])
        )

    async def upload(self, address: Address, message: Outgoing, filename: str, content: bytes) -> None:
        if not content:
            raise Undeliverable("Slack does not take an empty file")
        channel, thread = await self.channel(address), await self._thread(address, message)
        slot = await self._api.call(
            self._client.files_getUploadURLExternal(filename=filename, length=len(content))
        )
        await self._api.put_file(slot["upload_url"], content)
        # A file's message takes no metadata, so its block id is what `find` knows it by.
        caption = {**render.caption(message.card, message.mentions), "block_id": _block_id(message.key)}
        share = {
            "files": json.dumps([{"id": slot["file_id"], "title": filename}]),
            "channel_id": channel,
            "blocks": json.dumps([caption]),
            "thread_ts": thread,
        }
        # The SDK's method would put the caption in the URL, where a long one does not fit.
        await self._joining(
            channel, lambda: self._client.api_call("files.completeUploadExternal", data=share)
        )

    async def channel(self, address: Address) -> str:
        if not is_user(address.chat):
            return address.chat
        if address.chat not in self._direct:
            opened = await self._api.call(self._client.conversations_open(users=address.chat))
            self._direct[address.chat] = opened["channel"]["id"]
        return self._direct[address.chat]

    async def _post(self, chat: str, thread: str | None, key: str, number: int, page: render.Page) -> str:
        def request() -> Awaitable[AsyncSlackResponse]:
            return self._client.chat_postMessage(
                channel=chat,
                thread_ts=thread,
                text=page.text,
                blocks=page.blocks,
                metadata={"event_type": _EVENT_TYPE, "event_payload": {"key": key, "page": number}},
                mrkdwn=False,
                unfurl_links=False,
                unfurl_media=False,
            )

        try:
            posted = await self._joining(chat, request)
        except SlackRefused as refusal:
            if thread and refusal.code in _NO_THREAD:
                return await self._post(chat, None, key, number, page)
            if refusal.code == "missing_scope":
                raise Unavailable(str(refusal)) from None
            raise
        if not posted.get("ts") or not posted.get("channel"):
            raise TryLater("Slack's reply could not be read", maybe_done=True)
        if is_user(chat):
            self._direct[chat] = posted["channel"]
        return make_ref(posted["channel"], posted["ts"])

    async def _joining(
        self, chat: str, request: Callable[[], Awaitable[AsyncSlackResponse]]
    ) -> dict[str, Any]:
        """Makes the call, and once more after joining if the bot was not in the channel."""
        try:
            return await self._api.call(request())
        except SlackRefused as refusal:
            if refusal.code != "not_in_channel":
                raise
            try:
                await self._api.call(self._client.conversations_join(channel=chat))
            except SlackRefused:
                raise refusal from None
        return await self._api.call(request())

    async def _call_unless(self, harmless: Collection[str], request: Awaitable[AsyncSlackResponse]) -> None:
        try:
            await self._api.call(request)
        except SlackRefused as refusal:
            if refusal.code not in harmless:
                raise

    async def _thread(self, address: Address, message: Outgoing) -> str | None:
        if not message.parent:
            return None
        channel, stamps = split_ref(message.parent)
        here = await self.channel(address) if is_direct(channel) else address.chat
        return stamps[0] if channel == here else None

    async def _arrived(self, address: Address, message: Outgoing) -> dict[int, str]:
        """The refs of the pages that Slack already has, by page number."""
        # Where the bot may not read it cannot tell, and the send that follows reports why.
        with suppress(SlackRefused):
            channel, thread = await self.channel(address), await self._thread(address, message)
            if thread and (
                found := self._pages(channel, await history.thread(self._api, channel, thread), message)
            ):
                return found
            # A reply whose thread was gone went to the channel instead.
            return self._pages(channel, await history.recent(self._api, channel), message)
        return {}

    def _pages(self, channel: str, posts: list[history.Item], message: Outgoing) -> dict[int, str]:
        found = {}
        for post in posts:
            # Anyone in the workspace can read a key, and so could copy it.
            if post.get("user", self._me.user) != self._me.user:
                continue
            payload = (post.get("metadata") or {}).get("event_payload") or {}
            block_ids = [block.get("block_id") for block in post.get("blocks") or ()]
            if payload.get("key") == message.key:
                found[int(payload.get("page", 0))] = make_ref(channel, post["ts"])
            elif _block_id(message.key) in block_ids:
                found[_FILE] = make_ref(channel, post["ts"])
        return found


def _joined(refs: list[str]) -> str:
    return make_ref(split_ref(refs[0])[0], *(split_ref(ref)[1][0] for ref in refs))


def _block_id(key: str) -> str:
    return "file-" + hashlib.sha256(key.encode()).hexdigest()[:32]
