"""Guesses a county's time zone from its state and coordinates."""

from collections.abc import Sequence
from statistics import median

from domain.model.geography import Point

# Each state under the zone of most of its people.
_STATES = {
    "America/New_York": "CT DC DE FL GA IN KY MA MD ME MI NC NH NJ NY OH PA RI SC VA VT WV",
    "America/Chicago": "AL AR IA IL KS LA MN MO MS ND NE OK SD TN TX WI",
    "America/Denver": "CO ID MT NM UT WY",
    "America/Phoenix": "AZ",
    "America/Los_Angeles": "CA NV OR WA",
    "America/Anchorage": "AK",
    "Pacific/Honolulu": "HI",
}
_SPLIT_STATES = {"FL", "ID", "KS", "KY", "ND", "NE", "SD", "TN", "TX"}
# South, north, west, east: the first box that holds the county.
_BOXES = (
    ("Pacific/Honolulu", 18, 23, -161, -154),
    ("America/Anchorage", 54, 72, -170, -130),
    ("America/Phoenix", 31.3, 37, -114.5, -109.05),
    ("America/Denver", 42, 45.5, -117.1, -114),
    ("America/Los_Angeles", 32, 50, -125, -114.5),
    ("America/Chicago", 25, 37, -103.05, -85.3),
    ("America/Denver", 25, 50, -114.5, -101.5),
    ("America/Chicago", 37, 50, -101.5, -87),
    ("America/New_York", 24, 50, -87, -66),
)


def guess_zone(points: Sequence[Point], states: set[str]) -> str | None:
    zones = {zone for zone, codes in _STATES.items() if states & {*codes.split()}}
    by_state = zones.pop() if len(zones) == 1 else None
    if not points or (by_state and not states & _SPLIT_STATES):
        return by_state
    lat, lon = median(point.lat for point in points), median(point.lon for point in points)
    holding = (
        zone for zone, south, north, west, east in _BOXES if south < lat <= north and west < lon <= east
    )
    return next(holding, by_state)
