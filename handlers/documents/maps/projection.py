"""Projects positions onto the map: north up, and the same scale in every direction."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import atan2, cos, degrees, hypot, radians

from domain.model.geography import EARTH_RADIUS_MILES, Point
from handlers.documents.maps.contents import MapContents

XY = tuple[float, float]

WIDTH = 390
MARGIN = 26
LEAST_HEIGHT, MOST_HEIGHT = 200, 420
EDGE = 13
"""How far inside the frame an incident that is off the map is pinned."""
MILES_PER_DEGREE = radians(EARTH_RADIUS_MILES)
COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


@dataclass(frozen=True)
class Projection:
    centre: Point
    points_per_mile: float
    height: float

    def place(self, point: Point) -> XY:
        east, north = _offset(self.centre, point)
        return WIDTH / 2 + east * self.points_per_mile, self.height / 2 - north * self.points_per_mile

    def pin(self, point: Point) -> tuple[XY, str]:
        """Its place or, if that is off the map, the edge nearest in line with it and how far away it is."""
        x, y = self.place(point)
        right, down = x - WIDTH / 2, y - self.height / 2
        over = max(abs(right) / (WIDTH / 2 - EDGE), abs(down) / (self.height / 2 - EDGE))
        if over <= 1:
            return (x, y), ""
        direction = COMPASS[round(degrees(atan2(right, -down)) / 45) % 8]
        away = f"{self.centre.miles_to(point):,.0f} mi {direction}"
        return (WIDTH / 2 + right / over, self.height / 2 + down / over), away


def project(contents: MapContents) -> Projection:
    """Frames the stations and moves. Only a nearby incident widens the frame, or the county would shrink."""
    points = [station.at for station in contents.stations]
    points += [end for move in contents.moves for end in (move.origin, move.to)]
    incidents = [incident.at for incident in contents.incidents]
    points = points or incidents or [Point(lat=0, lon=0)]
    centre, wide, tall = _bounds(points)
    near = max(wide, tall, 2 * contents.miles) * 0.8
    centre, wide, tall = _bounds(points + [at for at in incidents if hypot(*_offset(centre, at)) <= near])
    least = max(2 * contents.miles, 1)
    scale = min((WIDTH - 2 * MARGIN) / max(wide, least), (MOST_HEIGHT - 2 * MARGIN) / max(tall, least))
    return Projection(centre, scale, max(LEAST_HEIGHT, round(max(tall, least) * scale) + 2 * MARGIN))


def _bounds(points: Sequence[Point]) -> tuple[Point, float, float]:
    """Their middle, and how many miles they span from west to east and from south to north."""
    lats = [point.lat for point in points]
    lons = [_turn(point.lon - points[0].lon) for point in points]
    centre = Point(lat=(min(lats) + max(lats)) / 2, lon=_turn(points[0].lon + (min(lons) + max(lons)) / 2))
    wide = (max(lons) - min(lons)) * MILES_PER_DEGREE * cos(radians(centre.lat))
    return centre, wide, (max(lats) - min(lats)) * MILES_PER_DEGREE


def _offset(centre: Point, point: Point) -> XY:
    east = _turn(point.lon - centre.lon) * cos(radians(centre.lat))
    return east * MILES_PER_DEGREE, (point.lat - centre.lat) * MILES_PER_DEGREE


def _turn(lon: float) -> float:
    return (lon + 180) % 360 - 180
