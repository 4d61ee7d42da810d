"""Reads latitude and longitude as people write them, and explains the usual mistakes."""

import re
import unicodedata
from datetime import datetime
from functools import cache
from zoneinfo import ZoneInfo

from domain.model.geography import Point
from storage.plans.problems import BadValue, quoted

_DEGREES = re.compile(
    r"""(?P<before>[NSEW])?\ ?(?P<sign>[-+])?
    (?P<degrees>\d+(?:\.\d*)?(?:E[-+]?\d{1,2}$)?|\.\d+)\ ?°?
    (?:(?<=[°\ ])\ ?(?P<minutes>[0-5]?\d(?:\.\d+)?)\ ?'?
       (?:(?<=['\ ])\ ?(?P<seconds>[0-5]?\d(?:\.\d+)?)\ ?(?:"|'')?)?)?
    \ ?(?P<after>[NSEW])?""",
    re.VERBOSE,
)
_MARKS = str.maketrans("−–º′’″”", "--°''\"\"")
# No time zone lies further than this from the meridian of its clocks.
_ZONE_DEGREES = 50
_ANTARCTIC = -60


class Misplaced(BadValue):
    """The numbers are a real position, written the wrong way round or without a sign."""

    def __init__(self, cause: str, fix: str, meant: Point) -> None:
        super().__init__(cause, fix)
        self.meant = meant


def degrees(cell: str) -> float | None:
    """Decimal degrees with a point or a comma, or degrees, minutes and seconds."""
    text = unicodedata.normalize("NFKC", cell[:60].translate(_MARKS)).upper()
    text = re.sub(r"^\((.*)\)$|^(.*)-$", r"-\1\2", text)
    grouped = text.count(",") > 1 or ("," in text and "." in text)
    found = _DEGREES.fullmatch(text.replace(",", "" if grouped else "."))
    if not found:
        return None
    size = float(found["degrees"]) + float(found["minutes"] or 0) / 60 + float(found["seconds"] or 0) / 3600
    return -size if found["sign"] == "-" or (found["before"] or found["after"]) in ("S", "W") else size


@cache
def meridian_of(timezone: str) -> float | None:
    """Roughly the longitude of the county, if its time zone names a place."""
    if "/" not in timezone or timezone.startswith("Etc/"):
        return None
    offset = datetime(2025, 1, 1, tzinfo=ZoneInfo(timezone)).utcoffset()
    return offset.total_seconds() / 240 if offset is not None else None


def read_position(lat_cell: str, lon_cell: str, meridian: float | None) -> Point | None:
    if not lat_cell and not lon_cell:
        return None
    lat, lon = degrees(lat_cell), degrees(lon_cell)
    if lat is None or lon is None:
        name, cell = ("latitude", lat_cell) if lat is None else ("longitude", lon_cell)
        cause = f"The {name} {quoted(cell)} is not a number." if cell else f"The {name} is missing."
        raise BadValue(cause, "Give both in degrees, such as 30.57 and -97.41, or neither.")
    if lat == lon == 0:
        return None  # what a geocoder writes when it finds nothing

    def likely(lat: float, lon: float) -> bool:
        in_zone = meridian is None or abs((lon - meridian + 180) % 360 - 180) <= _ZONE_DEGREES
        return _ANTARCTIC < lat <= 90 and abs(lon) <= 180 and in_zone

    written = f"Latitude {lat_cell} and longitude {lon_cell}"
    if likely(lat, lon):
        return Point(lat=lat, lon=lon)
    if likely(lon, lat):
        raise Misplaced(f"{written} look swapped.", "Exchange them.", Point(lat=lon, lon=lat))
    if lon > 0 and likely(lat, -lon):
        cause = f"Longitude {lon_cell} is far from the county's time zone."
        raise Misplaced(cause, f"West is negative: write {-lon}.", Point(lat=lat, lon=-lon))
    if max(abs(lat), abs(lon)) > 360:
        cause = f"{written} look projected (feet or metres), not degrees."
        raise BadValue(cause, "Export the coordinates as WGS 84 (EPSG:4326), or leave them blank.")
    if abs(lat) > 90 or abs(lon) > 180:
        raise BadValue(f"{written} are out of range.", "Give degrees, such as 30.57 and -97.41.")
    return Point(lat=lat, lon=lon)
