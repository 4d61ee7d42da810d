"""What stays in live state of an incident's record."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from domain.model.values import Frozen, Text

Complaint = Literal["grievance", "committee review"]


class Folder(Frozen):
    """A summary of an incident, kept after it closes, that says who may read its record."""

    number: int
    name: str
    exercise: bool
    commanders: tuple[str, ...]
    agencies: tuple[str, ...]
    """The host, and every agency that was asked or sent anything."""
    people: tuple[str, ...]
    activated_at: datetime
    closed_at: datetime | None


class Period(Frozen):
    number: int
    begins: datetime
    ends: datetime | None = None


@dataclass
class Grievance:
    number: int
    incident: int
    kind: Complaint
    by: str
    text: Text
    filed_at: datetime


@dataclass
class Record:
    """What commands about the record need at hand. The rest is read from the journal."""

    folders: dict[int, Folder] = field(default_factory=dict)
    """Of closed incidents."""
    periods: dict[int, Period] = field(default_factory=dict)
    """The latest, for each open incident that is past its first."""
    grievances: dict[int, Grievance] = field(default_factory=dict)
    """Those that await an outcome."""
    last_grievance: int = 0
