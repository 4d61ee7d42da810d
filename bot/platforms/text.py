"""Measures, cuts and quotes text in the ways that Slack and Telegram share."""

from collections.abc import Callable

_QUOTES = str.maketrans('"“”„', "''''")


def utf16_length(text: str) -> int:
    """The stricter of the ways to count characters: an emoji is two."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def fitting(text: str, limit: int, size: Callable[[str], int]) -> int:
    """How many of the first characters fit in `limit`."""
    if size(text[: limit + 1]) <= limit:
        return len(text)
    used = 0
    for index, char in enumerate(text):
        used += size(char)
        if used > limit:
            return index
    return len(text)


def cut(text: str, limit: int, size: Callable[[str], int] = utf16_length) -> str:
    if size(text) <= limit:
        return text
    return text[: fitting(text, limit - size("…"), size)].rstrip() + "…"


def single_quoted(words: str) -> str:
    """What is in double quotes is never read as an order, so no quote inside may end the quotation."""
    return words.translate(_QUOTES)
