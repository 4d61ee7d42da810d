"""Loads a plan, with the checks that need the readers' words and so cannot be made in `storage`."""

from dataclasses import replace
from pathlib import Path

from domain.model.plan import Plan
from storage import plans
from storage.plans import Inspection, PlanError
from storage.plans.problems import quoted
from storage.plans.rules import preset_rules


def load_plan(folder: Path) -> Plan:
    """Raises PlanError, which lists every error."""
    inspection = inspect_plan(folder, review=False)
    if inspection.errors:
        raise PlanError(*inspection.errors)
    return inspection.plan


def inspect_plan(folder: Path, *, review: bool = True) -> Inspection:
    found = plans.inspect_plan(folder, review=review)
    plan = found.plan
    usual = preset_rules(plan.preset).local_words
    if not (own := [key for key, meaning in plan.local_words.items() if usual.get(key) != meaning]):
        return found
    # It loads every reader, which a plan with no local words of its own need not wait for.
    from handlers.local_word_check import faults

    errors, warnings = [*found.errors], [*found.warnings]
    for fault in faults(plan, own):
        cause = f"The local word {quoted(fault.key)} {fault.cause}"
        problem = found.source.problem(("local_words", fault.key), cause, fault.fix)
        (errors if fault.is_error else warnings).append(problem)
    return replace(found, errors=tuple(errors), warnings=tuple(warnings))
