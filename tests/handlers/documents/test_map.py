import subprocess
import sys
from dataclasses import replace
from io import BytesIO
from itertools import combinations
from math import cos, dist, radians
from random import Random

import pytest
from PIL import Image, ImageChops, ImageColor

from domain.model.geography import Point
from handlers.documents.maps import drawing
from handlers.documents.maps.contents import MapContents, MapIncident, MapMove, MapStation
from handlers.documents.maps.drawing import draw_map
from handlers.documents.maps.layout import NUMBER_RADIUS, URGENT, Box, lay_out
from handlers.documents.maps.projection import WIDTH

STATES = ("engine", "neighbour", "hole", "unwatched")
LONG = "Cañon City Area Volunteer Fire Protection District, Incorporated"


def at(east, north):
    """Far enough north that a degree of longitude is only about half as long as one of latitude."""
    return Point(lat=60 + north / 69.09, lon=-150 + east / 69.09 / cos(radians(60)))


def picture(stations, incidents=(), moves=()):
    return MapContents("Coverage", "14:32", tuple(stations), tuple(incidents), tuple(moves), 5)


def county(seed, count):
    random = Random(seed)
    stations = [
        MapStation(
            f"{random.choice(['Alder', 'Crooked Creek', LONG])} {n}",
            at(random.uniform(0, 30), random.uniform(0, 25)),
            random.choices(STATES, [10, 5, 3, 1])[0],
        )
        for n in range(count)
    ]
    ends = [random.sample(stations, 2) for _ in range(3)]
    moves = [MapMove(f"{one.label} to {other.label}", one.at, other.at) for one, other in ends]
    return picture(stations, [MapIncident("Mill fire", stations[0].at)], moves)


CORNERS = picture(
    [
        MapStation("South-west", at(0, 0), "engine"),
        MapStation("South-east", at(20, 0), "hole"),
        MapStation("North-west", at(0, 20), "neighbour"),
        MapStation("North-east", at(20, 20), "unwatched"),
    ],
    [MapIncident("Mill fire", at(10, 12))],
    [MapMove("Engine 1 to South-east", at(0, 0), at(20, 0))],
)
ODD = {
    "nothing": MapContents("", "", (), (), (), 5),
    "one station": picture([MapStation("Alder 1", at(0, 0), "hole")]),
    "only an incident": picture([], [MapIncident("Mill fire", at(0, 0))]),
    "co-located": picture(
        [MapStation(f"Alder {n}", at(0, 0), STATES[n % 4]) for n in range(12)],
        [MapIncident("Mill fire", at(0, 0))] * 2,
        [MapMove("Nowhere", at(0, 0), at(0, 0))],
    ),
    "in a line": picture([MapStation(f"Alder {n}", at(0, n * 9), "hole") for n in range(9)]),
    "long names": MapContents(
        LONG * 50,
        "W" * 5000,
        (MapStation(LONG * 50, at(0, 0), "hole"), MapStation("", at(9, 0), "hole")),
        (MapIncident("🔥\nMill\x00fire", at(3, 3)),),
        (MapMove("W" * 5000, at(-5, -5), at(0, 0)),),
        5,
    ),
    "far incident": replace(CORNERS, incidents=(MapIncident(LONG, Point(lat=-60, lon=30)),)),
    "300 stations": county(0, 300),
    "300 holes": picture(replace(station, state="hole") for station in county(1, 300).stations),
}
COUNTIES = {f"county {seed}": county(seed, 10 + 5 * seed) for seed in range(12)}


def overlap(one, other):
    across = min(one.right, other.right) - max(one.left, other.left)
    return across > 0 and min(one.bottom, other.bottom) - max(one.top, other.top) > 0


def opened(shown):
    return Image.open(BytesIO(draw_map(shown)), formats=["PNG"])


def patch(shown, centre, radius):
    """Part of the finished image, by its place on the map."""
    image = opened(shown)
    scale = image.width / WIDTH
    top = drawing._heading(shown).image.height / drawing._heading(shown).image.width * WIDTH
    return image.crop([round(edge * scale) for edge in Box.around((centre[0], centre[1] + top), radius)])


@pytest.fixture
def written(monkeypatch):
    """Every piece of text that is drawn, each checked to lie on the page."""
    texts, draw = [], drawing.Canvas.text

    def record(canvas, where, text, lettering, colour, *, centred=False):
        left = where[0] - centred * lettering.width(text) / 2
        assert 0 <= left <= left + lettering.width(text) <= WIDTH, text
        texts.append(text)
        draw(canvas, where, text, lettering, colour, centred=centred)

    monkeypatch.setattr(drawing.Canvas, "text", record)
    return texts


@pytest.mark.parametrize("name", [*ODD, *COUNTIES])
def test_labels_cover_no_marker_number_or_other_label(name):
    layout = lay_out((ODD | COUNTIES)[name])
    boxes = [label.box for label in layout.labels]
    boxes += [Box.around(arrow.number_at, NUMBER_RADIUS) for arrow in layout.arrows if arrow.number_at]
    assert not any(overlap(*pair) for pair in combinations(boxes, 2))
    assert not any(overlap(box, marker.box) for box in boxes for marker in layout.markers)
    for box in boxes:
        assert 0 <= box.left < box.right <= WIDTH
        assert 0 <= box.top < box.bottom <= layout.projection.height
    for label in layout.labels:
        assert label.lettering.width(label.text) <= label.box.right - label.box.left


@pytest.mark.parametrize("name", COUNTIES)
def test_every_hole_and_incident_is_named_and_every_arrow_numbered(name):
    layout = lay_out(COUNTIES[name])
    named = {label.marker for label in layout.labels} | {hole for _, hole in layout.lettered}
    assert named >= {marker for marker in layout.markers if marker.kind in ("hole", "incident")}
    assert [arrow.number for arrow in layout.arrows if arrow.number_at] == [1, 2, 3]


@pytest.mark.parametrize("name", ODD)
def test_odd_pictures_fit_a_phone(name, written):
    image = opened(ODD[name])
    assert image.width == 3 * WIDTH
    assert image.height < 2.2 * image.width
    assert "N" in written


def test_north_is_up_and_a_mile_is_the_same_both_ways():
    layout = lay_out(CORNERS)
    place = {marker.name: marker.at for marker in layout.markers}
    x, y = place["South-west"]
    twenty = 20 * layout.projection.points_per_mile
    assert twenty > WIDTH * 0.8
    assert place["South-east"] == pytest.approx((x + twenty, y), abs=2)
    assert place["North-west"] == pytest.approx((x, y - twenty), abs=2)
    assert place["Mill fire"] == pytest.approx((x + twenty * 0.5, y - twenty * 0.6), abs=2)


def test_a_county_across_the_date_line_stays_in_one_piece():
    west, east = Point(lat=52, lon=179.8), Point(lat=52, lon=-179.8)
    layout = lay_out(picture([MapStation("W", west, "engine"), MapStation("E", east, "engine")]))
    across = layout.markers[1].at[0] - layout.markers[0].at[0]
    assert across / layout.projection.points_per_mile == pytest.approx(west.miles_to(east), rel=0.01)


def test_an_arrow_runs_from_the_engine_to_the_hole():
    layout = lay_out(CORNERS)
    place = {marker.name: marker.at for marker in layout.markers}
    assert layout.arrows[0].tail == place["South-west"]
    assert dist(layout.arrows[0].tip, place["South-east"]) < 12


def test_markers_are_painted_where_they_are_laid_out():
    colours = {"hole": drawing.HOLE, "engine": drawing.ENGINE, "incident": drawing.INCIDENT}
    for marker in lay_out(CORNERS).markers:
        if marker.kind in colours:
            _, commonest = max(patch(CORNERS, marker.at, marker.radius * 0.7).getcolors(10_000))
            assert commonest == ImageColor.getrgb(colours[marker.kind])


def test_the_states_differ_in_black_and_white():
    shapes = []
    for state in STATES:
        shown = picture([MapStation("", at(0, 0), state)])
        grey = patch(shown, lay_out(shown).markers[0].at, 10).convert("L")
        shapes.append(grey.point(lambda value: 255 * (value < 128)))
    for one, other in combinations(shapes, 2):
        assert ImageChops.difference(one, other).histogram()[255] > 200
    assert max(shapes, key=lambda shape: shape.histogram()[255]) is shapes[STATES.index("hole")]


def test_the_scale_bar_is_as_long_as_it_says(written):
    strip = drawing._scale(17).image
    left, _, right, _ = (
        strip.convert("L")
        .point(lambda value: 255 * (value < 128))
        .crop((0, round(strip.height * 16 / 26), round(strip.width * 98 / WIDTH), strip.height))
        .getbbox()
    )
    assert "5 mi" in written
    assert (right - left) * WIDTH / strip.width == pytest.approx(5 * 17, abs=2)


def test_markers_at_one_place_are_set_side_by_side():
    shown = picture([MapStation(state, at(0, 0), state) for state in STATES], [MapIncident("Mill", at(0, 0))])
    markers = lay_out(shown).markers
    assert not any(overlap(one.box, other.box) for one, other in combinations(markers, 2))
    assert all(dist(marker.at, marker.spot) < 30 for marker in markers)


def test_a_far_incident_is_pinned_to_the_edge_and_does_not_shrink_the_county():
    layout = lay_out(replace(CORNERS, incidents=(MapIncident("Ridge", at(110, 10)),)))
    [label] = [label for label in layout.labels if label.marker.kind == "incident"]
    assert layout.projection == lay_out(CORNERS).projection
    assert label.text == "Ridge (100 mi E)"
    assert WIDTH - 5 < label.marker.box.right <= WIDTH


def test_an_incident_just_outside_the_county_is_in_its_true_place():
    layout = lay_out(replace(CORNERS, incidents=(MapIncident("Ridge", at(24, 10)),)))
    [marker] = [marker for marker in layout.markers if marker.kind == "incident"]
    assert (marker.at, marker.away) == (layout.projection.place(at(24, 10)), "")


def test_the_key_explains_the_map(written):
    draw_map(CORNERS)
    expected = {"Coverage", "14:32", "Engine 1 to South-east", "Within 5 mi of an engine", "South-east"}
    assert {*written} >= expected | {*drawing.LEGEND.values()}


def test_the_key_names_lettered_holes_and_counts_what_is_left_out(written):
    shown = replace(ODD["300 holes"], moves=CORNERS.moves * 11)
    layout = lay_out(shown)
    draw_map(shown)
    assert f"Holes not named here: {300 - len(layout.labels) - len(layout.lettered)}" in written
    assert "Moves not listed here: 3" in written
    assert layout.lettered
    for letter, hole in layout.lettered:
        assert written.count(letter) == 2
        assert any(text.startswith(hole.name[:5]) and text.endswith(hole.name[-2:]) for text in written)


def test_a_long_name_keeps_its_station_number():
    text = URGENT.fit(f"{LONG} 12", 130)
    assert text.startswith("Cañon City")
    assert text.endswith("… 12")
    assert URGENT.width(text) <= 130


def test_accented_letters_have_their_own_shapes():
    letters = "eéèñüçŁřőễ\u4e00"
    assert len({bytes(URGENT.font.getmask(letter)) for letter in letters}) == len(letters)
    assert URGENT.fit("🔥 Pen\u0303a\nMill", 130) == "Peña Mill"


def test_pillow_and_fpdf_are_not_loaded_until_a_file_is_drawn():
    code = "import sys, handlers.receiving; print('PIL' in sys.modules or 'fpdf' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
