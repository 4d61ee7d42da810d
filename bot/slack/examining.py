"""Whether Slack will do tonight what the bot asks of it."""

from collections.abc import AsyncIterator

from bot.platform import Chats, TryLater
from bot.slack.api import Api, Refused
from bot.slack.identity import APP_TOKEN_FIX, identify
from bot.slack.manifest import SCOPES
from handlers.upkeep.readiness import Finding


async def examine(api: Api, app_token: str, chats: Chats) -> AsyncIterator[Finding]:
    me = await identify(api)
    yield Finding("ok", f"Slack accepts the bot token, as @{me.name}.")
    if api.scopes is None:
        yield Finding("warning", "Slack did not list the app's scopes. Compare them with: toneout manifest")
    elif missing := [scope for scope in SCOPES if scope not in api.scopes]:
        fix = "Paste in the output of toneout manifest, and install the app again."
        yield Finding("failure", f"The Slack app lacks the scopes {', '.join(missing)}. {fix}")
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


async def _app_token(api: Api, token: str) -> Finding:
    try:
        # The address is never opened, because a second socket would take half of the bot's input.
        await api.socket_address(token)
    except Refused as refusal:
        return Finding("failure", f"Slack refused SLACK_APP_TOKEN ({refusal.code}). {APP_TOKEN_FIX}")
    return Finding("ok", "Slack accepts the app token for Socket Mode.")


async def _channel(api: Api, name: str, chat: str) -> Finding:
    # The bot need not be in a public channel: it joins one when it first has something to post.
    try:
        channel = (await api.call(api.client.conversations_info(channel=chat))).get("channel", {})
    except Refused as refusal:
        fix = " Invite the bot to it, or bind another." if refusal.chat_gone else ""
        return Finding("failure", f"In Slack, {name} cannot be used: {refusal}.{fix}")
    if channel.get("is_archived"):
        return Finding("failure", f"In Slack, {name} is archived. Unarchive it, or bind another.")
    return Finding("ok", f"In Slack, {name} can be reached.")
