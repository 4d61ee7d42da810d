"""Warns of gaps in a plan that loads, such as an agency with no officer."""

from collections import Counter
from collections.abc import Iterator, Mapping
from statistics import median

from domain.model.geography import Point
from domain.model.plan import Package, Plan
from domain.model.resources import Need
from domain.queries.coverage import never_reached, quarters
from storage.plans.coordinates import meridian_of
from storage.plans.problems import Problem, printable, quoted
from storage.plans.rules import RulesText
from storage.plans.tables import Row

# Wider than all but a few counties, and less than a wrong digit in the tens.
_STRAY_MILES = 250
_ZONE_SLACK_DEGREES = 23


def headcount(plan: Plan) -> str:
    counts = (
        (plan.fire_agencies, "agency", "agencies"),
        (plan.stations, "station", "stations"),
        (plan.units, "unit", "units"),
        (plan.people, "person", "people"),
    )
    told = ", ".join(f"{len(some)} {one if len(some) == 1 else many}" for some, one, many in counts)
    return printable(f"{plan.name or 'The county'}: {told}.")


def gaps(plan: Plan, source: RulesText, station_rows: Mapping[tuple[str, str], Row]) -> Iterator[Problem]:
    if plan.timezone == "UTC" and plan.name:
        cause = "The time zone is UTC, so times in orders and logs are not local."
        yield source.problem(("timezone",), cause, 'Give the county\'s, such as "America/Chicago".')
    yield from _positions(plan, source, station_rows)
    yield from _coverage(plan, source)
    yield from _packages(plan, source)
    yield from _crews(plan)
    yield from _people(plan)


def _positions(plan: Plan, source: RulesText, rows: Mapping[tuple[str, str], Row]) -> Iterator[Problem]:
    points = [station.position for station in plan.stations if station.position]
    if not points:
        if plan.stations:
            cause = "No station has coordinates, so agencies are asked in the order listed."
            yield Problem(next(iter(rows.values())).file, None, cause, "Add lat and lon to ask the nearest.")
        return
    middle = Point(lat=median(p.lat for p in points), lon=median(p.lon for p in points))
    for station in plan.stations:
        row, name = rows[station.agency, station.name.casefold()], f"{station.agency} station {station.name}"
        if station.position is None and not (row["lat"] or row["lon"]):
            cause = f"{name} has no coordinates, so it is asked after those that have."
            yield row.problem(cause, "Fill in lat and lon.")
        elif station.position and (miles := middle.miles_to(station.position)) > _STRAY_MILES:
            cause = f"{name} is {miles:,.0f} miles from the other stations."
            yield row.problem(cause, "Look for a wrong digit or sign, or swapped lat and lon.")
    meridian = meridian_of(plan.timezone)
    if meridian is not None and abs((middle.lon - meridian + 180) % 360 - 180) > _ZONE_SLACK_DEGREES:
        cause = f"The stations are a long way from the time zone {plan.timezone}."
        yield source.problem(("timezone",), cause, "Check the zone and the longitudes.")


def _coverage(plan: Plan, source: RulesText) -> Iterator[Problem]:
    for watched, stations in never_reached(plan).items() if plan.units else ():
        for station in stations:
            cause = (
                f"No {watched} reaches {quarters(station).label} even on a quiet day, so it is not watched."
            )
            yield source.problem(
                ("coverage", "miles"), cause, "If that is wrong, add the unit or raise coverage.miles."
            )


def _packages(plan: Plan, source: RulesText) -> Iterator[Problem]:
    if not plan.units:
        cause = "There are no units, so no order for apparatus can be filled."
        yield Problem("units.csv", None, cause, "Add a row for each unit that may be sent.")
        return
    for name, package in plan.packages.items():
        if lacking := list(_lacking(plan, package)):
            cause = f"The county could never fill a {quoted(name)}: it needs {'; '.join(lacking)}."
            fix = f"Add what is missing, or change [packages.{quoted(name)}]."
            yield source.problem(("packages", name), cause, fix)


def _lacking(plan: Plan, package: Package) -> Iterator[str]:
    wanted: Counter[Need] = Counter()
    for part in package.parts:
        wanted[Need(kind=part.kind, types=part.types)] += part.count
    for need, count in wanted.items():
        if kind := plan.kinds.get(need.kind):
            owned = sum(plan.suits(unit.resource, need) for unit in plan.units)
            if kind.from_any_agency and not any(unit.kind == need.kind for unit in plan.units):
                owned = len(plan.fire_agencies)
            if owned < count:
                types = f" of type {'/'.join(map(str, need.types))}" if need.types else ""
                yield f"{count} x {kind.label}{types}, and has {owned}"
    # With nobody listed yet, one warning about people says it all.
    qualified = any(package.leader in person.qualifications for person in plan.people)
    if package.leader in plan.positions and plan.people and not qualified:
        yield f"a person with the qualification {package.leader}"


def _crews(plan: Plan) -> Iterator[Problem]:
    sharing = Counter((unit.agency, unit.cross_staffed) for unit in plan.units if unit.cross_staffed)
    for (agency, group), count in sharing.items():
        if count == 1:
            cause = f"Only one unit of {agency} is cross_staffed as {quoted(group)}."
            yield Problem("units.csv", None, cause, "Give the same word to each unit that shares the crew.")


def _people(plan: Plan) -> Iterator[Problem]:
    def problem(cause: str, fix: str) -> Problem:
        return Problem("people.csv", None, cause, fix)

    if not any(person.coordinates and person.accounts for person in plan.people):
        cause = "No coordinator or dispatcher has an id, so nobody is paged or told of an unfilled order."
        yield problem(cause, "Add one, with a slack_id or telegram_id.")
    officers = [person for person in plan.people if "officer" in person.roles]
    listed, enrolled = {p.agency for p in officers}, {p.agency for p in officers if p.accounts}
    for agency in plan.fire_agencies:
        if agency not in listed:
            cause = f"{agency} has no officer, so it can only be asked by phone."
            yield problem(cause, "Add a person with the role officer.")
        elif agency not in enrolled:
            cause = f"{agency} has no officer with an id, so it can only be asked by phone."
            yield problem(cause, "Fill in a slack_id or telegram_id.")
