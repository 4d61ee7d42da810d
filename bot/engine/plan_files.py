"""Reads the plan's files for a reload. In a large county that takes too long for the engine's thread."""

from pathlib import Path
from typing import NoReturn

from bot.support.plans import load_plan
from domain.model.plan import Plan
from domain.model.values import Refused
from handlers.language.lexicon import lexicon_for
from storage.plans import PlanError

OLD_PLAN_STAYS = "The new plan cannot be used, so the old one stays in force."
MOST_PROBLEMS = 5


class PlanNotRead(Exception):
    """The input needs the plan's files. Nothing of it has been recorded."""


def not_read_yet() -> NoReturn:
    raise PlanNotRead


def read_or_refuse(folder: Path) -> Plan:
    try:
        return load_plan(folder)
    except PlanError as error:
        shown = [*map(str, error.problems[:MOST_PROBLEMS])]
        shown += ["For the rest, run: toneout check"] if len(error.problems) > MOST_PROBLEMS else []
        raise Refused(OLD_PLAN_STAYS, "\n".join(shown)) from None


def index_plan(plan: Plan, in_force: Plan) -> Plan:
    """Builds a changed plan's lexicon, so that the first line typed under it need not wait for that."""
    if plan != in_force:
        lexicon_for(plan)
    return plan
