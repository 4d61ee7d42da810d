"""Works out what each column of a county's file holds, from its heading and its cells."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from storage.importing.agencies import is_agency_name
from storage.importing.kinds import KindMatcher
from storage.importing.positions import POINT
from storage.importing.unit_lists import items_in
from storage.plans import columns
from storage.plans.cells import key, plain, type_number, whole_number
from storage.plans.columns import Spellings, spelt
from storage.plans.tables import Table

_PLACE: Spellings = {
    "county": spelt("county name, county, cnty name, cnty, co name, hq county, parish"),
    "state": spelt("state, hq state, st, state code, state abbr, station state"),
}
APPARATUS: Spellings = {
    "agency": (
        *columns.AGENCY,
        *spelt("fd, fire company, fire co, company name, dist name, operator, owner, municipality, juris"),
    ),
    "agency_id": spelt("fdid, fdid code, nfirs id, department id, dept id, agency id"),
    "station": (
        *(name for name in columns.STATIONS["station"] if name != "station id"),
        *spelt("fire station number, fire station no, fire station name, station designator, firehouse"),
        *spelt("fire hall, sta name, stn name, station label, company, house, quarters, station area"),
        *spelt("facility name, fac name, site name, name, label, facility, station id, sta id, stn id"),
        *spelt("home station, assigned station, station code, number, location name"),
    ),
    "address": spelt(
        "station address, station addr1, address, street address, full address, addr, address 1, "
        "location, location 1"
    ),
    "unit": (
        *columns.UNITS["unit"],
        *spelt("units, unit list, units housed, assigned units, apparatus list, apparatus assigned"),
        *spelt("apparatus number, apparatus no, equipment, vehicle, vehicles, vehicle id, resource"),
        *spelt("resources, resource name, companies, rig, cad id"),
    ),
    "kind": (
        *columns.UNITS["kind"],
        *spelt("unit type name, apparatus, type, type name, class, description, function"),
    ),
    "type": columns.UNITS["type"],
    "count": spelt("count, quantity, qty, how many"),
    "status": spelt("status, unit status, station status"),
    "reserve": spelt("reserve, reserved, is reserve, spare"),
    "lat": spelt("lat, latitude, lat dd, gps lat, gps latitude, station lat, station latitude"),
    "lon": spelt("lon, longitude, long, lng, lon dd, long dd, gps long, gps longitude, station longitude"),
    "y": spelt("y, point y, y coord, y coordinate, northing"),
    "x": spelt("x, point x, x coord, x coordinate, easting"),
    "point": spelt("geometry, the geom, geom, wkt, coordinates, lat long, lat lon, gps, location, shape"),
    **{name: columns.UNITS[name] for name in ("side", "region", "crew", "cross_staffed")},
    **_PLACE,
}
PEOPLE: Spellings = {
    **columns.PEOPLE,
    "name": (*columns.PEOPLE["name"], *spelt("member, officer, employee, contact, chief, fire chief")),
    "first_name": spelt("first name, first, given name, fname"),
    "last_name": spelt("last name, last, surname, family name, lname"),
    "status": spelt("status, member status"),
    "rank": (*columns.PEOPLE["rank"], *spelt("position, rank title")),
    **_PLACE,
}
_SAME_WORDS = {
    word: usual
    for usual, words in {
        "department": "dept fd",
        "district": "dist",
        "station": "sta stn",
        "unit": "apparatus vehicle rig",
        "number": "no num nbr",
        "lat": "latitude",
        "lon": "longitude long lng",
        "": "fire protection name code gps wgs nad dd decimal degrees deg coord coordinate",
    }.items()
    for word in words.split()
}
_SAMPLE = 300
_TICKS = {"x", "y", "yes", "true", "✓", "✔"}
_UNTICKED = {"n", "no", "false"}
_COUNTING = re.compile(r"\b(?:has|number|num|no|of|count|cnt|qty|total|ids?|units?|companies|co)\b")
# Headings with a kind's word in them, or among the counts, that count no apparatus.
_NOT_APPARATUS = re.compile(
    r"\b(?:battalion|batt|bc|ems|als|bls|police|pd|crews?|command|car|service|support|district|zone|area|bays?"
    r"|staff\w*|personnel|firefighters?|career|volunteers?|calls?|shift|name|phone|year|ward|iso|manpower)\b"
)
_CALL_SIGNS = re.compile(r"[^\W\d]*[ -]?\d{1,4}[A-Z]?(?:$|\W+[^\W\d]|[,/])")
_STATION = re.compile(r"\b(?:station|sta|stn)\b\W{0,3}\d", re.IGNORECASE)


@dataclass
class Layout:
    columns: dict[str, int] = field(default_factory=dict)
    by_kind: dict[int, str] = field(default_factory=dict)
    """Columns that each count or name one kind of unit, with the word for it."""
    more_units: list[int] = field(default_factory=list)
    """Columns that carry on the list of units: Unit 2, Unit 3."""

    @property
    def used(self) -> set[int]:
        return {*self.columns.values(), *self.by_kind, *self.more_units}


def recognised(header: Sequence[str], spellings: Spellings, told: Mapping[str, str]) -> int:
    names = [name for names in spellings.values() for name in names]
    known = {form for name in names for form in _forms(name)} | {*map(key, told.values())}
    key_words = {*map(_key_words, names)} - {frozenset()}
    return len(
        {_heading_key(h) for h in header if _heading_key(h) in known or _key_words(h) in key_words} - {""}
    )


def ticked(cell: str) -> int | None:
    """How many a count cell says, where a tick is one."""
    if cell.casefold() in _TICKS:
        return 1
    return 0 if not cell or cell.casefold() in _UNTICKED else whole_number(cell)


class _ColumnFinder:
    def __init__(self, table: Table, spellings: Spellings, told: Mapping[str, str]) -> None:
        self.table, self.spellings, self.layout = table, spellings, Layout()
        sample = table.rows[:: len(table.rows) // _SAMPLE + 1]
        self.rows = len(sample)
        self.cells = [[row[at] for _, row in sample if row[at]] for at in range(len(table.header))]
        self._settled = {name for name, heading in told.items() if not heading}
        for name, heading in told.items():
            places = [at for at, other in enumerate(table.header) if heading and same_heading(other, heading)]
            if places and name in spellings:
                self.layout.columns[name] = places[0]

    def free(self) -> list[int]:
        taken = self.layout.used
        return [at for at, cells in enumerate(self.cells) if cells and at not in taken]

    def share(self, at: int, fits: Callable[[str], object]) -> float:
        return sum(bool(fits(cell)) for cell in self.cells[at]) / len(self.cells[at])

    def by_heading(
        self,
        name: str,
        fits: Callable[[str], object] = bool,
        least: float = 0.5,
        among: Sequence[str] | None = None,
    ) -> None:
        headings = {at: _heading_key(self.table.header[at]) for at in self.free()}
        wanted = self.spellings[name] if among is None else among
        places = [at for one in wanted for at, other in headings.items() if other in _forms(one)]
        key_words = {at: words for at in headings if (words := _key_words(self.table.header[at]))}
        places += [at for one in wanted for at, words in key_words.items() if words == _key_words(one)]
        self._take(name, [at for at in places if self.share(at, fits) >= least])

    def by_cells(self, name: str, fits: Callable[[str], object], least: float = 0.6) -> None:
        shares = {at: self.share(at, fits) for at in self.free() if len(self.cells[at]) * 2 >= self.rows}
        self._take(name, sorted((at for at in shares if shares[at] >= least), key=lambda at: -shares[at]))

    def _take(self, name: str, places: list[int]) -> None:
        if places and name not in self.layout.columns and name not in self._settled:
            self.layout.columns[name] = places[0]


def same_heading(one: str, other: str) -> bool:
    return key(one) == key(other) if key(other) else one == other


def people_layout(table: Table, told: Mapping[str, str]) -> Layout:
    finder = _ColumnFinder(table, PEOPLE, told)
    finder.by_heading("name", _has_letters)
    for name in PEOPLE:
        if name != "name":
            finder.by_heading(name)
    finder.by_cells("agency", is_agency_name)
    return finder.layout


def apparatus_layout(table: Table, told: Mapping[str, str], kinds: KindMatcher, *, of_units: bool) -> Layout:
    finder = _ColumnFinder(table, APPARATUS, told)
    chosen = finder.layout.columns
    for name in ("y", "x"):
        finder.by_heading(name, re.compile(r"\d").search)
    for name in ("lat", "lon", "state", "side", "region", "cross_staffed", "status"):
        finder.by_heading(name)
    finder.by_heading("county", _has_letters)
    finder.by_heading("point", POINT.search)
    finder.by_cells("point", POINT.search)
    for name in ("address", "reserve", "agency_id"):
        finder.by_heading(name)
    finder.by_heading("agency", _has_letters)
    finder.by_heading("type", lambda cell: type_number(cell) is not None and not re.fullmatch(r"\D", cell))
    if "unit" not in chosen and told.get("unit") != "":
        _kind_columns(finder, kinds)
    if not finder.layout.by_kind:
        _unit_columns(finder, kinds, of_units)
    finder.by_heading("station", lambda cell: not is_agency_name(cell) or _STATION.search(cell))
    finder.by_cells("agency", lambda cell: is_agency_name(cell) and not _STATION.search(cell))
    finder.by_heading("station")
    finder.by_cells("station", _STATION.search)
    finder.by_heading("agency")
    if "kind" in chosen and "unit" not in chosen:
        finder.by_heading("count")
    return finder.layout


def _unit_columns(finder: _ColumnFinder, kinds: KindMatcher, of_units: bool) -> None:
    """In a list of stations, a name or a plain "type" describes the station, and is not made a unit."""

    def is_kind(cell: str) -> bool:
        return (
            _names_no_place(cell)
            and [item.count for item in items_in(cell)] == [1]
            and bool(kinds.read(cell))
        )

    def has_call_sign(cell: str) -> bool:
        return _names_no_place(cell) and any(not i.count and kinds.read(i.text) for i in items_in(cell))

    def has_units(cell: str) -> bool:
        return _names_no_place(cell) and any(kinds.read(item.text) for item in items_in(cell))

    chosen, surely_kind = finder.layout.columns, columns.UNITS["kind"]
    finder.by_heading("unit", has_call_sign, 0.4)
    finder.by_heading("unit", has_call_sign, among=("name", "company") if of_units else ())
    finder.by_heading("kind", is_kind, 0.8, surely_kind)
    finder.by_heading("unit", has_units, 0.4)
    if of_units or "kind" in chosen:
        finder.by_heading("unit", among=columns.UNITS["unit"])
    if of_units:
        finder.by_heading("station", among=("station", "station number", "station no"))
        finder.by_cells("unit", has_call_sign, 0.5)
    if "unit" in chosen:
        stems = [re.sub(r"\d+$", "", key(heading)) for heading in finder.table.header]
        numbered = [at for at in finder.free() if stems[at] != key(finder.table.header[at])]
        finder.layout.more_units = [at for at in numbered if stems[at] == stems[chosen["unit"]]]
    if of_units or "unit" in chosen:
        finder.by_heading("kind", is_kind, 0.8)
    if "unit" in chosen:
        finder.by_cells("kind", lambda cell: len(cell) > 2 and is_kind(cell), 0.8)
        finder.by_heading("kind", is_kind, 0.3)
        finder.by_heading("kind", lambda cell: _names_no_place(cell) and kinds.named(cell))
        finder.by_heading("kind", _has_letters, among=(*surely_kind, "type") if of_units else surely_kind)
        finder.by_heading("crew")
    elif of_units:
        finder.by_heading("kind", is_kind, 0.3)


def _kind_columns(finder: _ColumnFinder, kinds: KindMatcher) -> None:
    known, unknown = {}, {}
    for at in finder.free():
        heading = _spaced(finder.table.header[at])
        word = " ".join(_COUNTING.sub("", plain(heading)).split())
        if not word or _NOT_APPARATUS.search(word) or recognised([heading], APPARATUS, {}):
            continue
        if kinds.named(word):
            if finder.share(at, lambda cell: ticked(cell) is not None or _CALL_SIGNS.match(cell)) >= 0.7:
                known[at] = word
        elif finder.share(at, lambda cell: ticked(cell) in range(10)) == 1:
            unknown[at] = word
    # Small numbers under a strange heading are units only in the midst of columns that are.
    if known and not any(
        recognised([finder.table.header[at]], {"unit": columns.UNITS["unit"]}, {})
        and finder.share(at, _has_letters)
        for at in finder.free()
    ):
        amid = {at: word for at, word in unknown.items() if min(known) < at < max(known)}
        finder.layout.by_kind = dict(sorted((known | amid).items()))


@cache
def _forms(spelling: str) -> tuple[str, str]:
    """Whole, and cut to the ten characters that a shapefile allows: STATION_NU."""
    return key(spelling), key(spelling if " " in spelling[9:11] else spelling[:10])


@cache
def _key_words(heading: str) -> frozenset[str]:
    """Equal for "District" and "FIRE_DIST_NAME", and for "Lat" and "stations.Y_Latitude_WGS84"."""
    own = re.sub(r"^(?:\w{4,}\.)+(?=\w)", "", heading[:100].partition("(")[0])
    words = {_SAME_WORDS.get(word, word) for word in re.findall(r"[^\W\d]+", plain(_spaced(own)))}
    return frozenset(words - ({"", "x", "y"} if words & {"lat", "lon"} else {""}))


def _spaced(heading: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z][a-zD])", " ", heading)


def _heading_key(heading: str) -> str:
    return key(heading.partition("(")[0])


def _has_letters(cell: str) -> bool:
    return any(letter.isalpha() for letter in cell)


def _names_no_place(cell: str) -> bool:
    return len(cell) < 400 and not is_agency_name(cell) and not re.search(r"(?i)\bstation\b", cell)
