"""The grammar of an outside order: [ORDER NUMBER] [REQUEST NUMBER] [to AREA] [at LAT LON] : ORDER.

What is left when these are taken out is an ordinary order.
"""

import re
from dataclasses import dataclass

from domain.model.deployment import Destination
from domain.model.geography import Point
from domain.model.plan import Plan
from domain.model.values import Refused
from handlers.language.phrases import Phrases
from handlers.language.positions import find_position
from handlers.language.scanner import Scanner

LONGEST_AREA = 60
_DASHES = str.maketrans("–—‑−", "----")
_GAP = r"[\s,:#]*"
_ORDER = (
    r"(?:order\b|no\b\.?)?"
    + _GAP
    + r"(?P<order>(?:[A-Z]{2}-)?[A-Z]{3}(?:-?\d{1,8}|[ ]\d{3,8}|-?X{4,8})|\d{4,10})\b"
)
_REQUEST = (
    r"(?:req(?:uest)?\b\.?)?" + _GAP + r"(?P<request>(?:(?!req)[A-Z]{3}[ -])?[A-Z]-?\d{1,6}(?:\.\d{1,3})?)\b"
)
NUMBERS = re.compile(rf"{_GAP}{_ORDER}(?:{_GAP}{_REQUEST})?", re.IGNORECASE)
_HOURS = r"(?P<hours>\d{1,2}(?:\.\d{1,2})?) ?(?:hours?|hrs?|h)\b"
_TRAVEL = (
    re.compile(rf"\btravel(?: time)?(?: is|:)? (?:about )?{_HOURS}", re.IGNORECASE),
    re.compile(rf"\b{_HOURS}(?: of)? (?:travel(?: time)?|away|drive)\b", re.IGNORECASE),
)
_FREQUENCY = re.compile(r"\btravel (?:frequency|freq|channel|net)\b:? (?P<channel>[^,;\n]+)", re.IGNORECASE)
_DESIGNATOR = re.compile(
    r"\b(?:designator|as|team) (?:[A-Z]{3} )?(?P<number>\d{4})-?(?P<letter>[A-Z])\b", re.IGNORECASE
)


@dataclass(frozen=True)
class OutsideOrder:
    destination: Destination
    position: Point | None
    channel: str
    order: str
    """As a plain `need` line."""


def areas_of(plan: Plan) -> Phrases[str]:
    spellings = (
        (f"{word} {ending}", name)
        for name, area in plan.areas.items()
        for word in (name, *area.words)
        for ending in ("", "co", "county")
    )
    return Phrases(spellings, slips=True)


def read_outside_order(scan: Scanner) -> OutsideOrder:
    text = scan.rest().translate(_DASHES)
    numbers = NUMBERS.match(text)
    text = text[numbers.end() :] if numbers else text
    labels = [f'request number "{_dashed(numbers["request"])}"'] if numbers and numbers["request"] else []

    def take(pattern: re.Pattern[str]) -> re.Match[str] | None:
        nonlocal text
        found = pattern.search(text)
        text = text[: found.start()] + text[found.end() :] if found else text
        return found

    frequency, travel = take(_FREQUENCY), take(_TRAVEL[0]) or take(_TRAVEL[1])
    if team := take(_DESIGNATOR):
        labels.append(f'designator "{team["number"]}-{team["letter"].upper()}"')
    position = None
    if (found := find_position(text)) and ":" in text[found[2] :] and ":" not in text[: found[1]]:
        position, text = (
            found[0],
            text[: found[1]].rstrip().removesuffix("at").rstrip(", ") + text[found[2] :],
        )
    area, text = _take_area(Scanner(text, scan.lexicon))
    if not (numbers or area):
        raise Refused(
            "An outside order needs its order number or its area, so nothing was ordered.",
            "Try: outside order CZU-1234 E-45 to AREA: 1 type 3 strike team, immediate need, assemble PLACE",
        )
    known = scan.plan.areas.get(area)
    destination = Destination(
        order_number=_dashed(numbers["order"]) if numbers else "",
        area=area,
        adjoining=bool(known and known.adjoining),
        travel_hours=float(travel["hours"]) if travel else known.travel_hours if known else 0,
    )
    order = ", ".join([f"need {text.strip(' ,:;')}", *labels])
    channel = frequency["channel"].strip() if frequency else ""
    return OutsideOrder(destination, position or (known.position if known else None), channel, order)


def _dashed(number: str) -> str:
    return re.sub(r"(?<=[A-Z]) ?(?=\d)", "-", number.upper())


def _take_area(scan: Scanner) -> tuple[str, str]:
    """The area, and the line without it. Only one that the plan knows may stand after the order."""
    areas = areas_of(scan.plan)
    scan.eat(",")
    led = scan.eat("to", "into", "for", "from")
    start = scan.at
    if (known := scan.take(areas)) and not (scan.word().plain.isalpha() and scan.word(1).plain == ":"):
        return known, scan.rest()
    scan.at = start
    colon = any(word.plain == ":" for word in scan.words[start : start + 7])
    if led or (
        colon
        and not any(word.digits is not None for word in scan.words[start : start + 3])
        and not scan.thing()
    ):
        while not scan.done and scan.word().plain != ":" and (colon or not _begins_order(scan)):
            scan.at += 1
        if area := " ".join(scan.text(start, scan.at).split())[:LONGEST_AREA]:
            return area, scan.rest()
    for at in range(len(scan.words)):
        scan.at = at
        if scan.eat("to", "into") and (known := scan.take(areas)) and scan.word().plain in ("", ","):
            return known, scan.replacing(at, scan.at, "")
    return "", scan.line


def _begins_order(scan: Scanner) -> bool:
    word = scan.word()
    return (
        word.plain in (",", "a", "an", "type", "need") or word.number is not None or scan.thing() is not None
    )
