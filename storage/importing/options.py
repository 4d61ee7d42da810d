"""Defines an import's options, and the report that it fills in."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from storage.plans.problems import Problem


@dataclass(frozen=True)
class ImportOptions:
    preset: str
    fallback_name: str
    """What to call the county if neither `county` nor the files say."""
    stations: Path | None = None
    units: Path | None = None
    people: Path | None = None
    county: str = ""
    timezone: str = ""
    agency: str = ""
    """The owner of everything in a file that names no agency."""
    sheet: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    """The heading of a column by its meaning. An empty heading says that there is none."""
    kinds: Mapping[str, str] = field(default_factory=dict)
    """The kind that a call-sign prefix, a type or a heading stands for."""


@dataclass
class Report:
    understood: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    changed: list[Problem] = field(default_factory=list)
    """Rows that were used, but not just as they stand."""
    unused: list[Problem] = field(default_factory=list)

    def assume(self, assumption: str) -> None:
        if assumption not in self.assumed:
            self.assumed.append(assumption)
