"""Splits a loosely worded line into clauses, and has each subject restate its own in their plain forms.

What no clause accounts for is a remark, which is kept as text. The line is not sure if a remark could change
its meaning. A clause that is negated, conditional, past, hearsay or a question is only a remark.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from handlers.dialogue.context import Context
from handlers.language.parts import EDGE, Part
from handlers.language.patterns import Pattern, Tagged
from handlers.language.scanner import Scanner

MOST_TRIES = 6
_STOPS = ("NOT", "PAST", "HEARSAY", "MAYBE", "IF", "WHEN", "ASKING")
"""Just before a clause, any of these keeps it from acting."""
_OPENS_A_QUESTION = ("is", "are", "has", "have", "was", "do", "can", "should", "will", "would", "any")


@dataclass(frozen=True)
class Clause:
    name: str
    """That of the pattern which it matched."""
    line: "Line"
    start: int
    end: int

    @property
    def span(self) -> range:
        return range(self.start, self.end)

    @property
    def parts(self) -> list[Part]:
        return self.line.parts[self.start : self.end]

    def all(self, *tags: str) -> list[Part]:
        return [part for part in self.parts if part.has(*tags)]

    def has(self, *tags: str) -> bool:
        return any(part.has(*tags) for part in self.parts)

    @property
    def lead(self) -> list[Part]:
        """The small words just before it."""
        return self.line.parts[self.line.before(self.start) + 1 : self.start]

    def is_led_by(self, *tags: str) -> bool:
        return any(part.has(*tags) for part in self.lead)

    @property
    def before(self) -> Part:
        return self.line.at(self.line.before(self.start))

    @property
    def after(self) -> Part:
        return self.line.at(self.line.after(self.end))

    @property
    def opens(self) -> bool:
        """No remark runs into it."""
        return self.before.has(",") or self.line.before(self.start) in self.line.used

    @property
    def closes(self) -> bool:
        return self.after.has(",", "?") or self.line.after(self.end) in self.line.used


@dataclass
class Restated:
    """What one or more clauses say. Several `ways` are a question, with the likeliest first."""

    at: int
    ways: list[list[str]]
    sure: bool = True
    with_remark: str = ""
    """How its last form takes a remark, with {} for the words."""
    orders: bool = False
    safe_in_talk: bool = False
    """It acts even where the line may have been meant for a person."""


@dataclass(frozen=True)
class Grammar:
    restate: Callable[[Context, list[Clause]], Iterable[Restated]]
    patterns: dict[str, Pattern]
    applies: Callable[[Context], bool]
    rank: int
    """Of two clauses that account for the same words, that of the lower rank is taken."""


GRAMMARS: list[Grammar] = []
_Restate = Callable[[Context, list[Clause]], Iterable[Restated]]


def restates(
    *, rank: int, applies: Callable[[Context], bool] = lambda _: True, **patterns: str
) -> Callable[[_Restate], _Restate]:
    """The function is given the clauses of a line that match its patterns, if `applies` to the sender."""

    def enter(restate: _Restate) -> _Restate:
        if any(each.rank == rank for each in GRAMMARS):
            raise TypeError(f"two grammars have rank {rank}")
        compiled = {name: Pattern(source) for name, source in patterns.items()}
        GRAMMARS.append(Grammar(restate, compiled, applies, rank))
        GRAMMARS.sort(key=lambda each: each.rank)
        return restate

    return enter


@dataclass
class Line:
    scan: Scanner
    parts: list[Part]
    used: set[int] = field(default_factory=set)
    """The parts that a clause accounts for."""
    harmless: set[int] = field(default_factory=set)
    """Those that are known to be only a remark."""
    passed_over: set[tuple[str, int]] = field(default_factory=set)
    """Each pattern's name, with a part at which it may not begin."""
    doubted: bool = False

    def at(self, index: int) -> Part:
        return self.parts[index] if 0 <= index < len(self.parts) else EDGE

    def before(self, index: int) -> int:
        """The nearest earlier part that is no small word, or -1."""
        return next((i for i in range(index - 1, -1, -1) if not self.parts[i].has("SMALL")), -1)

    def after(self, index: int) -> int:
        rest = range(index, len(self.parts))
        return next((i for i in rest if not self.parts[i].has("SMALL")), len(self.parts))

    def sentence(self, index: int) -> range:
        start = next(i for i in range(index, -2, -1) if i < index and self.at(i).has(",", "?"))
        return range(
            start + 1, next(i for i in range(index, len(self.parts) + 1) if self.at(i).has(",", "?"))
        )

    def text(self, start: int, end: int) -> str:
        return self.scan.text(self.parts[start].start, self.parts[end - 1].end) if start < end else ""

    def unread(self, *tags: str) -> list[int]:
        return [i for i, part in enumerate(self.parts) if i not in self.used and part.has(*tags)]

    def keep_as_text(self, clause: Clause) -> None:
        self.used -= {*clause.span}
        self.harmless |= {*clause.span}

    def pass_over(self, clause: Clause) -> None:
        """It only looked like one of that pattern."""
        self.used -= {*clause.span}
        self.passed_over |= {(clause.name, index) for index in clause.span}

    def remarks(self) -> Iterator[range]:
        """Each run of words that nothing accounts for, without the filler around it."""
        for unread, run in groupby(range(len(self.parts)), lambda index: index not in self.used):
            kept = [i for i in run if not self.parts[i].has("FILLER", "AND", ",", "?")]
            if unread and any(not self.parts[i].has("SMALL", "WILL", "SO", "OOPS", "ONLY") for i in kept):
                yield range(kept[0], kept[-1] + 1)


def restate(context: Context, line: Line) -> list[Restated]:
    """In the order of the line. Words that one grammar passes over are tried with the others."""
    grammars = [grammar for grammar in GRAMMARS if grammar.applies(context)]
    for _ in range(MOST_TRIES):
        found, passed_over = _cover(line, grammars), len(line.passed_over)
        line.used = {index for _, clause in found for index in clause.span}
        line.harmless, line.doubted = set(), False
        for _, clause in found:
            if _is_stopped(clause):
                line.keep_as_text(clause)
        restated = [
            each
            for grammar in grammars
            if (
                theirs := [
                    clause for owner, clause in found if owner is grammar and clause.start in line.used
                ]
            )
            for each in grammar.restate(context, theirs)
        ]
        if len(line.passed_over) == passed_over:
            break
    acting = [clause for _, clause in found if clause.start in line.used]
    line.doubted = line.doubted or any(map(_is_hedged, acting))
    return sorted(restated, key=lambda each: each.at)


def _cover(line: Line, grammars: Sequence[Grammar]) -> list[tuple[Grammar, Clause]]:
    """The clauses that account for the most words that matter, and of those the fewest."""
    tagged, size = Tagged((part.tags for part in line.parts), skipping="SMALL"), len(line.parts)
    weights = [0 if part.has("SMALL", ",", "WORD") else 100 for part in line.parts]
    best: list[tuple[int, list[tuple[Grammar, Clause]]]] = [(0, [])] * (size + 1)
    for start in reversed(range(size)):
        best[start] = best[start + 1]
        if line.parts[start].has("SMALL") and not line.parts[start].has(
            "ASK", "SO", "MUTUAL_AID", "ALL", "GIVE"
        ):
            continue
        for grammar in grammars:
            for name, pattern in grammar.patterns.items():
                for end in () if (name, start) in line.passed_over else pattern.ends(tagged, start):
                    score = best[end][0] + max(sum(weights[start:end]), 50) - 10 - grammar.rank
                    if score > best[start][0]:
                        best[start] = score, [(grammar, Clause(name, line, start, end)), *best[end][1]]
    return best[0][1]


def _is_stopped(clause: Clause) -> bool:
    line = clause.line
    before, sentence = line.before(clause.start), line.sentence(clause.start)
    while before not in line.used and line.at(before).has("WILL", "ONLY", "ASK", "LET", "MARK"):
        before = line.before(before)
    if before not in line.used and line.at(before).has(*_STOPS) and not line.at(before).has("NO"):
        return True
    if any(line.parts[index].has("POLITE") for index in sentence):
        return False
    first = next(
        line.parts[index]
        for index in sentence
        if index >= clause.start or not line.parts[index].has("FILLER")
    )
    asks = first.has("ASKING", *_OPENS_A_QUESTION) and first.start < clause.parts[0].start
    asks = asks and (first.has("ASKING") or not clause.has("GIVE", "YES", "CREW"))
    return asks or line.at(line.sentence(clause.end - 1).stop).has("?")


def _is_hedged(clause: Clause) -> bool:
    """By a condition anywhere, or by a doubt in its own sentence."""
    line = clause.line
    start, stop = line.sentence(clause.start).start, line.sentence(clause.end - 1).stop
    soon_after = line.after(line.after(clause.end) + 1)
    return bool(
        line.unread("IF")
        or any(
            start <= i < clause.start for i in line.unread("DONT", "MAYBE", "WHEN") if i not in line.harmless
        )
        or any(
            clause.end <= i < stop and i <= soon_after
            for i in line.unread("MAYBE", "WHEN", "AGO")
            if i not in line.harmless
        )
        or any(line.at(line.before(i)).has(",") and i < clause.start for i in line.unread("WHEN"))
    )
