"""Reads a CSV file or a workbook as a header and numbered rows."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from storage.plans import workbooks
from storage.plans.cells import clean, is_total, key
from storage.plans.columns import Spellings
from storage.plans.problems import PlanError, Problem, ProblemList, closest, quoted
from storage.plans.text import MOST_BYTES, decode, read_bytes

MOST_ROWS = 20_000
MOST_COLUMNS = 500
HEADER_WITHIN = 50
_END = "\ufeff"  # never in decoded text
_SEPARATORS = ",;\t|"

Recognise = Callable[[Sequence[str]], int]
"""How many columns a row would name, if it were the header."""


@dataclass(frozen=True)
class Table:
    file: str
    header_row: int
    header: list[str]
    rows: list[tuple[int, list[str]]]
    """Each as wide as the header, with its number. Blank rows are left out."""
    title: str
    """The last thing written above the header."""


@dataclass(frozen=True)
class Row:
    file: str
    number: int
    cells: dict[str, str]

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def problem(self, cause: str, fix: str) -> Problem:
        return Problem(self.file, self.number, cause, fix)


def find_columns(header: Sequence[str], spellings: Spellings) -> dict[str, int]:
    places: dict[str, int] = {}
    for place, heading in enumerate(header):
        places.setdefault(key(heading), place)
    for place, heading in enumerate(header):
        # "Latitude (WGS84)"
        places.setdefault(key(heading.partition("(")[0]), place)
    found = {
        column: next((places[key(name)] for name in names if key(name) in places), None)
        for column, names in spellings.items()
    }
    return {column: place for column, place in found.items() if place is not None}


def read_rows(path: Path, spellings: Spellings, required: Sequence[str], problems: ProblemList) -> list[Row]:
    """One of the plan's own files, by column name."""
    table = read_table(path, lambda row: len(find_columns(row, spellings)), problems)
    columns = find_columns(table.header, spellings)
    spare = [heading for place, heading in enumerate(table.header) if place not in columns.values()]
    errors: list[Problem] = []
    for column in spellings:
        near = closest(column, spare) if spare else None
        if column not in columns and (near or column in required):
            fix = f"Rename {quoted(near)}." if near else f"Start the file with: {','.join(required)}"
            missing = Problem(table.file, table.header_row, f"There is no {quoted(column)} column.", fix)
            (errors if column in required else problems.warnings).append(missing)
        elif column in columns and key(table.header[columns[column]]) in map(key, spare):
            cause = f"There are two {quoted(column)} columns."
            errors.append(Problem(table.file, table.header_row, cause, "Remove or rename one."))
    if errors:
        raise PlanError(*errors)
    return [
        Row(table.file, number, {column: cells[place] for column, place in columns.items()})
        for number, cells in table.rows
    ]


def read_table(
    path: Path,
    recognise: Recognise,
    problems: ProblemList,
    *,
    most_bytes: int = MOST_BYTES,
    most_rows: int = MOST_ROWS,
    sheet: str | None = None,
    likely_sheet: str = "",
) -> Table:
    """Of a workbook: the `sheet` named, else one whose name matches `likely_sheet`, else the best header."""
    data = read_bytes(path, most_bytes)
    if workbooks.is_workbook(data):
        sheets = workbooks.read_sheets(data, path.name, sheet, most_rows + HEADER_WITHIN, MOST_COLUMNS)
        known = {name: _header(grid, recognise)[0][0] for name, grid in sheets.items()}
        likely = [name for name in sheets if known[name] and re.search(likely_sheet, name, re.IGNORECASE)]
        name = max(likely or sheets, key=known.__getitem__)
        if len(sheets) > 1:
            others = ", ".join(quoted(other) for other in sheets if other != name)
            cause = f"Sheet {quoted(name)} was read, and not {others}."
            problems.warnings.append(Problem(path.name, None, cause, ""))
        return _table(path.name, sheets[name], recognise, problems, most_rows)

    text, doubt = decode(data, path.name)
    problems.warnings += [doubt] if doubt else []
    start = [line[:20_000] for line in text.split("\n", HEADER_WITHIN)[:HEADER_WITHIN]]
    separator = max(
        _SEPARATORS, key=lambda mark: _header([next(_reader(line, mark), []) for line in start], recognise)[0]
    )
    return _table(path.name, _records(text, separator, path.name), recognise, problems, most_rows)


def _reader(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _records(text: str, separator: str, file: str) -> Iterator[list[str]]:
    number = 0
    unclosed = "A quotation mark is never closed, or a cell is far too long.", "Remove the mark, or close it."
    try:
        # The mark at the end shows up inside a cell if a quotation is still open there.
        for number, cells in enumerate(_reader(f"{text}\n{_END}", separator), 1):
            if cells == [_END]:
                return
            # A line break in a cell is ordinary. Whole rows in a cell were swallowed by a stray mark.
            if any("\n" in cell and _swallowed(cell, separator) for cell in cells):
                raise PlanError(Problem(file, number, *unclosed))
            yield cells
    except csv.Error:
        raise PlanError(Problem(file, number + 1, *unclosed)) from None


def _swallowed(cell: str, separator: str) -> bool:
    return cell.endswith(_END) or len(re.findall(re.escape(separator) + r"\S", cell)) >= 4


def _header(grid: Sequence[Sequence[str]], recognise: Recognise) -> tuple[tuple[int, int], int]:
    """How good the likeliest header is, and its place."""
    best, place = (0, 0), 0
    for at, cells in enumerate(grid[:HEADER_WITHIN]):
        row = [clean(cell) for cell in cells[:MOST_COLUMNS]]
        known = recognise(row) if any(row) else 0
        score = known, sum(map(bool, row))
        # Width only decides between rows that name nothing: it tells a header from a title.
        if known > best[0] or (not best[0] and score > best):
            best, place = score, at
    return best, place


def _table(
    file: str, records: Iterable[list[str]], recognise: Recognise, problems: ProblemList, most_rows: int
) -> Table:
    rest = iter(records)
    grid = list(islice(rest, HEADER_WITHIN))
    (_, width), at = _header(grid, recognise)
    if not width:
        raise PlanError(Problem(file, None, "It is empty.", "Start it with a row of column names."))
    below = enumerate(chain(grid[at + 1 :], rest), at + 2)
    filled = list(islice(((number, cells) for number, cells in below if any(cells)), most_rows + 1))
    if len(filled) > most_rows or any(grid[at][MOST_COLUMNS:]):
        cause = f"It is too large: the limit is {most_rows:,} rows and {MOST_COLUMNS} columns."
        raise PlanError(Problem(file, None, cause, "Remove what the county does not need."))
    header = [clean(cell) for cell in grid[at][:MOST_COLUMNS]]
    rows = []
    for number, raw in filled:
        cells = [clean(cell) if cell else "" for cell in raw]
        if not any(cells) or cells == header or _is_remark([cell for cell in cells if cell]):
            continue
        if any(cells[len(header) :]):
            cause = f"It has more cells than the header's {len(header)}."
            problems.errors.append(
                Problem(file, number, cause, "Put quotation marks round text with commas.")
            )
        else:
            rows.append((number, (cells + [""] * len(header))[: len(header)]))
    above = [text for cells in grid[:at] for cell in cells if (text := clean(cell))]
    return Table(file, at + 1, header, rows, above[-1] if above else "")


def _is_remark(cells: list[str]) -> bool:
    """A line such as "# reserves", or the sums under a table."""
    if is_total(cells[0]):
        return not any(letter.isalpha() for letter in "".join(cells[1:]))
    return len(cells) == 1 and bool(re.match(r"#(?! ?\d)", cells[0]))
