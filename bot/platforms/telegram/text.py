"""Cleans and cuts plain text for Telegram, and keeps it from pinging anyone."""

import re

from bot.platforms.text import cut

JOINER = "\u2060"
"""Invisible, and allows no line break."""

_LINE_BREAKS = re.compile("\r\n?|[\u2028\u2029]")
# Telegram deletes these before it looks for mentions, so they could hide one from `defuse`.
_DELETED = re.compile("[\u202a-\u202e\u030a\u0333\u033f]")
_LINK_OR_TRIGGER = re.compile(
    r"""\bhttps?://(?:[a-z0-9-]+\.)+[a-z]{2,}(?::\d+)?/[^\s<>"«»]*|(?P<trigger>(?<!\w)[@/](?=\w))"""
)


def clean(text: str) -> str:
    encodable = text.encode("utf-8", "replace").decode()
    return _DELETED.sub("", _LINE_BREAKS.sub("\n", encodable))


def defuse(text: str) -> str:
    """Keeps `@name` from pinging and `/command` from being tappable, while looking the same.

    Telegram finds both in any text, escaped or not. Links are left whole so that they still open.
    """
    return _LINK_OR_TRIGGER.sub(lambda match: match[0] + JOINER if match["trigger"] else match[0], text)


def shorten(text: str, limit: int) -> str:
    return cut(clean(text), limit)
