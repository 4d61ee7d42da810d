"""Splits a loosely worded line into clauses, and has each subject restate its own in their plain forms."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from handlers.dialogue.context import Context
from handlers.language.clauses import Clause, Line, is_hedged, is_stopped
from handlers.language.patterns import Pattern, Tagged

MOST_TRIES = 6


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
    not_yet: str = "Nothing is done yet."
    """Leads the question, if it has to be asked."""

    def __post_init__(self) -> None:
        self.ways = [[*way] for way in dict.fromkeys(map(tuple, self.ways))]


_Restate = Callable[[Context, list[Clause]], Iterable[Restated]]


@dataclass(frozen=True)
class Grammar:
    restate: _Restate
    patterns: dict[str, Pattern]
    applies: Callable[[Context], bool]
    rank: int
    """Of two clauses that account for the same words, that of the lower rank is taken."""


GRAMMARS: list[Grammar] = []


def restates(
    *, rank: int, applies: Callable[[Context], bool] = lambda _: True, **patterns: str
) -> Callable[[_Restate], _Restate]:
    """The function is given the clauses of a line that match its patterns, if `applies` to the sender.

    Of its patterns that match the same words, the first is taken.
    """

    def enter(restate: _Restate) -> _Restate:
        if any(each.rank == rank for each in GRAMMARS):
            raise TypeError(f"two grammars have rank {rank}")
        compiled = {name: Pattern(source) for name, source in patterns.items()}
        GRAMMARS.append(Grammar(restate, compiled, applies, rank))
        GRAMMARS.sort(key=lambda each: each.rank)
        return restate

    return enter


def restate(context: Context, line: Line) -> list[Restated]:
    """In the order of the line. Words that one grammar passes over are tried with the others."""
    grammars = [grammar for grammar in GRAMMARS if grammar.applies(context)]
    for _ in range(MOST_TRIES):
        found, passed_over = _cover(line, grammars), len(line.passed_over)
        line.used = {index for _, clause in found for index in clause.span}
        line.harmless, line.doubted, restated = set(), False, list[Restated]()
        for clause in (clause for _, clause in found if is_stopped(clause)):
            clause.keep_as_text()
        for grammar in grammars:
            if theirs := [
                clause for owner, clause in found if owner is grammar and clause.start in line.used
            ]:
                restated += grammar.restate(context, theirs)
        if len(line.passed_over) == passed_over:
            break
    line.doubted |= any(is_hedged(clause) for _, clause in found if not line.used.isdisjoint(clause.span))
    return sorted((each for each in restated if each.ways and all(each.ways)), key=lambda each: each.at)


def _cover(line: Line, grammars: Sequence[Grammar]) -> list[tuple[Grammar, Clause]]:
    """The clauses that account for the most words that matter, and of those the fewest."""
    tagged, size = Tagged((part.tags for part in line.parts), skipping="SMALL"), len(line.parts)
    weights = [0 if part.has("SMALL", ",", "WORD") else 100 for part in line.parts]
    best: list[tuple[int, list[tuple[Grammar, Clause]]]] = [(0, [])] * (size + 1)
    for start in reversed(range(size)):
        best[start] = best[start + 1]
        for grammar in grammars:
            for name, pattern in grammar.patterns.items():
                for end in () if (name, start) in line.passed_over else pattern.ends(tagged, start):
                    score = best[end][0] + max(sum(weights[start:end]) - 10 - grammar.rank, 1)
                    if score > best[start][0]:
                        best[start] = score, [(grammar, Clause(name, line, start, end)), *best[end][1]]
    return best[0][1]
