"""Telegram's HTML parse mode, held to the letter of its documentation."""

import html
import re

from tests.fakes.telegram.state import malformed, units

_ENTITY_TYPES = {
    "b": "bold",
    "strong": "bold",
    "i": "italic",
    "em": "italic",
    "u": "underline",
    "s": "strikethrough",
    "a": "text_link",
    "code": "code",
    "pre": "pre",
    "blockquote": "blockquote",
    "tg-spoiler": "spoiler",
}
_TOKEN = re.compile(
    r"""<(?P<open>[a-z-]+)(?:\ href="(?P<href>[^"<>]*)")?>
      | </(?P<close>[a-z-]+)>
      | (?P<text>&(?:lt|gt|amp|quot|\#[0-9]+|\#x[0-9a-fA-F]+); | [^<>&]+)
      | (?P<stray>.)""",
    re.VERBOSE,
)


def parse_html(markup):
    """Returns the plain text and its entities."""
    pieces, entities, opened, offset = [], [], [], 0
    for token in _TOKEN.finditer(markup):
        if token["text"]:
            pieces.append(html.unescape(token["text"]))
            offset += units(pieces[-1])
        elif token["open"] in _ENTITY_TYPES:
            opened.append((token["open"], token["href"], offset))
        elif opened and token["close"] == opened[-1][0]:
            tag, href, start = opened.pop()
            entity = {"type": _ENTITY_TYPES[tag], "offset": start, "length": offset - start}
            entities.append(entity | ({"url": html.unescape(href or "")} if tag == "a" else {}))
        else:
            raise malformed(f"can't parse entities: unexpected {token[0]!r} at offset {token.start()}")
    if opened:
        raise malformed(
            f"can't parse entities: can't find end tag corresponding to start tag {opened[-1][0]}"
        )
    # Telegram ignores any entities after the first hundred.
    return "".join(pieces), entities[:100]
