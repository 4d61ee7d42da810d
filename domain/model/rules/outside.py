"""What a plan can say about orders from outside the county."""

from datetime import time
from typing import Literal

from pydantic import NonNegativeInt

from domain.model.geography import Point
from domain.model.resources import Part
from domain.model.values import Frozen, Span


class Area(Frozen):
    adjoining: bool = False
    words: tuple[str, ...] = ()
    position: Point | None = None
    travel_hours: Span = 0


class Outside(Frozen):
    region: str = ""
    """The centre that is told of what goes to an adjoining area, and gets the fill reports."""
    free_strike_teams: NonNegativeInt | None = None
    """How many may be in an adjoining area without approval. Left out, nothing needs approval."""
    free_teams_per: Literal["area", "county"] = "area"
    """With "county", teams in every adjoining area count against that number."""
    others_get: str = ""
    """The package that single resources are formed into for an area that does not adjoin."""
    adds: dict[str, tuple[Part, ...]] = {}
    """By family, what goes along with a package."""
    reimbursed_endings: tuple[str, ...] = ()
    reimbursed_letters: tuple[str, ...] = ()
    check_travel_hours: Span = 0
    rolling_minutes: Span = 0
    """For initial attack, from the Accept."""
    assemble_minutes: Span = 0
    """For immediate need, from the Accept."""
    assembly_points: dict[str, str] = {}
    travel_channel: str = ""
    rotate_positions: bool = False
    """Every position that two or more people hold has a list of its own."""
    long_absence_days: Span = 30


class Deployments(Frozen):
    crew_days: Span = 0
    leader_days: Span = 0
    self_sufficient_hours: Span = 0
    relief_days: Span = 0
    leaders: tuple[str, ...] = ()
    """The positions that report daily and owe evaluations and a summary."""
    report_from: time = time(10)
    report_by: time = time(12)
    evaluation_hours: Span = 48
    summary_days: Span = 10
