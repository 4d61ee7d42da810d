"""Units that are named by their kind, as in "the tender" and "my brush trucks"."""

from dataclasses import dataclass

from domain.model.plan import Plan
from domain.model.resources import Need, Resource
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner

_LEADS = any_of("the|my|our|all|all the|all my|both|both the|any")


@dataclass(frozen=True)
class Sort:
    needs: tuple[Need, ...]
    count: int | None
    """None is all of them."""

    def fits(self, plan: Plan, unit: Resource) -> bool:
        return any(plan.suits(unit, need) for need in self.needs)


def read_sort(scan: Scanner) -> Sort | None:
    start = scan.at
    scan.take(_LEADS)
    count = 1 if scan.eat("a", "an") else scan.number()
    found = scan.thing()
    needs = tuple(m for m in found.meanings if isinstance(m, Need) and not m.position) if found else ()
    if found is None or not needs:
        scan.at = start
        return None
    scan.at = found.end
    return Sort(needs, count if count is not None or found.plural else 1)
