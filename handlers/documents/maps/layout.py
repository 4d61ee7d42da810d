"""Where each marker, arrow and label goes on the map, so that none hides another."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil, cos, dist, inf, sin, tau
from typing import Literal, NamedTuple

from domain.model.geography import Point
from handlers.documents.maps.contents import MapContents, State
from handlers.documents.maps.lettering import Lettering
from handlers.documents.maps.projection import WIDTH, XY, Projection, project

Kind = State | Literal["incident"]

RADIUS: dict[Kind, float] = {"hole": 8.5, "incident": 11, "engine": 5, "neighbour": 5, "unwatched": 3.5}
"""In the order in which they are given room."""
NUMBER_RADIUS = 8.5
URGENT, ORDINARY = Lettering(12.5, bold=True), Lettering(11)
LABEL_WIDTH = 130
LETTERS = "ABCDEFGHJKLM"
"""For holes whose names go under the map. None can be taken for a digit or a cross."""
TRIES = 4
CROWDED = 60
"""Beyond this many stations, markers shrink."""


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, centre: XY, across: float, down: float | None = None) -> "Box":
        x, y = centre
        down = across if down is None else down
        return cls(x - across, y - down, x + across, y + down)

    @property
    def centre(self) -> XY:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def nearest(self, to: XY) -> XY:
        return min(max(to[0], self.left), self.right), min(max(to[1], self.top), self.bottom)

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def hits(self, others: Iterable["Box"]) -> bool:
        left, top, right, bottom = self
        return any(left < r and lf < right and top < b and t < bottom for lf, t, r, b in others)


@dataclass(frozen=True)
class Marker:
    kind: Kind
    name: str
    point: Point
    spot: XY
    """Where it belongs."""
    at: XY
    """Where it is drawn: beside its spot, if another marker has that."""
    radius: float
    away: str = ""
    """How far it is from the middle of the map, and which way, if it is off the map."""

    @property
    def box(self) -> Box:
        return Box.around(self.at, self.radius)


@dataclass(frozen=True)
class Arrow:
    tail: XY
    tip: XY
    number: int
    number_at: XY | None = None


@dataclass(frozen=True)
class Label:
    text: str
    box: Box
    lettering: Lettering
    marker: Marker


@dataclass(frozen=True)
class Layout:
    projection: Projection
    markers: tuple[Marker, ...]
    arrows: tuple[Arrow, ...]
    labels: tuple[Label, ...]
    lettered: tuple[tuple[str, Marker], ...]
    """Holes with no clear place for a label."""


def lay_out(contents: MapContents) -> Layout:
    projection = project(contents)
    space = _Space(projection.height)
    markers = [space.settle(marker) for marker in _markers(contents, projection)]
    arrows, ends = [], []
    for number, move in enumerate(contents.moves, 1):
        origin = _end(markers, move.origin, "engine", projection)
        to = _end(markers, move.to, "hole", projection)
        ends += [to, origin]
        arrows.append(_arrow(origin, to, number))
        space.rule(arrows[-1].tail, arrows[-1].tip)
        space.taken.append(Box.around(_along(arrows[-1].tip, arrows[-1].tail, 5), 5))
    arrows = [replace(arrow, number_at=space.number(arrow)) for arrow in arrows]
    # A county has few incidents, so they do not wait behind what may be dozens of holes.
    incidents = [marker for marker in markers if marker.kind == "incident"]
    holes = sorted((marker for marker in markers if marker.kind == "hole"), key=lambda hole: hole not in ends)
    space, labels = _label_most(space, [*incidents, *holes])
    for marker in (*ends, *markers):
        if marker not in labels:
            labels[marker] = space.label(marker, urgent=marker in ends)
    unnamed = [hole for hole in holes if not labels[hole]]
    lettered = tuple(zip(LETTERS, unnamed, strict=False))
    return Layout(projection, tuple(markers), tuple(arrows), tuple(filter(None, labels.values())), lettered)


def _label_most(space: "_Space", markers: list[Marker]) -> tuple["_Space", dict[Marker, Label | None]]:
    """One label can shut out several, so those left out get a few tries at going first."""
    tries = []
    for _ in range(TRIES if len(markers) <= len(LETTERS) * 2 else 1):
        trial = space.copy()
        labels = {marker: trial.label(marker, urgent=True) for marker in dict.fromkeys(markers)}
        missed = [marker for marker in markers if not labels[marker]]
        tries.append(((sum(m.kind == "incident" for m in missed), len(missed)), trial, labels))
        if not missed:
            break
        markers = list(dict.fromkeys([*missed, *markers]))
    return min(tries, key=lambda each: each[0])[1:]


def _markers(contents: MapContents, projection: Projection) -> list[Marker]:
    shrink = max(0.6, min(1.0, (CROWDED / max(len(contents.stations), 1)) ** 0.3))
    markers = []
    for station in contents.stations:
        spot = projection.place(station.at)
        markers.append(
            Marker(station.state, station.label, station.at, spot, spot, RADIUS[station.state] * shrink)
        )
    for incident in contents.incidents:
        spot, away = projection.pin(incident.at)
        markers.append(Marker("incident", incident.label, incident.at, spot, spot, RADIUS["incident"], away))
    return sorted(markers, key=lambda marker: list(RADIUS).index(marker.kind))


def _end(markers: Sequence[Marker], point: Point, likely: Kind, projection: Projection) -> Marker:
    """The station at one end of a move, or a nameless stand-in if the map has none there."""
    there = [marker for marker in markers if marker.point == point and marker.kind != "incident"]
    spot = projection.place(point)
    return min(there, key=lambda m: m.kind != likely, default=Marker("unwatched", "", point, spot, spot, 0))


def _arrow(origin: Marker, to: Marker, number: int) -> Arrow:
    gap = min(to.radius + 2, dist(origin.at, to.at) / 2)
    return Arrow(origin.at, _along(to.at, origin.at, gap), number)


def _along(start: XY, toward: XY, length: float) -> XY:
    share = length / (dist(start, toward) or 1)
    return start[0] + (toward[0] - start[0]) * share, start[1] + (toward[1] - start[1]) * share


def _dots(start: XY, end: XY) -> list[Box]:
    """A line, as boxes that others can be tested against."""
    return [Box.around(_along(start, end, step), 1.5) for step in range(0, ceil(dist(start, end)), 4)]


def _rings(centre: XY, radii: Iterable[float]) -> Iterator[XY]:
    for radius in radii:
        for step in range(12):
            yield centre[0] + radius * cos(step * tau / 12), centre[1] + radius * sin(step * tau / 12)


class _Space:
    """Hands out the space on the map, first come first served."""

    def __init__(self, height: float) -> None:
        self.height = height
        self.taken: list[Box] = []
        self.prominent: set[Box] = set()
        """Holes and incidents, which a label close by would seem to name."""
        self.lines: list[Box] = []
        """Covered only by what is urgent and has nowhere else to go."""

    def copy(self) -> "_Space":
        other = _Space(self.height)
        other.taken, other.prominent, other.lines = [*self.taken], {*self.prominent}, [*self.lines]
        return other

    def free(self, box: Box) -> bool:
        inside = box.left >= 2 and box.top >= 2 and box.right <= WIDTH - 2 and box.bottom <= self.height - 2
        return inside and not box.hits(self.taken)

    def rule(self, start: XY, end: XY) -> None:
        self.lines += _dots(start, end)

    def settle(self, marker: Marker) -> Marker:
        # A station that is nudged far misleads more than one that is partly hidden. An incident must show.
        farthest = 60 if marker.kind == "incident" else 22 if marker.kind == "hole" else marker.radius * 4
        spots = (marker.spot, *_rings(marker.spot, range(3, ceil(farthest), 3)))
        at = next((at for at in spots if self.free(Box.around(at, marker.radius))), marker.spot)
        self.taken.append(Box.around(at, marker.radius))
        self.rule(at, marker.spot)
        if marker.kind in ("hole", "incident"):
            self.prominent.add(self.taken[-1])
        return replace(marker, at=at)

    def number(self, arrow: Arrow) -> XY | None:
        length = dist(arrow.tail, arrow.tip)
        on_it = [
            _along(arrow.tail, arrow.tip, length * n / 20)
            for n in sorted(range(2, 19), key=lambda n: abs(n - 9))
        ]
        own = set(_dots(arrow.tail, arrow.tip))
        others = [dot for dot in self.lines if dot not in own]
        for spots, avoid in ((on_it, others), (on_it, []), (list(_rings(on_it[0], range(6, 60, 6))), [])):
            for at in spots:
                box = Box.around(at, NUMBER_RADIUS)
                if self.free(box) and not box.hits(avoid):
                    self.taken.append(box)
                    self.rule(at, at if at in on_it else on_it[0])
                    return at
        return None

    def label(self, marker: Marker, *, urgent: bool) -> Label | None:
        lettering = URGENT if urgent else ORDINARY
        text = lettering.fit(marker.name, LABEL_WIDTH)
        if marker.away:
            text = f"{text} ({marker.away})".strip()
        if not text:
            return None
        across, down = lettering.width(text) / 2 + (3 if urgent else 1), lettering.height / 2
        box = self._place_urgent(marker, across, down) if urgent else self._place_beside(marker, across, down)
        if box is None:
            return None
        self.taken.append(box.grown(1))
        self.rule(marker.at, box.nearest(marker.at))
        return Label(text, box, lettering, marker)

    def _place_beside(self, marker: Marker, across: float, down: float) -> Box | None:
        """No line ties it to its marker, so it must not lie closer to another."""
        others = [box for box in self.taken if box != marker.box]
        for box in _boxes(marker, across, down, gap=1, turns=4):
            if self.free(box) and not box.grown(3).hits(others) and not box.hits(self.lines):
                return box
        return None

    def _place_urgent(self, marker: Marker, across: float, down: float) -> Box | None:
        """The clearest place for a label that a line ties to its marker."""
        others = [box for box in self.taken if box != marker.box]
        # A hole can fall back on a letter, which is better than a name that seems to be another's.
        best, least = None, 45 if marker.kind == "hole" else inf
        for gap in (5, 10, 17, 26, 38, 52, 70):
            for box in _boxes(marker, across, down, gap, turns=16):
                if least <= gap or not self.free(box):
                    continue
                leader = _dots(marker.at, box.nearest(marker.at))
                crosses = box.hits(self.lines) + any(dot.hits(others) for dot in leader)
                cost = gap + 45 * crosses + 32 * box.grown(4).hits(self.prominent - {marker.box})
                if cost < least:
                    best, least = box, cost
        return best


def _boxes(marker: Marker, across: float, down: float, gap: float, turns: int) -> Iterator[Box]:
    """Places all round a marker: right, left, below and above first."""
    sides = [(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)]
    between = [(cos(n * tau / turns), sin(n * tau / turns)) for n in range(turns) if n * 4 % turns]
    clear = marker.radius + gap
    for right, below in (*sides, *between):
        most = max(abs(right), abs(below))
        x, y = marker.at[0] + right / most * (clear + across), marker.at[1] + below / most * (clear + down)
        yield Box.around((x, y), across, down)
