"""Turns Slack's payloads into the engine's inputs."""

import hashlib
import json
import re
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

from bot.platforms.slack.identity import Identity
from bot.platforms.slack.markup import mentions, not_their_own, readable, unescape, with_emoji
from bot.platforms.slack.refs import is_direct, make_ref
from bot.platforms.slack.views import ANSWER
from handlers.messages.inbound import (
    Attached,
    Deleted,
    Edited,
    Inbound,
    Mention,
    Source,
    Submitted,
    Tapped,
    Typed,
)

Payload = Mapping[str, Any]

PLATFORM = "slack"
_SPOKEN = {None, "thread_broadcast", "file_share", "me_message"}
_MENTION = re.compile(r"\s*<@(?P<user>\w+)(\|[^>]*)?>[\s:,]*")


def from_command(body: Payload, me: Identity) -> Typed:
    # The bot cannot post in a group's direct message, so it answers the sender alone.
    in_group = body.get("channel_name", "").startswith("mpdm-")
    source = Source(
        PLATFORM,
        body["user_id"],
        chat="" if in_group else _chat(body.get("channel_id", "")),
        display_name=body.get("user_name", ""),
        has_forms=True,
    )
    text, _ = _words(body, me)
    return Typed(
        f"slack:command:{body['trigger_id']}", source, text, addressed=True, mentions=_mentions(body, me)
    )


def from_message(event: Payload, me: Identity) -> Inbound | None:
    """For `message` and `app_mention` events. None for what no person said."""
    channel = event.get("channel", "")
    if event.get("subtype") == "message_changed":
        return _changed(event, me)
    if event.get("subtype") == "message_deleted":
        return _deleted(channel, {**(event.get("previous_message") or {}), "ts": event["deleted_ts"]}, me)
    # An edit fires app_mention again, beside the message_changed that reports it.
    if not _is_spoken(event, me) or (event.get("type") == "app_mention" and "edited" in event):
        return None
    text, addressed = _words(event, me)
    if not text and not addressed:
        return None
    source = _source(channel, event)
    typed_at = datetime.fromtimestamp(float(event["ts"]), UTC)
    return Typed(
        f"slack:message:{source.message}",
        source,
        text,
        addressed,
        typed_at,
        _files(event),
        mentions=_mentions(event, me),
    )


def from_action(body: Payload) -> Tapped | None:
    action = body["actions"][0]
    if "value" not in action:
        return None
    container, message = body.get("container") or {}, body.get("message") or {}
    channel = container.get("channel_id") or (body.get("channel") or {}).get("id", "")
    ts = container.get("message_ts") or message.get("ts", "")
    source = Source(
        PLATFORM,
        body["user"]["id"],
        chat=_chat(channel),
        message=make_ref(channel, ts) if ts else "",
        reply_to=_thread(channel, ts, message.get("thread_ts") or container.get("thread_ts")),
        display_name=_user_name(body),
        has_forms=True,
    )
    key = f"slack:tap:{source.user}:{action['action_ts']}:{_digest([source.message, action['value']])}"
    return Tapped(key, source, action["value"], unescape(action.get("text", {}).get("text", "")))


def from_submission(body: Payload) -> Submitted:
    view = body["view"]
    state = view.get("state", {}).get("values", {})
    names = [block["block_id"] for block in view.get("blocks", ()) if block["type"] == "input"]
    values = {name: _answer(state.get(name, {}).get(ANSWER, {})) for name in [*names, *state]}
    source = Source(PLATFORM, body["user"]["id"], display_name=_user_name(body))
    # After a lost ack the form stays open and people press Submit again: that is one input, not two.
    key = f"slack:form:{view['id']}:{_digest(values)}"
    return Submitted(key, source, view.get("private_metadata", ""), values)


def file_address(file: Payload) -> str:
    return (
        "" if file.get("is_external") else file.get("url_private_download") or file.get("url_private") or ""
    )


def _changed(event: Payload, me: Identity) -> Inbound | None:
    message, before = event["message"], event.get("previous_message")
    # A deleted message that has replies is replaced, not removed.
    if message.get("subtype") == "tombstone":
        return _deleted(event["channel"], {**(before or {}), "ts": message["ts"]}, me)
    if not _is_spoken(message, me):
        return None
    # Link previews and reply counts change a message without changing its words.
    if message.get("text") == before.get("text") if before else "edited" not in message:
        return None
    source = _source(event["channel"], message)
    key = f"slack:edit:{source.message}:{event.get('event_ts') or event['ts']}"
    return Edited(key, source, *_words(message, me), _mentions(message, me))


def _deleted(channel: str, message: Payload, me: Identity) -> Deleted | None:
    if _is_automatic(message, me):
        return None
    source = _source(channel, message)
    return Deleted(f"slack:delete:{source.message}", source)


def _is_automatic(message: Payload, me: Identity) -> bool:
    from_bot = bool(message.get("bot_id")) or message.get("user") in (me.user, "USLACKBOT")
    return from_bot or message.get("subtype") not in _SPOKEN


def _is_spoken(message: Payload, me: Identity) -> bool:
    return bool(message.get("user")) and not _is_automatic(message, me)


def _words(message: Payload, me: Identity) -> tuple[str, bool]:
    raw = message.get("text") or ""
    if ":" in raw and "blocks" in message:
        raw = with_emoji(raw, message["blocks"] or ())
    prefix = _MENTION.match(raw)
    prefix = prefix if prefix and prefix["user"] == me.user else None
    text = readable(raw[prefix.end() :] if prefix else raw, {me.user: me.name}).strip()
    for attachment in message.get("attachments") or ():
        if attachment.get("is_share"):
            text += " " + not_their_own(
                "forwarded", readable(attachment.get("text") or "", {me.user: me.name})
            )
    names = [file.get("name") or file.get("title") or "unnamed" for file in message.get("files") or ()]
    return " ".join([text, *(f"[file: {name}]" for name in names)]).strip(), prefix is not None


def _mentions(message: Payload, me: Identity) -> tuple[Mention, ...]:
    return tuple(
        Mention(shown, user) for user, shown in mentions(message.get("text") or "") if user != me.user
    )


def _files(message: Payload) -> tuple[Attached, ...]:
    return tuple(
        Attached(
            file.get("name") or file.get("title") or "unnamed",
            file.get("mimetype") or "application/octet-stream",
            file.get("size") or 0,
            # Of a file in a channel shared with another workspace, an event gives only the id.
            file.get("id", "") if file.get("file_access") == "check_file_info" else file_address(file),
        )
        for file in message.get("files") or ()
    )


def _source(channel: str, message: Payload) -> Source:
    profile = message.get("user_profile") or {}
    return Source(
        PLATFORM,
        message.get("user", ""),
        chat=_chat(channel),
        message=make_ref(channel, message["ts"]),
        reply_to=_thread(channel, message["ts"], message.get("thread_ts")),
        display_name=profile.get("display_name") or profile.get("real_name") or "",
    )


def _chat(channel: str) -> str:
    return "" if is_direct(channel) else channel


def _thread(channel: str, ts: str, thread_ts: str | None) -> str:
    return make_ref(channel, thread_ts) if thread_ts and thread_ts != ts else ""


def _user_name(body: Payload) -> str:
    return str(body["user"].get("name") or body["user"].get("username") or "")


def _answer(element: Payload) -> str:
    if option := element.get("selected_option"):
        return str(option["value"])
    return str(element.get("value") or "").strip()


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]
