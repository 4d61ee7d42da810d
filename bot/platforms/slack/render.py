"""Draws cards as Block Kit messages.

Words go in rich text and plain text, which Slack never parses, so nothing that a user typed can
format or ping. The only markup is the list of people to notify.
"""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from bot.platforms.slack.markup import escape
from bot.platforms.text import cut, fitting
from handlers.messages.cards import Button, Card

Block = dict[str, Any]

_BLOCK_LIMIT = 3000
_BLOCK_TEXT = 2800  # leaves room for a heading
_BLOCKS = 49  # of 50: a later page also has a line that names its card
# Slack also refuses a message whose blocks total about 13,000 characters, a limit it does not document.
_MESSAGE_JSON = 11_000
_NOTIFICATION_BYTES = 3900
_MENTIONS_IN_NOTIFICATION = 50
_MENTIONS_PER_BLOCK = 100
_BUTTONS_PER_BLOCK = 25
_USER_ID = re.compile(r"[UW]\w+", re.ASCII)


@dataclass(frozen=True)
class Page:
    """One Slack message."""

    text: str
    blocks: list[Block]


def pages(card: Card, mentions: Sequence[str] = ()) -> list[Page]:
    """Nearly always one. Mentions and buttons stay on the first, which is the one that is pinned."""
    users = _users(mentions)
    closing = [*_mention_blocks(users), *_button_blocks(card.buttons, "button")]
    groups: list[list[Block]] = [[]]
    for block in _text_blocks(card, ruled=True):
        together = [*groups[-1], block, *(closing if len(groups) == 1 else ())]
        if groups[-1] and (len(together) > _BLOCKS or len(json.dumps(together)) > _MESSAGE_JSON):
            groups.append([])
        groups[-1].append(block)
    first = Page(notification(card.text, users), groups[0] + closing)
    more = f"{cut(card.title, 100)} (continued)"
    return [first, *(Page(notification(more), [context(more), *group]) for group in groups[1:])]


def card_blocks(card: Card, prefix: str) -> list[Block]:
    """The whole card, for a view. `prefix` keeps its action ids apart from those of other cards."""
    return [*_text_blocks(card, ruled=False), *_button_blocks(card.buttons, prefix)]


def caption(card: Card, mentions: Sequence[str]) -> Block:
    """The card as the single rich text block that can introduce a file."""
    block = paragraph(cut(card.title, 300), cut(card.text.removeprefix(card.title).strip(), _BLOCK_TEXT))
    for user in _users(mentions):
        block["elements"][0]["elements"] += [{"type": "text", "text": " "}, {"type": "user", "user_id": user}]
    return block


def notification(text: str, users: Sequence[str] = ()) -> str:
    pings = "".join(f"<@{user}> " for user in users[:_MENTIONS_IN_NOTIFICATION])
    # Cut before escaping, so that no entity is left in halves.
    return pings + escape(cut(text.strip() or "…", _NOTIFICATION_BYTES - len(pings), _escaped_bytes))


def plain(text: str, limit: int) -> Block:
    # Slack refuses an empty text object.
    return {"type": "plain_text", "text": cut(text.strip(), limit) or "…", "emoji": False}


def context(text: str) -> Block:
    return {"type": "context", "elements": [plain(text, _BLOCK_TEXT)]}


def paragraph(heading: str, body: str) -> Block:
    runs: list[Block] = []
    if heading:
        runs.append({"type": "text", "text": heading, "style": {"bold": True}})
    if body or not heading:
        runs.append({"type": "text", "text": f"\n{body}" if heading else body or "…"})
    return {"type": "rich_text", "elements": [{"type": "rich_text_section", "elements": runs}]}


def paragraphs(heading: str, lines: Sequence[str]) -> list[Block]:
    """A bold heading with its lines close under it, in as many blocks as they need."""
    *long_heading, last = list(_chunks(heading)) or [""]
    first, *rest = list(_chunks("\n".join(lines))) or [""]
    if _json_length(last + first) >= _BLOCK_LIMIT:
        rest, first = [first, *rest], ""
    parts = [*((part, "") for part in long_heading), (last, first), *(("", part) for part in rest)]
    return [paragraph(*part) for part in parts if any(part)]


def _text_blocks(card: Card, *, ruled: bool) -> list[Block]:
    """`ruled` draws a line above each section. In a view, lines part the cards instead."""
    blocks = paragraphs(card.title, card.lines)
    for section in card.sections:
        parts = paragraphs(section.heading, section.lines)
        blocks += [{"type": "divider"}, *parts] if ruled and blocks and parts else parts
    blocks += map(context, _chunks(card.footer))
    return blocks or [paragraph("", "")]


def _chunks(text: str) -> Iterator[str]:
    """Breaks between lines where it can, else between words, so that a unit's line stays whole."""
    text = text.strip("\n")
    while text.strip():
        end = fitting(text, _BLOCK_TEXT, _json_length)
        skip = 0
        if end < len(text):
            for gap in "\n ":
                if (found := text.rfind(gap, 1, end + 1)) > 0:
                    end, skip = found, 1
                    break
        yield text[:end]
        text = text[end + skip :]


def _button_blocks(buttons: Sequence[Button], prefix: str) -> list[Block]:
    elements = [
        {
            "type": "button",
            "action_id": f"{prefix}-{index}",
            "text": plain(button.label, 75),
            "value": button.action,
            **({"style": button.style} if button.style else {}),
        }
        for index, button in enumerate(buttons)
    ]
    return [
        {"type": "actions", "elements": elements[start : start + _BUTTONS_PER_BLOCK]}
        for start in range(0, len(elements), _BUTTONS_PER_BLOCK)
    ]


def _mention_blocks(users: Sequence[str]) -> list[Block]:
    """A section is where Slack documents a mention. The card reads the same once an edit leaves it out."""
    lines = (
        " ".join(f"<@{user}>" for user in users[start : start + _MENTIONS_PER_BLOCK])
        for start in range(0, len(users), _MENTIONS_PER_BLOCK)
    )
    return [{"type": "section", "text": {"type": "mrkdwn", "text": line, "verbatim": True}} for line in lines]


def _users(mentions: Sequence[str]) -> list[str]:
    return [user for user in dict.fromkeys(mentions) if _USER_ID.fullmatch(user)]


def _json_length(text: str) -> int:
    return len(json.dumps(text)) - 2


def _escaped_bytes(text: str) -> int:
    return len(escape(text).encode(errors="replace"))
