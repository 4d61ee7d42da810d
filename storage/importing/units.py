"""Reads the units in a row: one, a list, or a count under each kind."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import count
from string import ascii_uppercase

from domain.model.plan import Plan, Unit
from storage.importing.headings import ticked
from storage.importing.kinds import KindMatcher
from storage.importing.options import Report
from storage.importing.sheets import Sheet
from storage.importing.stations import Place, name_of
from storage.importing.unit_lists import Item, items_in, without_type
from storage.plans.apparatus import MOST_NAME
from storage.plans.cells import crew_size, key, whole_number
from storage.plans.problems import BadValue, quoted
from storage.plans.tables import Row

MOST_OF_A_KIND = 20
_CAPITALS = {"utv", "atv", "arff", "ems", "mci"}


class Units:
    def __init__(self, rules: Plan, kinds: KindMatcher, report: Report) -> None:
        self.units: list[Unit] = []
        self._rules, self._kinds, self._report = rules, kinds, report
        self._rows: dict[tuple[str, str], Row] = {}

    def read(self, sheet: Sheet, homes: list[tuple[Row, Place]]) -> None:
        numbers = _holds_call_signs(sheet)
        found = [(row, home, *unit) for row, home in homes for unit in self._in_row(sheet, row, numbers)]
        self._kinds.learn_from(text for *_, item, described in found for text in (item.text, described))
        uses = Counter((home[0], item.text) for _, home, item, _ in found)
        # Real call signs first, so that none is taken by a name made up for a counted unit.
        named = {(home[0], key(item.text)) for _, home, item, _ in found if not item.count}
        for row, home, item, described in found:
            try:
                typing = self._typing(row, item.text, described)
                if item.count is None:
                    # Engine 1 and Tender 1 may both be unit "1".
                    shared = item.text.isdigit() and described and uses[home[0], item.text] > 1
                    name = f"{_title(described)} {item.text}" if shared else without_type(item.text)
                    self._add(row, home, name, typing)
                elif item.count > MOST_OF_A_KIND:
                    cause = f"{item.count} of {quoted(item.text)} is too many for one station."
                    raise BadValue(cause, "Give a count, or call signs.")
                for _ in range(item.count or 0):
                    self._add(row, home, self._made_up(item.text, home, named), typing)
            except BadValue as bad:
                self._report.unused.append(row.problem(bad.cause, bad.fix))
        for row in (row for row, *_ in found if key(row["status"]).startswith(("outofservice", "oos"))):
            fix = "It is kept as available: report it out of service in chat."
            self._report.changed.append(row.problem(f"Its status is {quoted(row['status'])}.", fix))
        if reserves := sum(
            bool(ticked(row["reserve"])) or key(row["status"]) == "reserve" for row, _ in homes
        ):
            self._report.assume(
                f"{reserves} reserve units may be sent. Remove any that may not from units.csv."
            )

    def _in_row(self, sheet: Sheet, row: Row, numbers: bool) -> Iterator[tuple[Item, str]]:
        """Each unit, with what the file says of its kind."""
        for at, word in sheet.layout.by_kind.items():
            cell = row[f"#{at}"]
            many = ticked(cell)
            title = _title(word)
            if many is not None and not (numbers and whole_number(cell)):
                yield from [(Item(title, many), word)] if many else []
                continue
            for item in items_in(cell):
                if item.count and not self._kinds.read(item.text):
                    cause = f"{quoted(cell)} under {quoted(sheet.table.header[at])} is no count or call sign."
                    self._report.unused.append(row.problem(cause, "Add those units to units.csv."))
                else:
                    yield Item(f"{title} {item.text}") if item.text.isdigit() else item, word
        items = items_in(row["unit"])
        if row["unit"] and row["kind"] and (len(items) < 2 or any(item.count for item in items)):
            number = whole_number(row["unit"])
            yield Item(row["unit"] if number is None or row["unit"].isdigit() else str(number)), row["kind"]
        elif row["unit"]:
            yield from ((item, row["kind"]) for item in items)
        elif row["kind"] and sheet.has("unit"):
            self._report.unused.append(row.problem("The unit has no call sign.", "Add it to units.csv."))
        elif row["kind"] and (many := ticked(row["count"]) if sheet.has("count") else 1) != 0:
            if many:
                yield Item(row["kind"], many), row["kind"]
            else:
                cause = f"{quoted(row['count'])} is not a count."
                self._report.unused.append(row.problem(cause, "Add those units to units.csv."))

    def _typing(self, row: Row, name: str, described: str) -> tuple[str, int | None]:
        kind, number = self._kinds.kind_and_type(name, described, row["type"])
        types = self._rules.kinds[kind].types if kind in self._rules.kinds else ()
        if number and types and number not in types:
            cause = f"There is no type {number} {kind}."
            self._report.changed.append(row.problem(cause, "The unit is kept with no type."))
        return kind, number if number in types else None

    def _made_up(self, word: str, home: Place, named: set[tuple[str, str]]) -> str:
        self._report.assume(
            "A unit with no call sign is named after its station: Engine 9, then Engine 9B. "
            "Put the real call signs in units.csv."
        )
        agency, station = home
        stem = _title(without_type(word))
        letters = ("", *ascii_uppercase[1:]) if station.isdigit() else ()
        names = (f"{stem} {end}" for ends in ([station + x for x in letters], count(1)) for end in ends)
        return next(n for n in names if (agency, key(n)) not in self._rows and (agency, key(n)) not in named)

    def _add(self, row: Row, home: Place, name: str, typing: tuple[str, int | None]) -> None:
        if not key(name) or len(name) > MOST_NAME:
            raise BadValue(f"{quoted(name)} is not a call sign.", "Add the unit to units.csv.")
        if first := self._rows.get((home[0], key(name))):
            raise BadValue(f"{home[0]} {name} is already in {first.file} row {first.number}.", "")
        self._rows[home[0], key(name)] = row
        crew = None
        try:
            # Beside a list or counts, a crew figure is the whole station's.
            if row["unit"] and (row["kind"] or len(items_in(row["unit"])) == 1):
                crew = crew_size(row["crew"])
        except BadValue as bad:
            self._report.changed.append(row.problem(bad.cause, "The unit is kept without it."))
        group = row["cross_staffed"]
        if (tick := ticked(group)) is not None and not group.isdigit():
            group = f"station {home[1]}" if tick else ""
        kind, number = typing
        self.units.append(
            Unit(
                agency=home[0],
                station=home[1],
                name=name,
                kind=kind,
                type=number,
                crew=crew,
                cross_staffed=group,
            )
        )


def _holds_call_signs(sheet: Sheet) -> bool:
    """Whether the 12 under "Engine" is Engine 12 and not a dozen engines."""
    cells = [(row, whole_number(row[f"#{at}"])) for row in sheet.rows for at in sheet.layout.by_kind]
    numbers = [(name_of(row), number) for row, number in cells if number]
    own = [number > 9 or str(number) == station for station, number in numbers if number > 1]
    return sum(own) * 2 > len(own) and (len(own) > 2 or sum(number > 9 for _, number in numbers) > 1)


def _title(word: str) -> str:
    one = re.sub(r"(?<=[a-z]{2}[^su])s$", "", word)
    if one.casefold() in _CAPITALS:
        return one.upper()
    return one.title() if one.islower() or (one.isupper() and len(one) > 3) else one
