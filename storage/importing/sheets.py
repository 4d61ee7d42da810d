"""Reads one of a county's files as rows with known columns, and drops other counties' rows."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path

from storage.importing import headings
from storage.importing.agencies import identity_of, is_agency_name, split_station
from storage.importing.headings import Layout
from storage.importing.kinds import KindMatcher
from storage.importing.options import ImportOptions, Report
from storage.plans import tables
from storage.plans.cells import is_total, key, plain, station_name
from storage.plans.problems import PlanError, Problem, ProblemList, choose_from, quoted
from storage.plans.tables import Row, Table, read_table
from storage.plans.text import MEGABYTE

MOST_BYTES = 30 * MEGABYTE
MOST_ROWS = 100_000
MOST_CELL = 1000
_SHEET_NAMES = {
    "stations": "station",
    "units": "unit|apparatus|fleet",
    "people": "people|person|member|officer",
}
_FOOTNOTE = re.compile(
    r"\*|(?:notes?|source|updated|printed|revised|exported|page|as of)\b|.*: ", re.IGNORECASE
)
_GONE = re.compile(
    r"(?:retired|resigned|sold|surplus|closed|decommissioned|inactive|disposed|proposed|planned|future)\b"
)


@dataclass
class Sheet:
    table: Table
    layout: Layout
    rows: list[Row]
    """Cells by meaning, and also by place as "#0", "#1"."""
    elsewhere: list[Row] = field(default_factory=list)
    """Rows of other counties."""

    def has(self, column: str) -> bool:
        return column in self.layout.columns


def read_sheet(path: Path, subject: str, options: ImportOptions, kinds: KindMatcher, report: Report) -> Sheet:
    spellings = headings.PEOPLE if subject == "people" else headings.APPARATUS
    problems = ProblemList()
    table = read_table(
        path,
        lambda row: headings.recognised(row, spellings, options.columns),
        problems,
        most_bytes=MOST_BYTES,
        most_rows=MOST_ROWS,
        sheet=options.sheet,
        likely_sheet=_SHEET_NAMES[subject],
    )
    report.unused += problems.errors
    report.assumed += map(str, problems.warnings)
    # A boundary or a pasted report can fill a cell, and reading it as a name would take minutes.
    overlong = [(n, at) for n, cells in table.rows for at, cell in enumerate(cells) if len(cell) > MOST_CELL]
    table = replace(table, rows=[(n, [cell[:MOST_CELL] for cell in cells]) for n, cells in table.rows])
    layout = _layout(table, subject, options, kinds)
    if "agency" not in layout.columns and (grouped := _with_sections(table)):
        table, layout = grouped, _layout(grouped, subject, options, kinds)
    _require(table, layout, subject)
    report.understood.append(_describe(table, layout))
    used = layout.used
    cut = f"A cell is over {MOST_CELL:,} characters.", "Only its start was read."
    report.changed += [Problem(table.file, number, *cut) for number, at in overlong if at in used]
    if subject == "units" and not (layout.by_kind or {"unit", "kind"} & {*layout.columns}):
        report.assume(f"{table.file} lists only stations. If it has units, use --column unit=HEADING.")

    sheet = Sheet(table, layout, [])
    for number, cells in table.rows:
        named = {name: cells[at] for name, at in layout.columns.items()}
        if layout.more_units:
            named["unit"] = "; ".join(filter(None, [named["unit"], *(cells[at] for at in layout.more_units)]))
        row = Row(table.file, number, named | {f"#{at}": cell for at, cell in enumerate(cells) if cell})
        said = [cell for cell in cells if cell]
        if len(said) == 1 and len(cells) > 1 and (_FOOTNOTE.match(said[0]) or not any(named.values())):
            report.unused.append(row.problem(f"{quoted(said[0])} looks like a note.", ""))
        elif any(is_total(row[name]) for name in ("agency", "station", "unit", "name")):
            report.unused.append(row.problem("It looks like a total.", ""))
        elif _GONE.match(plain(row["status"])):
            report.unused.append(row.problem(f"Its status is {quoted(row['status'])}.", ""))
        else:
            sheet.rows.append(row)
    _fill_down(sheet, report)
    _keep_county(sheet, options.county, report)
    if len(sheet.rows) > tables.MOST_ROWS:
        cause = f"It is too large: a plan holds at most {tables.MOST_ROWS:,} rows of {subject}."
        raise PlanError(Problem(table.file, None, cause, "Keep one county with --county NAME."))
    if subject != "people":
        _name_agencies(sheet, report)
    return sheet


def county_key(name: str) -> str:
    return key(re.sub(r"^county of | (?:county|co|parish)$", "", plain(name)))


def _layout(table: Table, subject: str, options: ImportOptions, kinds: KindMatcher) -> Layout:
    if subject == "people":
        return headings.people_layout(table, options.columns)
    return headings.apparatus_layout(table, options.columns, kinds, of_units=subject == "units")


def _with_sections(table: Table) -> Table | None:
    """The table with a column for the agency, if each agency has a line of its own above its rows."""
    agency = table.title if is_agency_name(table.title) else ""
    rows, sections = [], 0
    for number, cells in table.rows:
        if cells[0] and not any(cells[1:]) and is_agency_name(cells[0]):
            agency, sections = cells[0], sections + 1
        else:
            rows.append((number, [*cells, agency]))
    # In a list of agencies, a name alone is only a row with nothing else filled in.
    if not sections or not rows or any(is_agency_name(cells[0]) for _, cells in rows):
        return None
    return replace(table, header=[*table.header, "Agency (section heading)"], rows=rows)


def _require(table: Table, layout: Layout, subject: str) -> None:
    needed = {
        "stations": ("station", "agency", "unit", "address", "lat", "y", "point"),
        "units": ("unit", "kind", "station"),
        "people": ("name", "last_name"),
    }[subject]
    if not layout.columns and any(re.fullmatch(r"-?[\d.]+", heading) for heading in table.header):
        raise PlanError(
            Problem(table.file, None, "It has no header.", "Start it with a row of column names.")
        )
    if not table.rows and subject != "people":
        raise PlanError(Problem(table.file, None, "It has no rows under a header.", "Export it again."))
    if table.rows and not layout.by_kind and not any(name in layout.columns for name in needed):
        named = [(heading, at) for at, heading in enumerate(table.header[:30]) if heading]
        seen = ", ".join(
            quoted(heading) + ("" if any(cells[at] for _, cells in table.rows) else " (empty)")
            for heading, at in named
        )
        cause = f"No column of {subject} was recognised among {seen}."
        raise PlanError(Problem(table.file, table.header_row, cause, f"Use --column {needed[0]}=HEADING."))


def _describe(table: Table, layout: Layout) -> str:
    read = [f"{name} from {quoted(table.header[at])}" for name, at in layout.columns.items()]
    if more := [*layout.by_kind, *layout.more_units]:
        read.append(f"units from {', '.join(quoted(table.header[at]) for at in more)}")
    used = layout.used
    ignored = [quoted(heading) for at, heading in enumerate(table.header) if heading and at not in used]
    rest = f" Ignored: {', '.join(ignored)}." if ignored else ""
    return f"{table.file}, {len(table.rows):,} rows: {'; '.join(read) or 'nothing'}.{rest}"


def _fill_down(sheet: Sheet, report: Report) -> None:
    """Merged cells, or a name written once over its group. A stray blank is not filled."""
    for column in ("county", "agency", "station"):
        within = "agency" if column == "station" else ""
        written = Counter((row[within], row[column]) for row in sheet.rows if row[column])
        blanks = len(sheet.rows) - written.total()
        if not written or max(written.values()) > 1 or blanks < max(2, len(sheet.rows) / 4):
            continue
        if column == "station" and not sheet.has("unit"):
            continue
        for above, row in zip(sheet.rows, sheet.rows[1:], strict=False):
            if not row[column] and row[within] == above[within]:
                row.cells[column] = above[column]
        report.assume(f"In {sheet.table.file}, a blank {column} is the one above it.")


def _keep_county(sheet: Sheet, county: str, report: Report) -> None:
    counties = {county_key(row["county"]): row["county"] for row in sheet.rows if row["county"]}
    file = sheet.table.file
    if not county or not counties:
        if len(counties) > 1:
            report.assume(f"All {len(counties)} counties of {file} are wanted. --county NAME keeps one.")
        return
    name, _, state = (part.strip() for part in county.partition(","))
    wanted = county_key(name)
    kept = []
    for row in sheet.rows:
        if not row["county"] and len(counties) > 1:
            report.unused.append(row.problem("It names no county.", "Fill it in, if the row is yours."))
        elif county_key(row["county"] or name) == wanted and key(state) in ("", key(row["state"] or state)):
            kept.append(row)
        else:
            sheet.elsewhere.append(row)
    if wanted not in counties or not kept:
        fix = choose_from(name, sorted(counties.values())) if wanted not in counties else "Check the state."
        raise PlanError(Problem(file, None, f"No row is in the county {quoted(county)}.", fix))
    if len(states := sorted({row["state"].upper() for row in kept} - {""})) > 1:
        report.assume(
            f'Rows in {" and ".join(states)} are all wanted. --county "{name}, {states[0]}" keeps one.'
        )
    sheet.rows = kept
    if sheet.elsewhere:
        report.understood.append(
            f"{file}: kept {len(kept):,} rows; {len(sheet.elsewhere):,} are of other counties."
        )


def _begin_with_agencies(stations: list[str]) -> bool:
    """Most hold a legal name, or one number follows different names, as only separate agencies have it."""
    if sum(map(is_agency_name, stations)) * 2 > len(stations):
        return True
    parts = {(key(name), station_name(rest)) for name, rest in map(split_station, stations)}
    numbers = [number for _, number in parts if number.isdigit()]
    return len(numbers) * 2 > len(parts) and len({*numbers}) < len(numbers)


def _name_agencies(sheet: Sheet, report: Report) -> None:
    rows = sheet.rows + sheet.elsewhere
    if not sheet.has("agency") and _begin_with_agencies([row["station"] for row in rows]):
        sheet.layout.columns["agency"] = sheet.layout.columns["station"]
        for row in rows:
            row.cells["agency"] = row["station"]
    elif not sheet.has("agency") and len({row["agency_id"] for row in rows} - {""}) > 1:
        for row in rows:
            row.cells["agency"] = row["agency_id"]
        sheet.layout.columns["agency"] = sheet.layout.columns["agency_id"]
        report.assume(f"{sheet.table.file} has only ids for agencies. Give them names in the plan's files.")

    if (at := sheet.layout.columns.get("agency")) == sheet.layout.columns.get("station", at):
        # National files have one name, as in "Alder Fire Department Station 2".
        for row in rows:
            row.cells["agency"], row.cells["station"] = split_station(row["agency"])
        if any(row["station"] for row in rows):
            report.assume(f"In {sheet.table.file}, each station's name begins with its agency.")

    heading = plain(sheet.table.header[sheet.layout.columns["agency"]]) if sheet.has("agency") else ""
    homes: dict[str, dict[str, str]] = defaultdict(dict)
    for row in rows:
        if row["agency"].isdigit():
            row.cells["agency"] = f"{'District' if 'dist' in heading else 'Department'} {row['agency']}"
    for row in sheet.rows:
        if row["agency_id"] and row["county"]:
            homes[identity_of(row["agency"])].setdefault(row["agency_id"], row["county"])
    # A state has several departments of one name, told apart only by their ids.
    for row in sheet.rows:
        counties = homes[identity_of(row["agency"])]
        if len({*counties.values()}) > 1 and row["agency_id"] in counties:
            row.cells["agency"] += f" ({counties[row['agency_id']]})"
