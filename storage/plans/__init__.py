"""Reads a county's plan folder, however it was saved, and checks it in one pass."""

from storage.plans.loader import EXAMPLE, Inspection, inspect_plan, load_plan
from storage.plans.problems import PlanError, Problem
from storage.plans.review import headcount
from storage.plans.rules import preset_names
from storage.plans.text import read_text

__all__ = [
    "EXAMPLE",
    "Inspection",
    "PlanError",
    "Problem",
    "headcount",
    "inspect_plan",
    "load_plan",
    "preset_names",
    "read_text",
]
