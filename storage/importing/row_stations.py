"""Finds each row's agency and station, where the station list and the unit list each give a part."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from storage.importing import headings
from storage.importing.options import Report
from storage.importing.sheets import Sheet
from storage.importing.stations import Place, Stations, name_of
from storage.plans.cells import key, station_name
from storage.plans.problems import BadValue
from storage.plans.tables import Row


@dataclass(frozen=True)
class RowStations:
    sheets: list[Sheet]
    """The list of stations first, if there is one."""
    agencies: Mapping[str, str]
    """The plan's name for each spelling."""
    sole_agency: str
    """The owner of everything, if no file names one."""
    stations: Stations
    report: Report

    def of(self, sheet: Sheet) -> Iterator[tuple[Row, Place]]:
        """Each row that can be used, with its station."""
        first = sheet is self.sheets[0]
        row_is_station = first and not (sheet.has("unit") or sheet.has("kind"))
        listed = {} if first else self._listed(sheet)
        owners = self._owners(sheet)
        detailed = {row["agency"] for row in sheet.rows if row["station"] or row["unit"]}
        for row in sheet.rows:
            alone = len(sheet.table.header) > 1 and {*row.cells.values()} - {""} == {row["agency"]}
            if alone and row["agency"] in detailed:
                continue  # the heading of that agency's rows
            agency = self.agencies.get(row["agency"])
            known = [place for place in listed.get(_reference(row), ()) if agency in (None, place[0])]
            if not sheet.has("agency"):
                agency = known[0][0] if len(known) == 1 else self._owner(row, owners)
            try:
                if agency is None:
                    raise BadValue("Its agency is not known.", "Add the row to the plan's files.")
                if row_is_station:
                    yield row, self.stations.listed(row, agency)
                else:
                    yield row, self.stations.home(row, agency, known[0] if len(known) == 1 else None)
            except BadValue as bad:
                self.report.unused.append(row.problem(bad.cause, bad.fix))

    def _owners(self, sheet: Sheet) -> dict[str, set[str]]:
        """By the other file, the agencies that have a station of each name; under "*", all of them."""
        owners = defaultdict(set)
        for row in (row for other in self.sheets if other is not sheet for row in other.rows):
            if agency := self.agencies.get(row["agency"]):
                owners[key(name_of(row))].add(agency)
                owners["*"].add(agency)
        return owners

    def _owner(self, row: Row, owners: dict[str, set[str]]) -> str | None:
        if not owners:
            name = self.sole_agency
            self.report.assume(f"Everything belongs to one agency, {name}. --agency NAME renames it.")
            return name
        likely = owners.get(key(name_of(row))) or owners["*"]
        return next(iter(likely)) if len(likely) == 1 else None

    def _listed(self, roster: Sheet) -> dict[str, list[Place]]:
        """A roster may refer to stations by any column of their list: an id, a number or a name."""
        if not roster.has("station"):
            return {}
        heading, listing = roster.table.header[roster.layout.columns["station"]], self.sheets[0]
        wanted = {_reference(row) for row in roster.rows}
        choices = {
            at: self.stations.by_column(at)
            for at, other in enumerate(listing.table.header)
            if headings.recognised([other], {"station": (heading, *headings.APPARATUS["station"])}, {})
        }

        def fit(at: int) -> tuple[bool, int, bool]:
            # Ids run 1, 2, 3 and so match any numbers: they are used only under the roster's own heading.
            found = len(wanted & {*choices[at]})
            named_alike = found > 0 and key(listing.table.header[at]) == key(heading)
            if not named_alike and at != listing.layout.columns.get("station"):
                found = sum(not name.isdigit() or len(name) > 2 for name in wanted & {*choices[at]})
            return named_alike, found, at == listing.layout.columns.get("station")

        best = max(choices, key=fit, default=None)
        return choices[best] if best is not None and fit(best)[1] else {}


def _reference(row: Row) -> str:
    return key(station_name(row["station"]))
