"""A team that has gone outside the county."""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Literal

from domain.model.request import Reimbursement
from domain.model.values import Frozen, Text

SummaryPart = Literal["assignment", "went_well", "went_badly", "lessons", "recommendations"]


class Destination(Frozen):
    """Where an outside order sends its units."""

    order_number: str = ""
    area: str = ""
    adjoining: bool = False
    travel_hours: float = 0


class Confirmation(Frozen):
    reimbursement: Reimbursement
    contact: Text
    by: str
    at: datetime


@dataclass
class Deployment:
    """A leader's reports and paperwork, which are still owed after the incident closes."""

    number: int
    incident: int
    request: int
    name: str
    leader: str
    report_day: date
    """The next day for which no report has come."""
    leaderless: bool = False
    """`leader` has been released, and nobody has taken over yet."""
    relief_place: int | None = None
    """The place on the request that the leader's relief fills."""
    reminded: bool = False
    last_report_at: datetime | None = None
    missed: int = 0
    demob_at: datetime | None = None
    returned_at: datetime | None = None
    changed_at: datetime | None = None
    evaluations_in: bool = False
    summary: dict[SummaryPart, Text] = field(default_factory=dict)
    chased: list[str] = field(default_factory=list)
