"""Parses how many are wanted: number [x | more] | a | another [number] | 2nd."""

import re

from handlers.language.phrases import any_of, table
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import ADDITIONAL
from handlers.subjects.ordering.grammar.capabilities import sees_measure
from handlers.subjects.ordering.grammar.stated_order import StatedItem

MORE = ADDITIONAL | "addl|addtl|extra|other"
TOTAL = any_of("total|in total|total of|a total of|altogether|in all")
_COUNTING = table(
    {
        1: "a|an|the|another|an additional|an extra|a single",
        2: "a couple|a couple of|couple|couple of|a pair of|pair of",
        6: "half a dozen|a half dozen",
        12: "a dozen|dozen",
    }
)
_ORDINAL = re.compile(r"\d+(st|nd|rd|th)|second|third|fourth|fifth")
_VAGUE = ADDITIONAL | "some|a few|few|several"


def read_quantity(scan: Scanner, item: StatedItem) -> None:
    item.total = scan.take(TOTAL) is not None
    item.more = scan.word().plain == "another" or scan.sees(MORE, 1) is not None
    start, item.definite = scan.at, scan.word().plain == "the"
    word = scan.take(_COUNTING)
    if _ORDINAL.fullmatch(scan.word().plain) and scan.word(1).plain != "alarm":
        scan.at += 1
        word, item.more = 1, True
    elif word in (None, 1) and not sees_measure(scan):
        scan.at += scan.word().plain == "x" and scan.word(1).number is not None
        if (number := scan.number()) is not None:
            word = number
            _read_range(scan, start, number)
            scan.eat("x")
    if word is None or (scan.words[start].plain == "a" and scan.word().plain == "few"):
        scan.at = start
        item.more = scan.take(_VAGUE) in ("more", "additional")
    else:
        item.count, item.counted = word, True
    item.more = scan.take(MORE) is not None or item.more
    item.total = scan.take(TOTAL) is not None or item.total


def _read_range(scan: Scanner, start: int, low: int) -> None:
    """Takes the second half of "two (2)", and asks about "2 or 3"."""
    if scan.word().digits == low and scan.word(-1).digits is None:
        scan.at += 1
        return
    high, counts = scan.word(1).number, scan.thing(2) or scan.word(2).plain in ("type", "more")
    if scan.word().plain in ("-", "or", "to") and high == low + 1 and counts:
        raise scan.which(f"{low} or {high}?", start, scan.at + 2, (str(low), str(high)))
