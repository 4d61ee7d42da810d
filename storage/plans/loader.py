"""Loads a plan from its folder, or lists all that is wrong with it."""

from dataclasses import dataclass
from pathlib import Path

from domain.model.plan import Plan
from storage.plans import columns
from storage.plans.apparatus import Apparatus
from storage.plans.people import read_people
from storage.plans.problems import PlanError, Problem, ProblemList
from storage.plans.references import broken_references, unknown_agencies
from storage.plans.review import gaps
from storage.plans.rules import FILE, RulesText, read_rules
from storage.plans.tables import Row, read_rows
from storage.plans.vocabulary import Vocabulary

EXAMPLE = Path(__file__).parent.parent / "example"


@dataclass(frozen=True)
class Inspection:
    plan: Plan
    """As much as could be read. With any errors, it is not fit to run."""
    errors: tuple[Problem, ...]
    warnings: tuple[Problem, ...]
    source: RulesText


def load_plan(folder: Path) -> Plan:
    """Raises PlanError, which lists every error."""
    inspection = inspect_plan(folder, review=False)
    if inspection.errors:
        raise PlanError(*inspection.errors)
    return inspection.plan


def inspect_plan(folder: Path, *, review: bool = True) -> Inspection:
    """Raises PlanError only if there is no folder. A review also warns of gaps in the county's cover."""
    if not folder.is_dir():
        fix = f"Name the folder that holds {FILE}, or make one with toneout init."
        raise PlanError(Problem(str(folder), None, "There is no such folder.", fix))
    problems, unread = ProblemList(), []

    def rows(file: str, spellings: columns.Spellings, *required: str) -> list[Row]:
        try:
            return read_rows(folder / file, spellings, required, problems)
        except PlanError as error:
            problems.errors += error.problems
            unread.append(file)
            return []

    rules, source = read_rules(folder, problems)
    problems.errors += broken_references(rules, source)
    vocabulary = Vocabulary(rules)
    apparatus = Apparatus(vocabulary, problems)
    for row in rows("units.csv", columns.UNITS, "agency", "unit", "kind"):
        apparatus.add(row)
    if (folder / "stations.csv").exists():
        for row in rows("stations.csv", columns.STATIONS, "agency", "station"):
            apparatus.add(row)
    roster = rows("people.csv", columns.PEOPLE, "name", "agency", "roles")
    plan = rules.model_copy(
        update={
            "stations": tuple(apparatus.stations.values()),
            "units": tuple(apparatus.units),
            "people": tuple(read_people(roster, apparatus.agencies, vocabulary, problems)),
        }
    )
    problems.warnings += unknown_agencies(plan, source)
    # With a whole file missing, every agency would seem to lack something.
    if review and not unread:
        problems.warnings += gaps(plan, source, apparatus.station_rows)
    known = {word: agency for word, agency in plan.agency_words.items() if agency in plan.agencies}
    return Inspection(
        plan.model_copy(update={"agency_words": known}),
        tuple(problems.errors),
        tuple(problems.warnings),
        source,
    )
