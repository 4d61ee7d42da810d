"""Text, CSV and durations as every document writes them."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import timedelta

from handlers.messages.wording import printable

DRILL_BANNER = "DRILL: an exercise, not a real incident"
LINE_BREAK = re.compile(r"\r\n|[\n\r\v\f\x85\u2028\u2029]")
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")


def printable_lines(text: str) -> str:
    return "\n".join(map(printable, LINE_BREAK.split(text)))


def text_file(lines: Iterable[str]) -> str:
    return "".join(f"{printable(line)}\n" for line in lines)


def duration_words(span: timedelta) -> str:
    seconds = max(0, round(span.total_seconds()))
    if seconds < 60:
        return f"{seconds} s"
    if seconds < 600 and seconds % 60:
        return f"{seconds // 60} min {seconds % 60} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes:02} min" if hours else f"{minutes} min"


def _cell(value: object) -> object:
    if not isinstance(value, str):
        return value
    text = printable_lines(value)
    return f"'{text}" if _FORMULA.match(text) else text


def spreadsheet(rows: Iterable[Sequence[object]]) -> bytes:
    out = io.StringIO()
    # Quoted throughout, or a spreadsheet that splits at semicolons would start a cell in mid-sentence.
    csv.writer(out, quoting=csv.QUOTE_ALL).writerows(map(_cell, row) for row in rows)
    # Without the mark at the start, Excel misreads accented letters.
    return out.getvalue().encode("utf-8-sig")
