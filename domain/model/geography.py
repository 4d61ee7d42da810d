"""Points, and straight-line distances between them."""

from collections.abc import Sequence
from math import asin, cos, radians, sin, sqrt
from statistics import fmean

from pydantic import Field

from domain.model.values import Frozen

EARTH_RADIUS_MILES = 3958.8


class Point(Frozen):
    lat: float = Field(ge=-90, le=90)
    lon: float = Field(ge=-180, le=180)

    def miles_to(self, other: "Point") -> float:
        """Straight-line distance: Toneout knows no roads."""
        north, east = radians(other.lat - self.lat), radians(other.lon - self.lon)
        arc = sin(north / 2) ** 2 + cos(radians(self.lat)) * cos(radians(other.lat)) * sin(east / 2) ** 2
        return 2 * EARTH_RADIUS_MILES * asin(min(1.0, sqrt(arc)))


def centre_of(points: Sequence[Point]) -> Point:
    return Point(lat=fmean(p.lat for p in points), lon=fmean(p.lon for p in points))


def across(centre: Point, one: Point, other: Point) -> bool:
    """Whether two points lie in opposite halves, as seen from the centre."""
    north = (one.lat - centre.lat) * (other.lat - centre.lat)
    east = (one.lon - centre.lon) * (other.lon - centre.lon) * cos(radians(centre.lat)) ** 2
    return north + east < 0
