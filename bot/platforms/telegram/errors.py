"""Turns the SDK's errors into TryLater, Undeliverable or ChatMoved, in words for a duty officer."""

import re
from datetime import timedelta

import httpx
from telegram.error import BadRequest, ChatMigrated, Forbidden, InvalidToken, RetryAfter

from bot.delivery.platform import ChatMoved, NoConnection, TryLater, Unavailable, Undeliverable
from bot.platforms.telegram.refs import is_group
from bot.support.network import connection_problem


class NotModified(Undeliverable):
    """The message already says that."""


class MessageGone(Undeliverable):
    """Someone deleted the message."""


# Telegram tells its refusals apart only by their wording. The first match wins.
_CHAT_GONE = {
    "blocked by the user": "they have blocked the bot",
    "can't initiate conversation": "they have not started the bot",
    "user is deactivated": "their Telegram account was deleted",
    "send messages to bots": "that Telegram id belongs to a bot",
    "was kicked": "the bot was removed from the group",
    "not a member": "the bot is not in the group",
    "chat was deleted": "the group was deleted",
    "chat was deactivated": "the group was deleted",
    "thread not found": "the topic was deleted",
    "topic_deleted": "the topic was deleted",
    "topic_closed": "the topic is closed",
    "rights to send text": "the bot is not allowed to post in the group",
    "rights to send a message": "the bot is not allowed to post in the group",
    "chat_write_forbidden": "the bot is not allowed to post in the group",
}
_REFUSED = {
    "not a forum": "the Telegram group does not have Topics turned on",
    "forum_missing": "the Telegram group does not have Topics turned on",
    "rights to create a topic": "the bot is not a group admin with the Manage Topics right",
    "rights to manage pinned": "the bot is not a group admin with the Pin Messages right",
    "rights to pin": "the bot is not a group admin with the Pin Messages right",
    "rights to send documents": "the bot is not allowed to send files in the group",
    "not enough rights": "the bot lacks the admin right for that in the group",
    "chat_admin_required": "the bot is not an admin of the group",
    "file must be non-empty": "the file is empty",
    "entity too large": "it is too large for Telegram",
}
TOKEN_REFUSED = "Telegram no longer accepts TELEGRAM_BOT_TOKEN: get the current token from @BotFather"
_UNAVAILABLE = {
    "logged out": "the bot has been logged out of Telegram's server",
    "frozen_method_invalid": "Telegram has frozen the bot's account",
}
_MESSAGE_GONE = (
    "message to edit not found",
    "message to delete not found",
    "message to pin not found",
    "message_id_invalid",
)
_SLOW_DOWN = re.compile(r"too many requests(?:: retry after (?P<seconds>[0-9]+))?", re.IGNORECASE)
# The SDK's own words, for a reply that has no description from Telegram.
_FOREIGN = re.compile(r"(?:Bad Request|Forbidden) \((?P<status>40[03])\)")
_NEVER_LEFT = (httpx.ConnectError, httpx.ConnectTimeout, httpx.PoolTimeout)


def retry_seconds(error: RetryAfter) -> float:
    wait = error.retry_after
    return wait.total_seconds() if isinstance(wait, timedelta) else float(wait)


def explain(error: Exception, said: str, chat: str) -> TryLater | Undeliverable | ChatMoved:
    """`said` is the error's text with the token taken out."""
    if isinstance(error, ChatMigrated):
        return ChatMoved(str(error.new_chat_id))
    if isinstance(error, RetryAfter):
        return TryLater("Telegram asked the bot to slow down", after=retry_seconds(error))
    if isinstance(error, InvalidToken):
        # The message can still go once an admin has put in a new token.
        return Unavailable(TOKEN_REFUSED)
    if reason := next((why for phrase, why in _UNAVAILABLE.items() if phrase in said.lower()), None):
        return Unavailable(reason)
    if "peer_flood" in said.lower():
        return TryLater("Telegram asked the bot to slow down")
    # These pass, although they come with the status of a refusal.
    if slow := _SLOW_DOWN.search(said):
        after = float(slow["seconds"]) if slow["seconds"] else None
        return TryLater("Telegram asked the bot to slow down", after=after)
    if foreign := _FOREIGN.match(said):
        return TryLater(f"the reply was not Telegram's (HTTP {foreign['status']})")
    if "temporarily unavailable" in said.lower() and isinstance(error, BadRequest):
        return TryLater("Telegram does not have the file ready")
    if isinstance(error, BadRequest | Forbidden) or "entity too large" in said.lower():
        return _refusal(said, chat, forbidden=isinstance(error, Forbidden))
    if found := connection_problem(error):
        return NoConnection(f"Telegram cannot be reached: {found.cause}. {found.fix.rstrip('.')}")
    if isinstance(error.__cause__, _NEVER_LEFT):
        return TryLater("Telegram cannot be reached")
    if isinstance(error.__cause__, httpx.TimeoutException):
        return TryLater("Telegram did not answer in time", maybe_done=True)
    if isinstance(error.__cause__, httpx.HTTPError):
        return TryLater("the connection to Telegram dropped", maybe_done=True)
    return TryLater(f"Telegram had a fault ({said})", maybe_done=True)


def _refusal(said: str, chat: str, *, forbidden: bool) -> Undeliverable:
    words = said.lower()
    if "message is not modified" in words:
        return NotModified("the message is unchanged")
    if any(phrase in words for phrase in _MESSAGE_GONE):
        return MessageGone("the message was deleted")
    if "chat not found" in words or "peer_id_invalid" in words:
        if is_group(chat):
            return Undeliverable("the bot is not in that group, or the group's id is wrong", chat_gone=True)
        return Undeliverable("they have not started the bot, or their Telegram id is wrong", chat_gone=True)
    for reasons, gone in ((_CHAT_GONE, True), (_REFUSED, False)):
        for phrase, reason in reasons.items():
            if phrase in words:
                return Undeliverable(reason, chat_gone=gone)
    return Undeliverable(f"Telegram refused it ({said})", chat_gone=forbidden)
