"""Reads a Slack conversation's history, page by page."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any

from slack_sdk.web.async_slack_response import AsyncSlackResponse

from bot.platforms.slack.api import Api, SlackRefused

Item = dict[str, Any]

_PAGE = 200


async def listing(
    api: Api, method: Callable[..., Awaitable[AsyncSlackResponse]], field: str, most_pages: int = 50
) -> list[Item]:
    items: list[Item] = []
    cursor = None
    for _ in range(most_pages):
        page = await api.call(method(limit=_PAGE, cursor=cursor))
        items += page.get(field, ())
        cursor = (page.get("response_metadata") or {}).get("next_cursor")
        if not cursor:
            break
    return items


async def recent(api: Api, channel: str) -> list[Item]:
    method = partial(api.client.conversations_history, channel=channel, include_all_metadata=True)
    return await listing(api, method, "messages", most_pages=2)


async def thread(api: Api, channel: str, ts: str) -> list[Item]:
    """The whole thread that holds a message, or nothing if it has been deleted."""
    method = partial(api.client.conversations_replies, channel=channel, ts=ts, include_all_metadata=True)
    try:
        messages = await listing(api, method, "messages")
    except SlackRefused as refusal:
        if refusal.code != "thread_not_found":
            raise
        return []
    # Asked about a reply, Slack may return that reply alone.
    if len(messages) == 1 and (root := messages[0].get("thread_ts", ts)) != ts:
        return await thread(api, channel, root)
    return messages


async def since(api: Api, channel: str, oldest: float, opened: float) -> list[Item]:
    """Everything said after `oldest`, in order, with replies to any message since `opened`."""
    method = partial(api.client.conversations_history, channel=channel, oldest=f"{min(oldest, opened):.6f}")
    messages = await listing(api, method, "messages")
    for root in [
        m for m in messages if m.get("reply_count") and float(m.get("latest_reply", "inf")) > oldest
    ]:
        messages += await thread(api, channel, root["ts"])
    by_ts = {message["ts"]: message for message in messages if float(message["ts"]) > oldest}
    return [by_ts[ts] for ts in sorted(by_ts, key=float)]
