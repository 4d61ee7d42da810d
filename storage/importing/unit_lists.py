"""Splits a cell that holds several units, such as "E1, L1" or "2 engines and a tender"."""

import re
from dataclasses import dataclass

_BETWEEN = re.compile(
    r"[;,|+](?![^()]*\))|(?<!air)(?<!light)(?<!search) (?:and|&) |(?<=[\d)]) ?/| / ", re.IGNORECASE
)
# Call signs with only spaces between them, as line breaks in a cell leave them.
_CALL_SIGN = re.compile(
    r"(?!type\b)[^\W\d_]+(?:[ ./-][^\W\d_]+){0,2}[ #.-]{0,2}\d+(?:-\d+)?[a-z]?(?: \([^()]*\))?(?: |$)",
    re.IGNORECASE,
)
_COUNTS = {"a": 1, "an": 1, "one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6}
_COUNTED = (
    re.compile(rf"\(?(?P<count>\d{{1,2}}|{'|'.join(_COUNTS)})\)? ?[x×-]? (?P<what>[^\W\d].+)", re.IGNORECASE),
    re.compile(r"(?P<what>.+) (?:[x×] ?|\()(?P<count>\d{1,2})\)?", re.IGNORECASE),
)
_TYPE = re.compile(r"\(?\btype[ -]?(?:\d|[iv]{1,3})\b\)?", re.IGNORECASE)


@dataclass(frozen=True)
class Item:
    text: str
    count: int | None = None
    """How many, where the text is a kind and not a call sign."""


def items_in(cell: str) -> list[Item]:
    items: list[Item] = []
    for part in filter(None, (part.strip(" .") for part in _BETWEEN.split(cell))):
        signs = _CALL_SIGN.findall(part)
        before = re.match(r"\D+(?=\d)", items[-1].text) if items and not items[-1].count else None
        if part.isdigit() and before:
            prefix = re.sub(r"(?<=[^\W\d]{4})s(?= $)", "", before[0])
            items[-1] = Item(items[-1].text.replace(before[0], prefix, 1))
            items.append(Item(prefix + part))
        elif len(signs) > 1 and "".join(signs) == part and not _TYPE.match(part):
            items += [Item(sign.strip()) for sign in signs]
        else:
            items.append(_item(part))
    return items


def without_type(text: str) -> str:
    return " ".join(_TYPE.sub("", text).split()).strip(" -") or text


def _item(text: str) -> Item:
    for pattern in _COUNTED:
        if (found := pattern.fullmatch(text)) and not re.search(r"\d", without_type(found["what"])):
            return Item(found["what"], _COUNTS.get(found["count"].casefold()) or int(found["count"]))
    return Item(text, None if re.search(r"\d", without_type(text)) else 1)
