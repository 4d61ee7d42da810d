"""Measures and quotes text in the ways that Slack and Telegram share."""

_QUOTES = str.maketrans('"“”„', "''''")


def utf16_length(text: str) -> int:
    """The stricter of the ways to count characters: an emoji is two."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def single_quoted(words: str) -> str:
    """What is in double quotes is never read as an order, so no quote inside may end the quotation."""
    return words.translate(_QUOTES)
