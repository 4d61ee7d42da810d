"""Encodes and decodes Slack's text markup."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from bot.platforms.text import single_quoted

_TOKEN = re.compile(r"<([^<>|]+)(?:\|([^<>]*))?>")
# Tokens are matched so as to be passed over: an address may hold tildes. So may "~5 acres".
_STRUCK = re.compile(r"<[^<>]*>|(?<![^\W_])~(?P<words>(?!\s)(?:<[^<>]*>|[^~<\n])+)(?<!\s)~(?![^\W_])")
_CODE_POINTS = re.compile(r"[0-9a-f]{2,5}(-[0-9a-f]{2,5})*")


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def unescape(text: str) -> str:
    # The ampersand goes last, so that a typed "&lt;" is not decoded twice.
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")


def readable(text: str, names: Mapping[str, str]) -> str:
    """What the sender saw as they typed. `names` gives, by id, the users whose names are known."""
    # This comes before the acknowledgement, so a plain line is spared both scans.
    if "~" in text:
        text = _STRUCK.sub(
            lambda found: not_their_own("struck out", found["words"]) if found["words"] else found[0], text
        )
    if "<" in text:
        text = _TOKEN.sub(lambda token: _unwrap(token[1], token[2] or "", names), text)
    return unescape(text)


def mentions(text: str) -> Iterator[tuple[str, str]]:
    """The id of each user mentioned, and what `readable` shows after the @ when it has no name for them."""
    for target, label in _TOKEN.findall(text) if "<@" in text else ():
        if target.startswith("@"):
            yield target[1:], unescape(_unwrap(target, label, {}))[1:]


def with_emoji(text: str, blocks: Sequence[Mapping[str, Any]]) -> str:
    """A message's text only names its emoji, as `:+1:`. Its blocks have the characters."""
    # Longest first, because a name with a skin tone begins with the name without.
    for name, emoji in sorted(set(_emoji(blocks)), key=lambda pair: -len(pair[0])):
        text = text.replace(name, emoji)
    return text


def _emoji(elements: Sequence[Mapping[str, Any]]) -> Iterator[tuple[str, str]]:
    for element in elements:
        yield from _emoji(element.get("elements") or ())
        # A workspace's own emoji have no code points.
        if element.get("type") == "emoji" and _CODE_POINTS.fullmatch(points := element.get("unicode") or ""):
            tone = f":skin-tone-{element['skin_tone']}:" if element.get("skin_tone") else ""
            yield (
                f":{element.get('name')}:{tone}",
                "".join(chr(int(point, 16)) for point in points.split("-")),
            )


def not_their_own(label: str, words: str) -> str:
    """For words that the sender does not mean as their own."""
    return f'[{label}: "{single_quoted(words)}"]'


def _unwrap(target: str, label: str, names: Mapping[str, str]) -> str:
    sigil, name = target[0], target[1:]
    if sigil in "@#":
        return sigil + (label.removeprefix(sigil) or names.get(name, name))
    if sigil == "!":
        return label or "@" + name.rpartition("^")[2]
    scheme, _, rest = target.partition(":")
    if scheme in ("tel", "mailto"):
        return label or rest
    if not label:
        return target
    # Slack adds the scheme to a bare domain by itself.
    return label if label in (target, rest.removeprefix("//")) else f"{label} ({target})"
