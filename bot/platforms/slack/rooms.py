"""Creates incident channels, and adds and removes their members."""

import re
import secrets
import unicodedata
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from bot.delivery.platform import Undeliverable
from bot.platforms.slack.api import Api, SlackRefused
from bot.platforms.slack.history import listing
from bot.platforms.slack.identity import Identity

_NAME_LENGTH = 72  # of 80, leaving room for a suffix
_BATCH = 100
_ALREADY_IN = {"already_in_channel", "cant_invite_self"}
_MISSES = {
    "user_not_found": "Slack does not know them, or their account is deactivated",
    "user_disabled": "their Slack account is deactivated",
    "cant_invite": "Slack would not add them; their account may be deactivated",
    "user_is_restricted": "they are a Slack guest, whom only an admin can add",
    "ura_max_channels": "they are a Slack guest who is limited to one channel",
    "no_external_invite_permission": "they belong to another Slack workspace",
    "org_user_not_in_team": "they are not in this Slack workspace",
    "invitee_cant_see_channel": "Slack does not let them see the channel",
}


def channel_name(number: int, name: str) -> str:
    letters = unicodedata.normalize("NFKD", name).casefold()
    unaccented = "".join(char for char in letters if not unicodedata.combining(char) and char not in "'’")
    return "-".join(["inc", str(number), *re.findall("[a-z0-9]+", unaccented)])[:_NAME_LENGTH].rstrip("-")


async def open_room(api: Api, me: Identity, number: int, name: str, *, again: bool) -> str:
    base = channel_name(number, name)
    if again and (earlier := await _made_earlier(api, me, base)):
        return earlier
    for suffix in ("", "-2", "-3", "-4", f"-{secrets.token_hex(3)}"):
        try:
            made = await api.call(api.client.conversations_create(name=base + suffix, is_private=True))
        except SlackRefused as refusal:
            if refusal.code != "name_taken":
                raise
        else:
            return str(made["channel"]["id"])
    raise Undeliverable(f"Slack already has channels named {base}")


async def _made_earlier(api: Api, me: Identity, base: str) -> str | None:
    method = partial(api.client.users_conversations, types="private_channel", exclude_archived=True)
    ours = [
        channel
        for channel in await listing(api, method, "channels")
        if channel.get("creator") == me.user
        and re.fullmatch(rf"{base}(-[2-4]|-[0-9a-f]{{6}})?", channel["name"])
    ]
    return str(max(ours, key=lambda channel: channel.get("created", 0))["id"]) if ours else None


async def invite(api: Api, channel: str, users: Sequence[str]) -> dict[str, str]:
    unique = list(dict.fromkeys(users))
    codes: dict[str, str] = {}
    for start in range(0, len(unique), _BATCH):
        codes |= await _invite_batch(api, channel, unique[start : start + _BATCH])
    return {
        user: _MISSES.get(code, f"Slack refused ({code.replace('_', ' ')})")
        for user, code in codes.items()
        if code not in _ALREADY_IN
    }


async def _invite_batch(api: Api, channel: str, users: list[str]) -> dict[str, str]:
    """Error codes by user. Slack's `force` is not used, as it may pass over people without naming them."""
    if not users:
        return {}
    try:
        return _named(await api.call(api.client.conversations_invite(channel=channel, users=users)), users)
    except SlackRefused as refusal:
        codes = _named(refusal.data, users)
        if not codes and refusal.code not in _MISSES.keys() | _ALREADY_IN:
            raise
        if not codes and len(users) == 1:
            return {users[0]: refusal.code}
    # One bad id fails the whole call. Ask again without those named, or singly if Slack named nobody.
    batches = [[user for user in users if user not in codes]] if codes else [[user] for user in users]
    for batch in batches:
        codes |= await _invite_batch(api, channel, batch)
    return codes


def _named(reply: Mapping[str, Any], users: list[str]) -> dict[str, str]:
    return {item["user"]: item["error"] for item in reply.get("errors", ()) if item.get("user") in users}


async def remove(api: Api, me: Identity, user: str, bound: Mapping[str, str]) -> None:
    """Slack is asked which channels they are in, because old incidents keep theirs."""
    method = partial(
        api.client.users_conversations,
        user=user,
        types="public_channel,private_channel",
        exclude_archived=True,
    )
    left: dict[str, list[str]] = {}
    for channel in await listing(api, method, "channels"):
        ours = channel.get("creator") == me.user or channel["id"] in bound.values()
        if ours and (reason := await _remove_from(api, channel, user)):
            left.setdefault(reason, []).append(f"#{channel['name']}")
    if left:
        raise Undeliverable("; ".join(f"{reason} ({', '.join(names)})" for reason, names in left.items()))


async def _remove_from(api: Api, channel: Mapping[str, Any], user: str) -> str:
    """Returns why they can still read it, if they can."""
    if not channel.get("is_private"):
        return "anyone in the workspace can read a public channel"
    try:
        await api.call(api.client.conversations_kick(channel=channel["id"], user=user))
    except SlackRefused as refusal:
        return "" if refusal.code == "not_in_channel" else str(refusal)
    return ""
