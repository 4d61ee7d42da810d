"""Draws the coverage map for a phone. Shape and lettering carry the meaning, and colour repeats it."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from math import ceil, dist

from handlers.documents.maps.canvas import Canvas, stack
from handlers.documents.maps.contents import MapContents
from handlers.documents.maps.layout import (
    NUMBER_RADIUS,
    RADIUS,
    URGENT,
    Arrow,
    Box,
    Kind,
    Label,
    Layout,
    lay_out,
)
from handlers.documents.maps.lettering import Lettering
from handlers.documents.maps.projection import WIDTH, XY

PAPER, INK, FAINT, RULE = "#ffffff", "#111111", "#4a525c", "#9aa5b1"
REACH, ENGINE, HOLE, INCIDENT, MOVE = "#dde8f2", "#3d6591", "#a50f15", "#ffc233", "#111111"
TITLE, BODY = Lettering(19, bold=True), Lettering(13)
PAD, ROW, COLUMN = 10, 20, 182
MOVES_LISTED = 8
LEGEND: dict[Kind, str] = {
    "hole": "Not covered",
    "incident": "Incident",
    "engine": "Has an engine",
    "neighbour": "Covered by a neighbour",
    "unwatched": "Not watched",
}


def draw_map(contents: MapContents) -> bytes:
    layout = lay_out(contents)
    return stack([_heading(contents), _county(contents, layout), *_key(contents, layout)])


def _heading(contents: MapContents) -> Canvas:
    lines = [(line, TITLE, INK) for line in TITLE.wrap(contents.title, WIDTH - 2 * PAD)]
    lines += [(line, BODY, FAINT) for line in BODY.wrap(contents.subtitle, WIDTH - 2 * PAD)]
    canvas = Canvas(sum(lettering.height for _, lettering, _ in lines) + 12, PAPER)
    top = 6.0
    for line, lettering, colour in lines:
        canvas.text((PAD, top + lettering.height / 2), line, lettering, colour)
        top += lettering.height
    return canvas


def _county(contents: MapContents, layout: Layout) -> Canvas:
    height = layout.projection.height
    canvas = Canvas(height, PAPER)
    for marker in layout.markers:
        if marker.kind == "engine":
            canvas.disc(marker.spot, contents.miles * layout.projection.points_per_mile, REACH)
    for edge in (0, height):
        canvas.line([(0, edge), (WIDTH, edge)], RULE, 1.5)
    for label in layout.labels:
        if label.lettering == URGENT:
            tie = (HOLE, 2) if label.marker.kind == "hole" else (FAINT, 1)
            canvas.line([label.marker.at, label.box.nearest(label.marker.at)], *tie)
    for arrow in layout.arrows:
        _arrow(canvas, arrow)
    for marker in reversed(layout.markers):
        if dist(marker.at, marker.spot) > marker.radius:
            canvas.line([marker.at, marker.spot], FAINT, 1)
        _marker(canvas, marker.kind, marker.at, marker.radius)
    for letter, hole in layout.lettered:
        _letter(canvas, letter, hole.at, hole.radius)
    for arrow in layout.arrows:
        _arrowhead(canvas, arrow)
    for arrow in layout.arrows:
        if arrow.number_at:
            _number(canvas, arrow.number_at, arrow.number)
    for label in layout.labels:
        _label(canvas, label)
    return canvas


def _marker(canvas: Canvas, kind: Kind, at: XY, radius: float) -> None:
    def scaled(*points: XY) -> list[XY]:
        return [(at[0] + x * radius, at[1] + y * radius) for x, y in points]

    match kind:
        case "hole":
            canvas.box(Box.around(at, radius), HOLE)
            canvas.line(scaled((-0.55, -0.55), (0.55, 0.55)), PAPER, radius * 0.3)
            canvas.line(scaled((-0.55, 0.55), (0.55, -0.55)), PAPER, radius * 0.3)
        case "incident":
            canvas.polygon(scaled((0, -1), (1, 0.85), (-1, 0.85)), INK)
            canvas.polygon(scaled((0, -0.68), (0.75, 0.7), (-0.75, 0.7)), INCIDENT)
            canvas.line(scaled((0, -0.25), (0, 0.27)), INK, radius * 0.18)
            canvas.disc(scaled((0, 0.48))[0], radius * 0.11, INK)
        case "engine":
            canvas.disc(at, radius, ENGINE)
        case "neighbour":
            canvas.disc(at, radius, ENGINE)
            canvas.disc(at, radius * 0.68, PAPER)
        case "unwatched":
            canvas.line(scaled((-1, 0), (1, 0)), FAINT, 1.3)
            canvas.line(scaled((0, -1), (0, 1)), FAINT, 1.3)


def _letter(canvas: Canvas, letter: str, at: XY, radius: float) -> None:
    canvas.box(Box.around(at, radius), HOLE)
    canvas.text(at, letter, Lettering(round(radius * 1.8), bold=True), PAPER, centred=True)


def _offset(arrow: Arrow, back: float, aside: float = 0) -> XY:
    """A place measured from the arrow's tip."""
    length = dist(arrow.tail, arrow.tip) or 1
    x, y = (arrow.tail[0] - arrow.tip[0]) / length, (arrow.tail[1] - arrow.tip[1]) / length
    return arrow.tip[0] + x * back - y * aside, arrow.tip[1] + y * back + x * aside


def _arrow(canvas: Canvas, arrow: Arrow) -> None:
    length = dist(arrow.tail, arrow.tip)
    shaft = [arrow.tail, _offset(arrow, min(8, length))]
    canvas.line(shaft, PAPER, 4.5)
    canvas.line(shaft, MOVE, 2.5)
    if arrow.number_at:
        # A number that found no room on its arrow is tied to it.
        nearest = min(
            (_offset(arrow, length * n / 20) for n in range(21)), key=partial(dist, arrow.number_at)
        )
        canvas.line([arrow.number_at, nearest], MOVE, 1)


def _arrowhead(canvas: Canvas, arrow: Arrow) -> None:
    canvas.polygon([arrow.tip, _offset(arrow, 11, 5.5), _offset(arrow, 11, -5.5)], MOVE)


def _number(canvas: Canvas, at: XY, number: int) -> None:
    canvas.disc(at, NUMBER_RADIUS, MOVE)
    canvas.disc(at, NUMBER_RADIUS - 1.5, PAPER)
    canvas.text(at, str(number), Lettering(13 if number < 10 else 11, bold=True), INK, centred=True)


def _label(canvas: Canvas, label: Label) -> None:
    colour = INK
    if label.marker.kind == "hole":
        canvas.box(label.box, HOLE)
        colour = PAPER
    elif label.marker.kind == "incident":
        canvas.box(label.box, INCIDENT, INK)
    elif label.lettering == URGENT:
        canvas.box(label.box, PAPER, RULE)
    else:
        colour = FAINT
    canvas.text(label.box.centre, label.text, label.lettering, colour, centred=True)


def _key(contents: MapContents, layout: Layout) -> Iterator[Canvas]:
    yield _scale(layout.projection.points_per_mile)
    yield _legend(contents, layout)
    if layout.lettered:
        canvas, cells = _table(len(layout.lettered), columns=2)
        for (letter, hole), at in zip(layout.lettered, cells, strict=True):
            _letter(canvas, letter, at, RADIUS["hole"])
            _caption(canvas, at, hole.name, COLUMN - 30)
        yield canvas
    if listed := contents.moves[:MOVES_LISTED]:
        canvas, cells = _table(len(listed))
        for number, (move, at) in enumerate(zip(listed, cells, strict=True), 1):
            _number(canvas, at, number)
            _caption(canvas, at, move.label)
        yield canvas
    if notes := _left_out(contents, layout):
        canvas, cells = _table(len(notes))
        for note, (_, y) in zip(notes, cells, strict=True):
            canvas.text((PAD, y), note, BODY, FAINT)
        yield canvas


def _table(count: int, columns: int = 1) -> tuple[Canvas, list[XY]]:
    """A ruled-off strip, and where the symbol of each entry goes."""
    canvas = Canvas(ceil(count / columns) * ROW + 10, PAPER)
    canvas.line([(PAD, 0), (WIDTH - PAD, 0)], RULE, 1)
    return canvas, [(PAD + 8.5 + n % columns * COLUMN, 15 + n // columns * ROW) for n in range(count)]


def _caption(canvas: Canvas, symbol: XY, text: str, width: float = WIDTH - 2 * PAD - 24) -> None:
    canvas.text((symbol[0] + 15, symbol[1]), BODY.fit(text, width), BODY, INK)


def _legend(contents: MapContents, layout: Layout) -> Canvas:
    kinds = [kind for kind in LEGEND if any(marker.kind == kind for marker in layout.markers)]
    canvas, (*cells, last) = _table(len(kinds) + 1, columns=2)
    for kind, at in zip(kinds, cells, strict=True):
        _marker(canvas, kind, at, min(RADIUS[kind], 9))
        _caption(canvas, at, LEGEND[kind])
    canvas.box(Box.around(last, 8.5, 7), REACH, RULE)
    _caption(canvas, last, f"Within {contents.miles:g} mi of an engine")
    return canvas


def _left_out(contents: MapContents, layout: Layout) -> list[str]:
    named = {label.marker for label in layout.labels} | {hole for _, hole in layout.lettered}
    unnamed = Counter(marker.kind for marker in layout.markers if marker not in named)
    counts = {
        "Moves not listed here": len(contents.moves[MOVES_LISTED:]),
        "Holes not named here": unnamed["hole"],
        "Incidents not named here": unnamed["incident"],
    }
    return [f"{what}: {count}" for what, count in counts.items() if count]


def _scale(points_per_mile: float) -> Canvas:
    canvas, y = Canvas(26, PAPER), 13
    round_miles = [step * 10.0**power for power in range(-1, 5) for step in (1, 2, 5)]
    miles = max((m for m in round_miles if m * points_per_mile <= 130), default=round_miles[0])
    end = PAD + miles * points_per_mile
    canvas.line([(PAD, y - 4), (PAD, y + 3), (end, y + 3), (end, y - 4)], INK, 1.5)
    canvas.text((end + 6, y), f"{miles:g} mi", BODY, INK)
    x = WIDTH - PAD - 5
    canvas.polygon([(x, y - 8), (x + 5, y + 7), (x, y + 3), (x - 5, y + 7)], INK)
    canvas.text((x - 13, y), "N", URGENT, INK, centred=True)
    return canvas
