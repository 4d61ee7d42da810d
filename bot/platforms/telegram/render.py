"""Draws cards as Telegram HTML, split into as many messages as they need."""

import html
import unicodedata
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from telegram import InlineKeyboardButton, InlineKeyboardMarkup
from telegram.constants import MessageLimit

from bot.platforms.telegram.text import clean, defuse
from bot.platforms.text import fitting, utf16_length
from handlers.messages.cards import Button, Card

TEXT_LIMIT = int(MessageLimit.MAX_TEXT_LENGTH)
CAPTION_LIMIT = int(MessageLimit.CAPTION_LENGTH)

# Buttons share a row equally. By their number, the widest label that a small phone shows whole.
_LABEL_WIDTH = {2: 14, 3: 8, 4: 5}
# A mention needs some text to link, and people's names are not known here.
_MENTION = "🔔"
_MENTIONS_PER_LINE = 10


@dataclass(frozen=True)
class Part:
    """One Telegram message."""

    html: str
    buttons: tuple[Button, ...] = ()
    has_mentions: bool = False

    @property
    def keyboard(self) -> InlineKeyboardMarkup | None:
        rows = [[_key(button) for button in row] for row in _rows(self.buttons)]
        return InlineKeyboardMarkup(rows) if rows else None


@dataclass(frozen=True)
class _Line:
    text: str
    tag: str = ""
    mentions: tuple[str, ...] = ()

    @property
    def entities(self) -> int:
        return len(self.mentions) + bool(self.tag)

    @property
    def html(self) -> str:
        if self.mentions:
            return "".join(f'<a href="tg://user?id={user}">{_MENTION}</a>' for user in self.mentions)
        escaped = html.escape(self.text, quote=False)
        return f"<{self.tag}>{escaped}</{self.tag}>" if self.tag else escaped


def render(card: Card, mentions: Sequence[str] = (), *, first_limit: int = TEXT_LIMIT) -> list[Part]:
    """At least one part, with the buttons on the last. `first_limit` is lower for a caption."""
    lines = deque([*_card_lines(card), *_mention_lines(mentions)])
    parts: list[Part] = []
    while page := _take_page(lines, TEXT_LIMIT if parts else first_limit):
        markup = "\n".join(line.html for line in page).rstrip()
        parts.append(Part(markup, has_mentions=any(line.mentions for line in page)))
    # Telegram refuses a message without text, even one that has buttons.
    *earlier, last = parts or [Part("…")]
    return [*earlier, replace(last, buttons=card.buttons)]


def _card_lines(card: Card) -> Iterator[_Line]:
    yield from _lines([card.title], "b")
    yield from _lines(card.lines)
    for section in card.sections:
        yield _Line("")
        if section.heading:
            yield from _lines([section.heading], "b")
        yield from _lines(section.lines)
    if card.footer:
        yield _Line("")
        yield from _lines([card.footer], "i")


def _lines(texts: Sequence[str], tag: str = "") -> Iterator[_Line]:
    for text in texts:
        for line in clean(text).split("\n"):
            yield _Line(defuse(line), tag) if line.strip() else _Line("")


def _mention_lines(mentions: Sequence[str]) -> Iterator[_Line]:
    users = [user for user in dict.fromkeys(mentions) if user.isascii() and user.isdigit()]
    for start in range(0, len(users), _MENTIONS_PER_LINE):
        some = tuple(users[start : start + _MENTIONS_PER_LINE])
        yield _Line(_MENTION * len(some), mentions=some)


def _take_page(lines: deque[_Line], limit: int) -> list[_Line]:
    """Takes what fits in one message. Only a line too long for any message is cut."""
    while lines and not lines[0].text.strip():
        lines.popleft()
    page: list[_Line] = []
    room, entities = limit, 0
    # Telegram ignores entities past its limit, and with them the mentions.
    while lines and entities + lines[0].entities <= MessageLimit.MESSAGE_ENTITIES:
        size = utf16_length(lines[0].text)
        if size > room:
            if not page or (size > TEXT_LIMIT and room > limit // 4):
                start, lines[0] = _cut(lines[0], room)
                page.append(start)
            elif len(page) > 1 and page[-1].tag == "b":
                lines.appendleft(page.pop())  # A heading stays with its first line.
            break
        page.append(lines.popleft())
        room -= size + 1
        entities += page[-1].entities
    return page


def _cut(line: _Line, room: int) -> tuple[_Line, _Line]:
    text = line.text.lstrip()
    start = text[: fitting(text, room, utf16_length)]
    if (space := start.rfind(" ")) > len(start) // 2:
        start = start[:space]
    # A cut inside a word or a link can leave a mention or a command standing free.
    rest = defuse(text[len(start) :].lstrip())
    return replace(line, text=start), replace(line, text=rest)


def _rows(buttons: Sequence[Button]) -> list[list[Button]]:
    rows: list[list[Button]] = []
    for button in buttons:
        if rows and _fit_side_by_side([*rows[-1], button]):
            rows[-1].append(button)
        else:
            rows.append([button])
    return rows


def _fit_side_by_side(row: Sequence[Button]) -> bool:
    return all(_width(button.label) <= _LABEL_WIDTH.get(len(row), 0) for button in row)


def _width(label: str) -> int:
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in label)


def _key(button: Button) -> InlineKeyboardButton:
    # The SDK has a `style` argument only from 22.7.
    extra = {"style": button.style} if button.style else None
    return InlineKeyboardButton(clean(button.label), callback_data=button.action, api_kwargs=extra)
