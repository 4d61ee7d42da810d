"""Words what an import understood, assumed and could not use."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from storage.importing.county import Imported
from storage.plans.problems import Problem, printable
from storage.plans.review import headcount


def summary(imported: Imported) -> Iterator[str]:
    plan, report = imported.plan, imported.report
    kinds = Counter(unit.kind for unit in plan.units)
    sections = {
        "Read": report.understood,
        "Agencies": list(_agencies(imported.renamed)),
        "Units": [", ".join(f"{count} {kind}" for kind, count in kinds.most_common())] if kinds else [],
        "Assumed": report.assumed,
        "Used with a change": list(_grouped(report.changed)),
        "Not used": list(_grouped(report.unused)),
    }
    for title, lines in sections.items():
        if lines:
            yield f"{title}:"
            yield from (f"  {printable(line)}" for line in lines)
            yield ""
    yield headcount(plan)


def _agencies(renamed: Mapping[str, str]) -> Iterator[str]:
    """One line for each, however many ways the files spell it."""
    spellings = defaultdict(list)
    for legal, said in renamed.items():
        spellings[said].append(legal)
    return (f"{said}, for {'; '.join(legal)}" for said, legal in spellings.items())


def _grouped(problems: Sequence[Problem]) -> Iterator[str]:
    """One line for all the rows that have the same thing wrong."""
    rows = defaultdict(list)
    for problem in sorted(problems, key=lambda problem: (problem.file, problem.row or 0)):
        rows[problem.file, problem.cause, problem.fix].append(str(problem.row))
    for (file, cause, fix), numbers in rows.items():
        which = f"row{'s' * (len({*numbers}) > 1)} {', '.join(dict.fromkeys(numbers))}"
        yield f"{file} {which}: {cause} {fix}".strip()
