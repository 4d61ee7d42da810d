"""Pairs each grievance or request for committee review with its outcome."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from domain.events.base import Entry
from domain.events.record import GrievanceDecided, GrievanceFiled


@dataclass
class Case:
    """A grievance or a request for committee review."""

    filed: GrievanceFiled
    filed_at: datetime
    decided: GrievanceDecided | None = None
    decided_at: datetime | None = None


def cases(entries: Iterable[Entry]) -> list[Case]:
    found: dict[int, Case] = {}
    for entry in entries:
        if isinstance(entry.event, GrievanceFiled):
            found[entry.event.number] = Case(entry.event, entry.at)
        elif isinstance(entry.event, GrievanceDecided):
            found[entry.event.number].decided, found[entry.event.number].decided_at = entry.event, entry.at
    return list(found.values())
