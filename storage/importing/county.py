"""Runs an import, from a county's files to its stations, units and people."""

from dataclasses import dataclass

from domain.model.plan import Kind, Plan
from storage.importing import headings
from storage.importing.agencies import identity_of, short_names
from storage.importing.kinds import KindMatcher
from storage.importing.options import ImportOptions, Report
from storage.importing.people import read_people
from storage.importing.row_stations import RowStations
from storage.importing.sheets import Sheet, county_key, read_sheet
from storage.importing.stations import Stations
from storage.importing.time_zones import guess_zone
from storage.importing.units import Units
from storage.plans.apparatus import MOST_NAME
from storage.plans.cells import clean, key
from storage.plans.coordinates import meridian_of
from storage.plans.problems import BadValue, PlanError, Problem, choose_from, quoted
from storage.plans.rules import preset_name, preset_rules, zone_name
from storage.plans.tables import MOST_ROWS, Row
from storage.plans.vocabulary import Vocabulary


@dataclass(frozen=True)
class Imported:
    plan: Plan
    added_kinds: dict[str, Kind]
    """Kinds of the county's own, which its preset lacks."""
    renamed: dict[str, str]
    """The plan's name for each agency that the files call something else."""
    zone_guessed: bool
    report: Report


def import_county(options: ImportOptions) -> Imported:
    """Writes nothing. Raises PlanError."""
    preset, zone = _checked(options)
    rules, report = preset_rules(preset), Report()
    vocabulary = Vocabulary(rules)
    kinds = KindMatcher(vocabulary, options.kinds, report)
    paths = {"stations": options.stations, "units": options.units, "people": options.people}
    sheets = {name: read_sheet(path, name, options, kinds, report) for name, path in paths.items() if path}
    _check_columns(options, list(sheets.values()))
    _drop_other_counties(list(sheets.values()), report)
    roster = sheets.pop("people", None)
    everything = [*sheets.values(), *filter(None, [roster])]

    name = _county_name(options, everything)
    agencies = short_names(
        [row["agency"] for row in sheet.rows if _names_agency(row)] for sheet in everything
    )
    owner = clean(options.agency) or name.removesuffix(" County")
    stations = Stations(meridian_of(zone) if zone else None, report)
    units = Units(rules, kinds, report)
    row_stations = RowStations(list(sheets.values()), agencies, owner, stations, report)
    for sheet in sheets.values():
        units.read(sheet, list(row_stations.of(sheet)))
    places = tuple(stations.by_place.values())
    if sheets and not places:
        first = next(iter(sheets.values())).table.file
        fix = "Name its columns with --column, as in --column agency=HEADING."
        raise PlanError(*report.unused[:20], Problem(first, None, "No row could be used.", fix))

    owners = {station.agency for station in places}
    employer = owners.pop() if len(owners) == 1 else "County"
    people = read_people(roster.rows, agencies, employer, vocabulary, report) if roster else []
    if len(units.units) > MOST_ROWS:
        raise PlanError(Problem("--county", None, f"A plan holds at most {MOST_ROWS:,} units.", "Name one."))

    states = {row["state"].upper() for sheet in sheets.values() for row in sheet.rows}
    timezone = zone or guess_zone([s.position for s in places if s.position], states) or "UTC"
    if not zone:
        guess = (
            "Nothing shows the time zone, so it is UTC"
            if timezone == "UTC"
            else f"The time zone is {timezone}"
        )
        report.assume(f"{guess}. If that is wrong, correct it in county.toml.")
    added = {u.kind: Kind(label=u.kind.replace("_", " ")) for u in units.units if u.kind not in rules.kinds}
    if added:
        report.assume(f"These are kinds of the county's own, added to county.toml: {', '.join(added)}.")
    plan = rules.model_copy(
        update={
            "name": name,
            "timezone": timezone,
            "kinds": rules.kinds | added,
            "stations": places,
            "units": tuple(units.units),
            "people": tuple(people),
        }
    )
    renamed = {legal: said for legal, said in agencies.items() if legal != said}
    return Imported(plan, added, renamed, not zone, report)


def _checked(options: ImportOptions) -> tuple[str, str]:
    problems, values = [], []
    for flag, tidy, typed in (
        ("--preset", preset_name, options.preset),
        ("--timezone", zone_name, options.timezone),
    ):
        try:
            values.append(tidy(typed) if typed or flag == "--preset" else "")
        except BadValue as bad:
            problems.append(Problem(flag, None, bad.cause, bad.fix))
    meanings = [*dict.fromkeys([*headings.APPARATUS, *headings.PEOPLE])]
    for meaning in options.columns:
        if meaning not in meanings:
            cause = f"{quoted(meaning)} is not something that a column can hold."
            problems.append(Problem("--column", None, cause, choose_from(meaning, meanings)))
    for word, kind in options.kinds.items():
        if not key(word) or not key(kind):
            problems.append(Problem("--kind", None, "It needs a word and a kind.", "Write --kind T=tender."))
    for flag, name in (("--county", options.county), ("--agency", options.agency)):
        if name and (not key(clean(name)) or len(name) > MOST_NAME):
            problems.append(Problem(flag, None, f"{quoted(name)} is not a name.", "Give a short one."))
    if problems:
        raise PlanError(*problems)
    return values[0], values[1]


def _check_columns(options: ImportOptions, sheets: list[Sheet]) -> None:
    seen = [heading for sheet in sheets for heading in sheet.table.header if heading]
    for heading in filter(None, options.columns.values()):
        if not any(headings.same_heading(other, heading) for other in seen):
            cause = f"No file has a column {quoted(heading)}."
            raise PlanError(Problem("--column", None, cause, choose_from(heading, seen)))


def _names_agency(row: Row) -> bool:
    return bool(key(row["agency"])) and len(row["agency"]) <= MOST_NAME


def _drop_other_counties(sheets: list[Sheet], report: Report) -> None:
    """A file with no county column loses the agencies that another file puts elsewhere."""
    ours = {identity_of(row["agency"]) for sheet in sheets if sheet.has("county") for row in sheet.rows}
    theirs = {identity_of(row["agency"]) for sheet in sheets for row in sheet.elsewhere} - ours - {""}
    for sheet in sheets:
        for row in (row for row in sheet.rows if identity_of(row["agency"]) in theirs):
            report.unused.append(row.problem(f"{row['agency']} is in another county.", ""))
        sheet.rows = [row for row in sheet.rows if identity_of(row["agency"]) not in theirs]


def _county_name(options: ImportOptions, sheets: list[Sheet]) -> str:
    counties = {county_key(r["county"]): r["county"] for sheet in sheets for r in sheet.rows if r["county"]}
    if len(counties) != 1:
        return clean(options.county.partition(",")[0]) or clean(options.fallback_name).title() or "Our County"
    name = counties.popitem()[1]
    name = name.title() if name.isupper() or name.islower() else name
    return name if key(name) != county_key(name) else f"{name} County"
