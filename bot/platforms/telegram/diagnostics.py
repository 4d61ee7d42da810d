"""Checks Telegram's token, webhook, groups and the bot's rights in them."""

from collections.abc import AsyncIterator

from telegram import (
    Chat,
    ChatFullInfo,
    ChatMember,
    ChatMemberAdministrator,
    ChatMemberRestricted,
)

from bot.delivery.platform import ChatMoved, Chats, TryLater, Undeliverable
from bot.platforms.telegram.client import Client
from handlers.messages.findings import Finding


async def diagnose(client: Client, chats: Chats) -> AsyncIterator[Finding]:
    await client.open()
    yield Finding("ok", f"Telegram accepts the bot token, as @{client.bot.username}.")
    private = not client.bot.can_read_all_group_messages
    mode = "on, so the bot hears a group's talk only as its admin" if private else "off"
    yield Finding("ok", f"Telegram's privacy mode is {mode}.")
    try:
        if (await client.call(client.bot.get_webhook_info())).url:
            cause = "Telegram sends this bot's messages to a webhook, so Toneout hears none."
            yield Finding("failure", f"{cause} Use a bot of its own, or call deleteWebhook.")
    except (TryLater, Undeliverable) as failure:
        yield Finding("warning", f"Telegram did not say whether a webhook is set: {failure}. Try again.")
    if chats.group:
        yield await _group(client, "the incidents group", chats.group, topics=True)
    else:
        yield Finding("ok", "In Telegram, incidents run in direct messages: no group is bound for them.")
    for name, chat in chats.others.items():
        yield await _group(client, name, chat, topics=False)


async def _group(client: Client, name: str, chat: str, *, topics: bool) -> Finding:
    bot = client.bot
    try:
        me = await client.call(bot.get_chat_member(chat, bot.id), chat)
        group = await client.call(bot.get_chat(chat), chat)
    except ChatMoved as moved:
        return await _group(client, name, moved.new_chat, topics=topics)
    except TryLater as failure:
        return Finding("failure", f"In Telegram, {name} could not be checked: {failure}. Try again.")
    except Undeliverable as failure:
        fix = "Add the bot to it, or bind another."
        return Finding("failure", f"In Telegram, {name} cannot be used: {failure}. {fix}")
    admin = me if isinstance(me, ChatMemberAdministrator) else None
    if not _may_post(me, group):
        fix = "Make the bot an admin of it, with the right to post."
        return Finding("failure", f"In Telegram, the bot may not post in {name}. {fix}")
    if topics:
        lacks = {
            "the group needs Topics turned on": not group.is_forum,
            "the bot needs the admin right Manage Topics": not (admin and admin.can_manage_topics),
            "the bot needs the admin right Pin Messages": not (admin and admin.can_pin_messages),
        }
        if lacking := [what for what, lacked in lacks.items() if lacked]:
            return Finding("failure", f"In Telegram, {name} is not set up: {'; '.join(lacking)}.")
    if admin is None and group.type != Chat.PRIVATE and not bot.can_read_all_group_messages:
        fix = "Make the bot an admin of it."
        return Finding("warning", f"In Telegram, privacy mode hides what is typed in {name}. {fix}")
    return Finding("ok", f"In Telegram, {name} is set up.")


def _may_post(me: ChatMember, group: ChatFullInfo) -> bool:
    if isinstance(me, ChatMemberAdministrator):
        return group.type != Chat.CHANNEL or bool(me.can_post_messages)
    if isinstance(me, ChatMemberRestricted) and not (me.is_member and me.can_send_messages):
        return False
    if me.status in (ChatMember.LEFT, ChatMember.BANNED) or group.type == Chat.CHANNEL:
        return False
    # An announcements group silences everyone but its admins, without restricting anyone by name.
    return group.permissions is None or group.permissions.can_send_messages is not False
