"""Describes what is wrong with a file, where, and how to put it right."""

from collections.abc import Iterable
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Problem:
    file: str
    row: int | None
    """As a spreadsheet or an editor numbers it."""
    cause: str
    fix: str

    def __str__(self) -> str:
        counted = "line" if self.file.endswith(".toml") else "row"
        place = f"{self.file} {counted} {self.row}" if self.row else self.file
        return printable(f"{place}: {self.cause} {self.fix}".strip())


class PlanError(Exception):
    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


@dataclass
class ProblemList:
    """Collects problems, so that one run reports them all."""

    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)


class BadValue(Exception):
    """A cell that cannot be read. Whoever catches it knows the file and row."""

    def __init__(self, cause: str, fix: str) -> None:
        super().__init__(cause, fix)
        self.cause = cause
        self.fix = fix


def printable(line: str) -> str:
    """A cell's text must not move the terminal's cursor or start a line of its own."""
    return "".join(letter if letter.isprintable() else " " for letter in line)


def quoted(text: object) -> str:
    shown = str(text)
    return f'"{shown}"' if len(shown) <= 80 else f'"{shown[:77]}..."'


def closest(typed: str, known: Iterable[str], likeness: int = 75) -> str | None:
    from rapidfuzz import fuzz, process

    found = process.extractOne(
        typed[:80], list(known), scorer=fuzz.ratio, processor=str.casefold, score_cutoff=likeness
    )
    return found[0] if found else None


def choose_from(typed: str, known: Iterable[str]) -> str:
    """The fix for a word that is not one of those known."""
    names = list(known)
    if near := closest(typed, names):
        return f"Did you mean {quoted(near)}?"
    return f"Use one of: {', '.join(names[:30])}{', ...' if len(names) > 30 else '.'}"
