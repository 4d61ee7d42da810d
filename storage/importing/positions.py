"""Reads a station's position from whichever of a row's columns gives the best."""

import re
from math import atan, degrees, exp, pi

from domain.model.geography import Point
from storage.importing.options import Report
from storage.plans import coordinates
from storage.plans.coordinates import Misplaced, read_position
from storage.plans.problems import BadValue
from storage.plans.tables import Row

POINT = re.compile(
    r"POINT ?Z? ?\((?P<x>-?[\d.]+) (?P<y>-?[\d.]+)"
    r"|(?<![\d.])(?P<lat>-?\d{1,3}\.\d+)°?, ?(?P<lon>-?\d{1,3}\.\d+)"
)
_MERCATOR_RADIUS = 6_378_137
# The Americas in Web Mercator. State Plane and UTM eastings are positive, so none is mistaken for it.
_MERCATOR_EASTINGS = (-20_037_509, -5_000_000)


def position_in(row: Row, meridian: float | None, report: Report) -> Point | None:
    pairs = [(row["lat"], row["lon"]), (row["y"], row["x"])]
    if point := POINT.search(row["point"]):
        pairs.append((point["lat"] or point["y"], point["lon"] or point["x"]))
    found, fault = [], None
    for lat, lon in pairs:
        try:
            if position := read_position(lat, lon, meridian):
                found.append(position)
        except BadValue as bad:
            fault = fault or bad
    if found:
        # Of two that agree, one is often the other rounded.
        agreeing = [position for position in found if position.miles_to(found[0]) < 1]
        return max(agreeing, key=lambda position: len(f"{position.lat}{position.lon}"))
    if isinstance(fault, Misplaced):
        cause = "Its latitude and longitude were swapped, or lacked a minus sign."
        report.changed.append(row.problem(cause, "They were put right."))
        return fault.meant
    if converted := next(filter(None, (_from_mercator(*pair) for pair in pairs)), None):
        report.assume(f"The coordinates in {row.file} are Web Mercator, and were turned into degrees.")
        return converted
    if fault:
        projected = "projected" in fault.cause
        cause = "Its coordinates look projected (feet or metres)." if projected else fault.cause
        report.changed.append(row.problem(f"{cause} The station is kept without them.", fault.fix))
    return None


def _from_mercator(northing: str, easting: str) -> Point | None:
    y, x = coordinates.degrees(northing), coordinates.degrees(easting)
    if x is None or y is None or not (_MERCATOR_EASTINGS[0] < x < _MERCATOR_EASTINGS[1] and 1e5 < y < 2e7):
        return None
    lat = degrees(2 * atan(exp(y / _MERCATOR_RADIUS)) - pi / 2)
    return Point(lat=round(lat, 6), lon=round(degrees(x / _MERCATOR_RADIUS), 6))
