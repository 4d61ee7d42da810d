"""The one place where a CSV file or a workbook becomes a header and numbered rows."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from storage.plans import workbooks
from storage.plans.cells import clean, key
from storage.plans.columns import Spellings
from storage.plans.problems import Findings, PlanError, Problem, closest, quoted
from storage.plans.text import MOST_BYTES, decode, read_bytes

MOST_ROWS = 20_000
MOST_COLUMNS = 500
HEADER_WITHIN = 50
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
    sheet: str = ""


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


def read_rows(path: Path, spellings: Spellings, required: Sequence[str], findings: Findings) -> list[Row]:
    """One of the plan's own files, by column name."""
    table = read_table(path, lambda row: len(find_columns(row, spellings)), findings)
    columns = find_columns(table.header, spellings)
    spare = [heading for place, heading in enumerate(table.header) if place not in columns.values()]
    problems: list[Problem] = []
    for column in spellings:
        near = closest(column, spare) if spare else None
        if column not in columns and (near or column in required):
            fix = f"Rename {quoted(near)}." if near else f"Start the file with: {','.join(required)}"
            missing = Problem(table.file, table.header_row, f"There is no {quoted(column)} column.", fix)
            (problems if column in required else findings.warnings).append(missing)
        elif column in columns and key(table.header[columns[column]]) in map(key, spare):
            cause = f"There are two {quoted(column)} columns."
            problems.append(Problem(table.file, table.header_row, cause, "Remove or rename one."))
    if problems:
        raise PlanError(*problems)
    return [
        Row(table.file, number, {column: cells[place] for column, place in columns.items()})
        for number, cells in table.rows
    ]


def read_table(
    path: Path,
    recognise: Recognise,
    findings: Findings,
    *,
    most_bytes: int = MOST_BYTES,
    most_rows: int = MOST_ROWS,
    sheet: str | None = None,
) -> Table:
    data = read_bytes(path, most_bytes)
    if workbooks.is_workbook(data):
        sheets = workbooks.read_sheets(data, path.name, sheet, most_rows + HEADER_WITHIN, MOST_COLUMNS)
        name = max(sheets, key=lambda name: _header(sheets[name], recognise)[0])
        if len(sheets) > 1:
            others = ", ".join(quoted(other) for other in sheets if other != name)
            cause = f"Sheet {quoted(name)} was read, and not {others}."
            findings.warnings.append(Problem(path.name, None, cause, ""))
        return _table(path.name, sheets[name], recognise, findings, most_rows, name)

    text, doubt = decode(data, path.name)
    findings.warnings += [doubt] if doubt else []
    start = "\n".join(line[:20_000] for line in text.split("\n", HEADER_WITHIN)[:HEADER_WITHIN]).split("\n")
    separator = max(
        _SEPARATORS, key=lambda mark: _header([next(_reader(line, mark), []) for line in start], recognise)[0]
    )
    grid = list(islice(_records(text, separator, path.name), _MOST_LINES))
    return _table(path.name, grid, recognise, findings, most_rows, "")


# Excel can write every one of a sheet's empty rows.
_MOST_LINES = 1_100_000


def _reader(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _records(text: str, separator: str, file: str) -> Iterator[list[str]]:
    number = 0
    unclosed = "A quotation mark is never closed, or a cell is far too long.", "Remove the mark, or close it."
    try:
        for number, cells in enumerate(_reader(text, separator), 1):
            # A line break in a cell is ordinary. Whole rows in a cell were swallowed by a stray mark.
            for cell in cells:
                if (
                    "\n" in cell
                    and cell.count(separator) >= max(len(cells), 3)
                    and _swallowed(cell, separator)
                ):
                    raise PlanError(Problem(file, number, *unclosed))
            yield cells
    except csv.Error:
        raise PlanError(Problem(file, number + 1, *unclosed)) from None


def _swallowed(cell: str, separator: str) -> bool:
    return cell.endswith("\n") or len(re.findall(re.escape(separator) + r"\S", cell)) >= 3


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
    file: str, grid: list[list[str]], recognise: Recognise, findings: Findings, most_rows: int, sheet: str
) -> Table:
    (_, width), at = _header(grid, recognise)
    if not width:
        raise PlanError(Problem(file, None, "It is empty.", "Start it with a row of column names."))
    filled = [(number, cells) for number, cells in enumerate(grid[at + 1 :], at + 2) if any(cells)]
    if len(filled) > most_rows:
        cause = f"It is too large: the limit is {most_rows:,} rows."
        raise PlanError(Problem(file, None, cause, "Remove what the county does not need."))
    if any(grid[at][MOST_COLUMNS:]):
        cause = f"It is too wide: the limit is {MOST_COLUMNS} columns."
        raise PlanError(Problem(file, None, cause, "Remove what the county does not need."))
    header = [clean(cell) for cell in grid[at][:MOST_COLUMNS]]
    rows = []
    for number, raw in filled:
        cells = [clean(cell) if cell else "" for cell in raw]
        remark = cells[0].startswith("# ") or (cells[0].startswith("#") and not any(cells[1:]))
        if remark or not any(cells) or cells == header:
            continue
        if any(cells[len(header) :]):
            cause = f"It has more cells than the header's {len(header)}."
            findings.errors.append(
                Problem(file, number, cause, "Put quotation marks round text with commas.")
            )
        else:
            rows.append((number, (cells + [""] * len(header))[: len(header)]))
    return Table(file, at + 1, header, rows, sheet)
