"""Collects the county's stations, each once, however many rows and files mention it."""

import re
from collections import defaultdict

from domain.model.geography import Point
from domain.model.plan import Station
from storage.importing.agencies import identity_of
from storage.importing.options import Report
from storage.importing.positions import position_in
from storage.plans.apparatus import MOST_NAME
from storage.plans.cells import key, station_name
from storage.plans.problems import BadValue, PlanError, quoted
from storage.plans.tables import Row

_NUMBERED = re.compile(
    r"(?:\b(?:station|sta|stn|fs|hall|company)\b|#)\W{0,3}(?:no\W{1,2})?(\d+(?:-\d+|[a-z])?)\b", re.IGNORECASE
)
MOST_PER_AGENCY = 1000
_SAME_PLACE_MILES = 0.05
_APART_MILES = 1

Place = tuple[str, str]
"""An agency and the name of one of its stations."""


def name_of(row: Row) -> str:
    """Its number where the name has one, or nothing where the name is only the agency's."""
    name = row["station"]
    if numbered := _NUMBERED.search(name):
        return station_name(numbered[1])
    if not key(name) or identity_of(name) == identity_of(row["agency"]):
        return ""
    return station_name(name)[: MOST_NAME - 10].strip()


class Stations:
    def __init__(self, meridian: float | None, report: Report) -> None:
        self.by_place: dict[Place, Station] = {}
        self._meridian = meridian
        self._report = report
        self._rows: dict[Place, Row] = {}
        self._owned: dict[str, list[Place]] = defaultdict(list)
        self._called: dict[tuple[str, str], list[Place]] = defaultdict(list)
        """Each agency's stations, by the name that the files give them."""

    def listed(self, row: Row, agency: str) -> Place:
        """A row of a list of stations: another station, unless it repeats one exactly."""
        name, position = name_of(row), position_in(row, self._meridian, self._report)
        for place in self._called[agency, key(name)]:
            first = self._rows[place]
            if self._same_site(place, row, position) and key(first["station"]) == key(row["station"]):
                raise BadValue(f"It repeats row {first.number}.", "")
        return self._add(row, agency, name, position)

    def home(self, row: Row, agency: str, known: Place | None = None) -> Place:
        """The station of a row of units, which is added if it is new."""
        name, position = name_of(row), position_in(row, self._meridian, self._report)
        namesakes = self._called[agency, key(name)]
        if name:
            place = known or next((p for p in namesakes if not self._elsewhere(p, row, position)), None)
        else:
            # With no name, only where it is tells one station from another.
            own = self._owned[agency]
            place = next((place for place in own if self._same_site(place, row, position)), None)
        if place is None:
            return self._add(row, agency, name, position)
        old = self.by_place[place]
        more = {"position": position, "side": row["side"], "region": row["region"]}
        self.by_place[place] = old.model_copy(update={k: getattr(old, k) or new for k, new in more.items()})
        return place

    def by_column(self, at: int) -> dict[str, list[Place]]:
        """Stations by a cell of the row that listed them."""
        places = defaultdict(list)
        for place, row in self._rows.items():
            if name := key(station_name(row[f"#{at}"])):
                places[name].append(place)
        return places

    def _elsewhere(self, place: Place, row: Row, position: Point | None) -> bool:
        """One file gives the name to two places. Between files, the list of stations is believed."""
        there = self.by_place[place].position
        apart = there is not None and position is not None and there.miles_to(position) > _APART_MILES
        return apart and self._rows[place].file == row.file

    def _same_site(self, place: Place, row: Row, position: Point | None) -> bool:
        there, address = self.by_place[place].position, self._rows[place]["address"]
        if there and position:
            return there.miles_to(position) < _SAME_PLACE_MILES
        return not (address and row["address"]) or key(address) == key(row["address"])

    def _add(self, row: Row, agency: str, name: str, position: Point | None) -> Place:
        def taken(name: str) -> bool:
            return any(place[1].casefold() == name.casefold() for place in self._called[agency, key(name)])

        if len(self._owned[agency]) == MOST_PER_AGENCY:
            cause = f"{agency} would have over {MOST_PER_AGENCY:,} stations."
            raise PlanError(row.problem(cause, "Use --county NAME, or --column agency=HEADING."))
        unique, number = name or "1", 1
        while taken(unique):
            number += 1
            unique = f"{name} ({number})" if name else str(number)
        if name and unique != name:
            cause = f"{agency} has another station {quoted(name)}."
            self._report.changed.append(row.problem(cause, f"This one is {quoted(unique)}."))
        elif not name and number > 1:
            self._report.assume("Stations with no name or number are numbered in the order listed.")
        place = agency, unique
        for called in {key(name), key(unique)}:
            self._called[agency, called].append(place)
        self._rows[place] = row
        self._owned[agency].append(place)
        self.by_place[place] = Station(
            agency=agency, name=unique, position=position, side=row["side"], region=row["region"]
        )
        return place
