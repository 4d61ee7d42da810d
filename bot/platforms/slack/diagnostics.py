"""Checks Slack's tokens, scopes and channels, and who has Do Not Disturb set."""

import asyncio
import time
from collections.abc import AsyncIterator, Mapping
from contextlib import suppress

from bot.delivery.platform import Chats, TryLater
from bot.platforms.slack.api import Api, SlackRefused
from bot.platforms.slack.do_not_disturb import DoNotDisturb, Pause
from bot.platforms.slack.identity import APP_TOKEN_FIX, identify
from bot.platforms.slack.manifest import DND_SCOPE, SCOPES
from handlers.messages.findings import Finding
from handlers.messages.wording import some_of

_INSTALL_AGAIN = "Paste in the output of toneout manifest, and install the app again."
_DND_SECONDS = 8


async def diagnose(api: Api, app_token: str, chats: Chats) -> AsyncIterator[Finding]:
    me = await identify(api)
    yield Finding("ok", f"Slack accepts the bot token, as @{me.name}.")
    if api.scopes is None:
        yield Finding("warning", "Slack did not list the app's scopes. Compare them with: toneout manifest")
    elif missing := [scope for scope in SCOPES if scope not in (*api.scopes, DND_SCOPE)]:
        yield Finding("failure", f"The Slack app lacks the scopes {', '.join(missing)}. {_INSTALL_AGAIN}")
    else:
        yield Finding("ok", "The Slack app has every scope that it needs.")
    if not app_token:
        cause = "Slack is served over HTTP: only a message from it can prove the proxy and the secret."
        yield Finding("ok", f"{cause} In Slack, type: /aid help")
    try:
        if app_token:
            yield await _app_token(api, app_token)
        for name, chat in chats.others.items():
            yield await _channel(api, name, chat)
    except TryLater as failure:
        yield Finding("failure", f"Slack could not be checked in full: {failure}. Try again.")
    if api.scopes is not None and DND_SCOPE not in api.scopes:
        cause = f"Without the scope {DND_SCOPE}, Toneout cannot tell whom Slack's Do Not Disturb silences."
        yield Finding("warning", f"{cause} {_INSTALL_AGAIN}")
    elif chats.people:
        async for finding in _do_not_disturb(api, chats.people):
            yield finding


async def _do_not_disturb(api: Api, people: Mapping[str, str]) -> AsyncIterator[Finding]:
    dnd, pauses = DoNotDisturb(api), dict[str, Pause]()

    async def read(name: str) -> None:
        if pause := await dnd.pause(people[name]):
            pauses[name] = pause

    with suppress(TimeoutError):
        async with asyncio.timeout(_DND_SECONDS):
            await asyncio.gather(*map(read, people))
    now = time.time()
    paused = [name for name in people if name in pauses and pauses[name].end > now]
    fix = "Each should allow notifications at all hours in Slack, or make Toneout a VIP there."
    for when, names in (
        ("is on now", [name for name in paused if pauses[name].start <= now]),
        ("is set to come on", [name for name in paused if pauses[name].start > now]),
    ):
        if names:
            yield Finding("warning", f"Slack's Do Not Disturb {when} for {some_of(names, 20)}. {fix}")
    if unread := [name for name in people if name not in pauses]:
        yield Finding(
            "warning", f"Slack did not give the Do Not Disturb hours of {some_of(unread)}. Ask them."
        )
    elif not paused:
        yield Finding("ok", "Nobody who is paged has Do Not Disturb set in Slack.")


async def _app_token(api: Api, token: str) -> Finding:
    try:
        # The address is never opened, because a second socket would take half of the bot's input.
        await api.socket_address(token)
    except SlackRefused as refusal:
        return Finding("failure", f"Slack refused SLACK_APP_TOKEN ({refusal.code}). {APP_TOKEN_FIX}")
    return Finding("ok", "Slack accepts the app token for Socket Mode.")


async def _channel(api: Api, name: str, chat: str) -> Finding:
    # The bot need not be in a public channel: it joins one when it first has something to post.
    try:
        channel = (await api.call(api.client.conversations_info(channel=chat))).get("channel", {})
    except SlackRefused as refusal:
        fix = " Invite the bot to it, or bind another." if refusal.chat_gone else ""
        return Finding("failure", f"In Slack, {name} cannot be used: {refusal}.{fix}")
    if channel.get("is_archived"):
        return Finding("failure", f"In Slack, {name} is archived. Unarchive it, or bind another.")
    return Finding("ok", f"In Slack, {name} can be reached.")
