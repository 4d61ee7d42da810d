"""Reads units.csv and stations.csv."""

from dataclasses import dataclass, field

from domain.model.plan import Station, Unit
from storage.plans.cells import crew_size, key, plain, station_name, type_number
from storage.plans.coordinates import meridian_of, read_position
from storage.plans.problems import BadValue, ProblemList, choose_from, quoted
from storage.plans.tables import Row
from storage.plans.vocabulary import Vocabulary

MOST_NAME = 120
_SAME_PLACE_MILES = 0.5
_SIDES = {"n": "north", "s": "south", "e": "east", "w": "west"}


def name_in(row: Row, column: str) -> str:
    name = row[column]
    if not key(name):
        raise BadValue(f"The {column} is missing.", "Fill it in, or remove the row.")
    if len(name) > MOST_NAME:
        raise BadValue(f"The {column} {quoted(name)} is too long.", f"Keep it to {MOST_NAME} characters.")
    return name


@dataclass
class Apparatus:
    """The county's stations and units, gathered row by row in the order of its files."""

    vocabulary: Vocabulary
    problems: ProblemList
    agencies: dict[str, str] = field(default_factory=dict)
    """The first spelling of each, which the others give way to."""
    stations: dict[tuple[str, str], Station] = field(default_factory=dict)
    station_rows: dict[tuple[str, str], Row] = field(default_factory=dict)
    units: list[Unit] = field(default_factory=list)
    _unit_rows: dict[tuple[str, str], int] = field(default_factory=dict)

    def add(self, row: Row) -> None:
        try:
            station = self._station(row)
            # A row that says nothing of a unit lists the station alone.
            if row["unit"] or row["kind"] or row["type"]:
                self._unit(row, station)
        except BadValue as bad:
            self.problems.errors.append(row.problem(bad.cause, bad.fix))

    def _station(self, row: Row) -> Station:
        agency = self.agencies.setdefault(plain(name_in(row, "agency")), row["agency"])
        name = station_name(name_in(row, "station")) if row["station"] else "1"
        position = None
        try:
            position = read_position(row["lat"], row["lon"], meridian_of(self.vocabulary.rules.timezone))
        except BadValue as bad:
            # Half a position is none, and a station works without one. A wrong one would misdirect.
            found = self.problems.errors if row["lat"] and row["lon"] else self.problems.warnings
            found.append(row.problem(bad.cause, bad.fix))
        side = plain(row["side"]).removesuffix("side").strip()
        new = Station(
            agency=agency, name=name, position=position, side=_SIDES.get(side, side), region=row["region"]
        )
        place = agency, name.casefold()
        first = self.station_rows.setdefault(place, row)
        old = self.stations.get(place, new)
        differences = {
            "position": old.position and position and old.position.miles_to(position) > _SAME_PLACE_MILES,
            "side": old.side and new.side and old.side != new.side,
            "region": old.region and new.region and old.region.casefold() != new.region.casefold(),
        }
        for fact in (fact for fact, differs in differences.items() if differs):
            cause = f"{agency} station {name} has another {fact} in {first.file} row {first.number}."
            fix = "The first is used. Make them agree, or give this station its own name."
            self.problems.warnings.append(row.problem(cause, fix))
        merged = {fact: getattr(old, fact) or getattr(new, fact) for fact in differences}
        self.stations[place] = old.model_copy(update=merged)
        return self.stations[place]

    def _unit(self, row: Row, station: Station) -> None:
        name = name_in(row, "unit")
        first = self._unit_rows.setdefault((station.agency, name.casefold()), row.number)
        if first != row.number:
            cause = f"{station.agency} {name} is a duplicate of row {first}."
            self.problems.errors.append(row.problem(cause, "Remove one, or give each its own call sign."))
        crew = None
        try:
            crew = crew_size(row["crew"])
        except BadValue as bad:
            self.problems.warnings.append(row.problem(bad.cause, bad.fix))
        kind, number = self._typing(row)
        self.units.append(
            Unit(
                agency=station.agency,
                station=station.name,
                name=name,
                kind=kind,
                type=number,
                crew=crew,
                cross_staffed=row["cross_staffed"].casefold(),
            )
        )

    def _typing(self, row: Row) -> tuple[str, int | None]:
        kinds, word = self.vocabulary.rules.kinds, row["kind"]
        meanings = self.vocabulary.kinds(word)
        if not meanings:
            cause = f"{quoted(word)} is not a kind." if word else f"{row['unit']} has no kind."
            raise BadValue(cause, f"{choose_from(word, kinds)} A new kind goes under [kinds] in county.toml.")
        if len(meanings) > 1:
            choices = " or ".join(meaning.kind for meaning in meanings)
            raise BadValue(f"The kind {quoted(word)} has several meanings.", f"Write {choices}.")
        name, kind = meanings[0].kind, kinds[meanings[0].kind]
        if not row["type"]:
            if assumed := self.vocabulary.assumed_type(meanings[0]):
                cause = f"{quoted(word)} with no type is taken as a type {assumed} {kind.label}."
                self.problems.warnings.append(row.problem(cause, "Fill in its type."))
            return name, assumed
        number = type_number(row["type"])
        if kind.types and number not in kind.types:
            fix = f"Use one of {', '.join(map(str, kind.types))}, or leave it blank."
            raise BadValue(f"There is no type {quoted(row['type'])} {kind.label}.", fix)
        if number is None:
            cause = f"The type {quoted(row['type'])} is not a number, so it is ignored."
            self.problems.warnings.append(row.problem(cause, "Leave it blank."))
        return name, number
