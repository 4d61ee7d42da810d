"""Cleans a table's cells, and reads the numbers and lists in them."""

import re
import unicodedata

from storage.plans.problems import BadValue, quoted

_BLANKS = {"<null>", "(null)", "null", "n/a", "#n/a", "(blank)", "\\n", "-", "--", "–", "—"}
# In other capitals these are people's names.
_EXACT_BLANKS = {"NaN", "nan", "NA", "None", "none", "NONE"}
_INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060]"
)
_FORMULA = re.compile(r"'*[=+\-@]")
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vi": 6, "vii": 7}


def clean(cell: str) -> str:
    """What the cell says, without what a spreadsheet or a database put around it."""
    text = " ".join(_INVISIBLE.sub("", cell).split())
    if text.casefold() in _BLANKS or text in _EXACT_BLANKS:
        return ""
    if text.startswith("'") and (_FORMULA.match(text) or text[1:2].isdigit()):
        return text[1:]
    if kept_as_text := re.fullmatch(r'="([^"]*)"', text):
        return kept_as_text[1].strip()
    return text


def as_text(text: str) -> str:
    """Written so that a spreadsheet runs no formula, and `clean` gives the same text back."""
    return f"'{text}" if _FORMULA.match(text) or re.match(r"'\d", text) else text


def plain(text: str) -> str:
    """Equal for names that differ only in capitals and punctuation."""
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text).casefold()))


def key(text: str) -> str:
    """As `plain`, and in spacing too."""
    return plain(text).replace(" ", "")


def is_total(cell: str) -> bool:
    return key(cell).removesuffix("s") in ("total", "subtotal", "grandtotal")


def listed(cell: str) -> list[str]:
    return [item for part in re.split(r"[;,|/]", cell) if (item := part.strip())]


def whole_number(cell: str) -> int | None:
    """A spreadsheet may write 4 as 4.0 or 4,00."""
    found = re.fullmatch(r"\+?(\d{1,6})(?:[.,]0{1,2})?", cell)
    return int(found[1]) if found else None


def type_number(cell: str) -> int | None:
    """6, Type 6, T6 or VI."""
    bare = re.sub(r"^(?:type|t)[ -]*", "", cell.casefold())
    return _ROMAN.get(bare) or whole_number(bare)


def crew_size(cell: str) -> int | None:
    size = whole_number(cell)
    if cell and (size is None or size > 99):
        raise BadValue(f"The crew {quoted(cell)} is not a number of people.", "Write one such as 4.")
    return size or None


def station_name(cell: str) -> str:
    """Station 2, Sta. #02 and 2.0 are all station 2."""
    bare = re.sub(
        r"(?i)^(?:fire )?(?:station|sta|stn|st|fs)?\.? ?(?:no\.?|number)? ?#? ?(?=\d+\w?$)", "", cell
    )
    number = whole_number(bare)
    return bare if number is None else str(number)
