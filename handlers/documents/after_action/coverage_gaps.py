"""Finds how long each station was uncovered during an incident."""

from dataclasses import dataclass
from datetime import datetime

from domain.events.coverage import HolesChanged
from domain.model.coverage import Hole
from handlers.documents.folds.incident_record import IncidentRecord


@dataclass
class Gap:
    hole: Hole
    begins: datetime
    ends: datetime
    closed: bool = False


def coverage_gaps(record: IncidentRecord) -> list[Gap]:
    """The county's holes while the incident was open, whichever incident made them."""
    start, end = record.incident.activated_at, record.end
    gaps: list[Gap] = []
    standing: dict[Hole, Gap] = {}
    for entry in record.history.coverage:
        if isinstance(entry.event, HolesChanged) and entry.at <= end:
            for hole in standing.keys() - {*entry.event.holes}:
                gap = standing.pop(hole)
                gap.ends, gap.closed = entry.at, True
            for hole in entry.event.holes:
                if hole not in standing:
                    standing[hole] = Gap(hole, max(entry.at, start), end)
                    gaps.append(standing[hole])
    return [gap for gap in gaps if (gap.ends > gap.begins or not gap.closed) and not record.incident.exercise]
