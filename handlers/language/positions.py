"""Coordinates, as people paste them: decimal degrees, degrees and minutes, or a map link."""

import re
from urllib.parse import unquote

from domain.model.geography import Point
from domain.model.values import Refused

_DECIMAL = r"[-+]?\d{1,3}\.\d+"
_PART = r"(\d{1,2}(?:\.\d+)?)\s?"
_MARKED = rf"""(\d{{1,3}}(?:\.\d+)?)\s?[°º ]?\s?(?:{_PART}['′’]?\s?)?(?:{_PART}["″”]\s?)?"""
POSITION = re.compile(
    rf"""(?P<link>(?:https?://|geo:)[^\s)]+)
       | (?<![\w.]){_MARKED}(?P<north>[NS])[,\s]{{0,3}}{_MARKED}(?P<east>[EW])\b
       | (?<![\w.])\(?(?:lat[a-z]*:?\s)?(?P<lat>{_DECIMAL})°?[,/\s]{{1,3}}
         (?:lon[a-z]*:?\s)?(?P<lon>{_DECIMAL})°?\)?""",
    re.VERBOSE | re.IGNORECASE,
)
# In a Google link the pin (!3d…!4d…) outranks the centre of the view (@…).
_IN_LINK = (
    re.compile(rf"!3d({_DECIMAL})!4d({_DECIMAL})"),
    re.compile(rf"mlat=({_DECIMAL})&mlon=({_DECIMAL})"),
    re.compile(rf"[=@/:]({_DECIMAL})[,/][+\s]?({_DECIMAL})"),
)


def find_position(text: str) -> tuple[Point, int, int] | None:
    """The first position in the text, and where it stands."""
    for found in POSITION.finditer(text.translate(str.maketrans("−–", "--"))):
        if found["link"]:
            link = unquote(found["link"])
            pair = next((hit for pattern in _IN_LINK if (hit := pattern.search(link))), None)
            if pair is None:
                continue
            lat, lon = float(pair[1]), float(pair[2])
        elif found["lat"]:
            lat, lon = float(found["lat"]), float(found["lon"])
        else:
            lat = _degrees(found.group(2, 3, 4), negative=found["north"].upper() == "S")
            lon = _degrees(found.group(6, 7, 8), negative=found["east"].upper() == "W")
        if abs(lat) > 90 or abs(lon) > 180:
            raise Refused(
                f"{lat}, {lon} is not a position.",
                "Give latitude first, as in: at 30.58 -97.85",
                field="position",
            )
        return Point(lat=round(lat, 6), lon=round(lon, 6)), found.start(), found.end()
    return None


def _degrees(parts: tuple[str | None, ...], *, negative: bool) -> float:
    value: float = sum(float(part or 0) / 60**power for power, part in enumerate(parts))
    return -value if negative else value
