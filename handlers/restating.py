"""Reads a loosely worded line as plain forms, and says whether it is sure of them."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice, product

from domain.model.values import Refused
from handlers.dialogue.clauses import Line, Restated, restate
from handlers.dialogue.context import Context
from handlers.dialogue.incident_names import open_names
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import VERBS
from handlers.language import slips
from handlers.language.parts import find_parts
from handlers.language.scanner import Scanner
from handlers.language.words import Word
from handlers.subjects.units.readers.lookup import visitors

MOST_WORDS = 80
MOST_WAYS = 6
ReadsPlainly = Callable[[Context, str], bool]


@dataclass(frozen=True)
class Restatement:
    clauses: list[Restated]
    remark: str
    doubted: bool
    unread: int
    """How many of the words that matter are only a remark, or lack their count."""
    in_a_remark: frozenset[int] = frozenset()
    """The index of each word that is."""

    @property
    def sure(self) -> bool:
        return not self.doubted and all(each.sure and len(each.ways) == 1 for each in self.clauses)

    @property
    def ways(self) -> list[list[str]]:
        """Each whole reading, the likeliest first."""
        ways = islice(product(*(each.ways for each in self.clauses)), MOST_WAYS)
        return [[*chain(*way)] for way in ways]

    def with_remark(self, way: list[str]) -> list[str]:
        """On the first form that takes one, or else as a note."""
        if not self.remark:
            return way
        quoted = '"' + self.remark.translate(str.maketrans('"“”„', "''''")) + '"'
        for each in self.clauses:
            for at, form in enumerate(way) if each.with_remark else ():
                if any(form == forms[-1] for forms in each.ways if forms):
                    return [*way[:at], form + each.with_remark.format(quoted), *way[at + 1 :]]
        return [*way, f"note {quoted}"]


def restatement_of(context: Context, scan: Scanner, reads_plainly: ReadsPlainly) -> Restatement | None:
    """A guess at a slip is taken only if more of the line is then understood."""
    if len(scan.words) > MOST_WORDS:
        return None
    typed = _line(context, scan)
    best = _restatement(context, typed, reads_plainly)
    for guess in slips.guesses(scan, typed.parts):
        line = _line(context, guess)
        other = _restatement(context, line, reads_plainly, changed={*guess.words} - {*scan.words})
        if other.clauses and _merit(other) > _merit(best):
            best = other
    return best if best.clauses else None


def _merit(restatement: Restatement) -> tuple[bool, int, bool]:
    return bool(restatement.clauses), -restatement.unread, restatement.sure


def _line(context: Context, scan: Scanner) -> Line:
    return Line(scan, find_parts(scan, visitors(context), open_names(context)))


def _restatement(
    context: Context, line: Line, reads_plainly: ReadsPlainly, changed: set[Word] | None = None
) -> Restatement:
    clauses = restate(Reading.of(context), line)
    if clauses:
        clauses = sorted([*clauses, *_other_commands(context, line, reads_plainly)], key=lambda each: each.at)
    remarks = [*line.remarks()]
    unread = [index for remark in remarks for index in remark if not line.parts[index].has("SMALL", ",")]
    doubted = line.doubted or any(_may_matter(line, index) for index in unread if index not in line.harmless)
    doubted = doubted or _names_another_incident(context, line)
    for index, part in enumerate(line.parts) if changed else ():
        if changed and not changed.isdisjoint(line.scan.words[part.start : part.end]):
            if index not in line.used and not part.has("SMALL"):
                return Restatement([], "", True, 0)
            # A guess that runs into other unknown words is only proposed.
            doubted = doubted or not {line.before(index), line.after(index + 1)}.isdisjoint(
                i for i in unread if line.parts[i].has("WORD") and not line.parts[i].has("SIZE_UP")
            )
    remark = "; ".join(line.text(each.start, each.stop).rstrip(".!") for each in remarks)
    words = (range(line.parts[i].start, line.parts[i].end) for i in unread if i not in line.harmless)
    uncounted = sum(part.has("BARE") and part.has("PLURAL") for part in line.parts)
    return Restatement(clauses, remark, doubted, len(unread) + uncounted, frozenset(chain(*words)))


def _names_another_incident(context: Context, line: Line) -> bool:
    """It may be the one that is meant, or only a place."""
    names = (
        open_names(context).match(line.scan.words, part.start) for part in line.parts if part.has("INCIDENT")
    )
    named = {number for found in names if found for number in found.meanings}
    return bool(named) and named != (
        {context.number} if context.number else {i.number for i in context.likely_incidents()}
    )


def _other_commands(context: Context, line: Line, reads_plainly: ReadsPlainly) -> Iterator[Restated]:
    """As the second half of "need 2 tenders, set staging the school", which is plain already."""
    for remark in [*line.remarks()]:
        for start in (index for index in remark if line.at(index - 1).has(",", "AND")):
            first, end = line.parts[start], min(line.sentence(start).stop, remark.stop)
            while end > start and line.at(end - 1).has("WE", "AND", "FILLER"):
                end -= 1
            begins = VERBS.match(line.scan.words, first.start) or first.has("UNIT", "DETAIL")
            if not begins or first.has("SMALL") or start in line.harmless | line.used or end - start < 2:
                continue
            trial, text = Reading.of(context), line.text(start, end)
            with suppress(Refused):
                if reads_plainly(trial, text) and trial.outcome == "done" and trial.only_commands:
                    line.used |= {*range(start, end)}
                    yield Restated(start, [[text]])


def _may_matter(line: Line, index: int) -> bool:
    """Whether a part of a remark may be a command, or a piece of one, that was not understood."""
    part, before, after = line.parts[index], line.before(index), line.after(index + 1)
    alone = all(i in line.used or line.at(i).has(",", "?") for i in (before, after))
    denied = any(
        line.parts[i].has("NOT", "PAST", "MAYBE") for i in line.sentence(index) if i not in line.used
    )
    if part.has("CANCEL", "CORRECT", "INSTEAD", "INSTEAD_OF", "EXCEPT", "LESS", "TOTAL") or part.has(
        "release", "released"
    ):
        return not (
            denied or (line.at(after).has("WORD") and part.has("cut", "drop", "kill", "strike", "change"))
        )
    if (part.has("NUM", "UNIT") and line.at(index - 1).has("BARE", "AGENCY" if part.has("UNIT") else "")) or (
        part.has("BARE") and line.at(index + 1).has("NUM") and line.at(index + 2).has("STATUS", ",")
    ):
        return not line.at(index + 1).has("SIZE_UP")  # a call sign that the plan lacks
    if part.has("DETAIL") and line.at(index - 1).has(",", "AND", "FILLER"):
        return not denied
    if part.has("COUNTED"):
        told = any(each.has("HAVE") for each in line.parts[before + 1 : index]) or part.has("SUBJECT")
        return not (told or denied)
    return alone and part.has(
        "NUM", "UNIT", "KIND", "CLOCK", "DAY", "SPAN", "ETA_GIVEN", "CREW", "NOT", "REQUEST"
    )
