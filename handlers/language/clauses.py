"""A line as clauses and remarks, and the words around a clause that keep it from acting."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby

from handlers.language.parts import EDGE, Part
from handlers.language.scanner import Scanner

_STOPS = ("NOT", "PAST", "HEARSAY", "MAYBE", "IF", "WHEN", "did", "does", "how", "why")
_OPENS_A_QUESTION = ("is", "are", "has", "was", "do", "can", "should", "will", "would", "any")
_SAYS_NOTHING = ("SMALL", "WILL", "SO", "OOPS", "ONLY", "POLITE")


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
        """The nearest such part from there on."""
        size = len(self.parts)
        return next((i for i in range(index, size) if not self.parts[i].has("SMALL")), size)

    def sentence(self, index: int) -> range:
        """From one comma or the like to the next."""
        start = next(i for i in range(index - 1, -2, -1) if self.at(i).has(",", "?"))
        end = next(i for i in range(index, len(self.parts) + 1) if self.at(i).has(",", "?"))
        return range(start + 1, end)

    def text(self, start: int, end: int) -> str:
        return self.scan.text(self.parts[start].start, self.parts[end - 1].end) if start < end else ""

    def unread(self, *tags: str) -> list[int]:
        """The parts with any of those tags that are neither in a clause nor known to be harmless."""
        known = self.used | self.harmless
        return [index for index, part in enumerate(self.parts) if index not in known and part.has(*tags)]

    def remarks(self) -> Iterator[range]:
        """Each run of words that no clause accounts for, without the filler around it."""
        for unread, run in groupby(range(len(self.parts)), lambda index: index not in self.used):
            kept = [i for i in run if not self.parts[i].has("FILLER", "AND", ",", "?")]
            while kept and self.parts[kept[-1]].has("WE", "WILL") and kept[-1] + 1 < len(self.parts):
                kept.pop()
            if unread and any(not self.parts[index].has(*_SAYS_NOTHING) for index in kept):
                yield range(kept[0], kept[-1] + 1)


@dataclass(frozen=True)
class Clause:
    name: str
    """That of the pattern which it matched."""
    line: Line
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

    def is_led_by(self, *tags: str) -> bool:
        """Among the small words just before it."""
        return any(part.has(*tags) for part in self.line.parts[self.line.before(self.start) + 1 : self.start])

    @property
    def before(self) -> Part:
        return self.line.at(self.line.before(self.start))

    @property
    def after(self) -> Part:
        return self.line.at(self.line.after(self.end))

    @property
    def next_word(self) -> Part:
        """Unlike `after`, it may be a small word."""
        return next((part for part in self.line.parts[self.end :] if not part.has("FILLER")), EDGE)

    @property
    def opens(self) -> bool:
        """No remark runs into it."""
        return self.before.has(",", "OOPS", "SO") or self.line.before(self.start) in self.line.used

    @property
    def closes(self) -> bool:
        return self.after.has(",", "?", "OOPS") or self.line.after(self.end) in self.line.used

    @property
    def ends(self) -> bool:
        """Whatever follows it begins something new, as "we" does in "turn them back we got it"."""
        return self.closes or self.next_word.has(
            "WE", "THAT", "HAVE", "AND", "NOT", "SIZE_UP", "YES", "EXCUSE"
        )

    @property
    def is_of_the_past(self) -> bool:
        sentences = {*self.line.sentence(self.start), *self.line.sentence(self.end - 1)}
        return not sentences.isdisjoint(self.line.unread("AGO"))

    def keep_as_text(self) -> None:
        self.line.used -= {*self.span}
        self.line.harmless |= {*self.span}

    def pass_over(self) -> None:
        """It only looked like one of that pattern."""
        self.line.used -= {*self.span}
        self.line.passed_over |= {(self.name, index) for index in self.span}


def is_stopped(clause: Clause) -> bool:
    """It is negated, conditional, past, hearsay or a question, so it never acts."""
    line, index = clause.line, clause.line.before(clause.start)
    while index not in line.used and line.at(index).has("WILL", "ONLY", "ASK", "LET", "MARK", "COUNT"):
        index = line.before(index)
    governing = EDGE if index in line.used else line.at(index)
    if governing.has(*_STOPS) and not governing.has("NO"):
        return True
    # As in "he keeps telling me to cancel" and "it would be nice to have".
    infinitive = any(part.has("to") for part in line.parts[index + 1 : clause.start])
    return (
        infinitive and governing.has("WORD", "GIVE", "COMING") and not clause.parts[0].has("KIND")
    ) or _is_asked(clause)


def _is_asked(clause: Clause) -> bool:
    line, sentence = clause.line, clause.line.sentence(clause.start)
    if any(line.parts[index].has("POLITE") for index in sentence):
        return False
    lead = (line.parts[index] for index in range(sentence.start, clause.start))
    first = next((part for part in lead if part.has("SENDER", "yall") or not part.has("FILLER")), EDGE)
    # "Can do" and "have 3 aboard" leave out the "we".
    inverted = first.has(*_OPENS_A_QUESTION) and not clause.has("GIVE", "YES", "CREW")
    inverted = inverted and not (clause.before.has("WORD") and clause.is_led_by("WE"))
    return first.has("ASKING") or inverted or line.at(line.sentence(clause.end - 1).stop).has("?")


def is_hedged(clause: Clause) -> bool:
    """By a condition anywhere in the line, or by a doubt in its own sentence."""
    line = clause.line
    earlier = range(line.sentence(clause.start).start, clause.start)
    just_after = range(
        clause.end, min(line.sentence(clause.end - 1).stop, line.after(line.after(clause.end) + 1) + 1)
    )
    return bool(
        line.unread("IF")
        or any(index in earlier for index in line.unread("DONT", "MAYBE", "WHEN"))
        or any(index in just_after for index in line.unread("MAYBE", "WHEN", "AGO"))
        or any(index < clause.start and line.at(line.before(index)).has(",") for index in line.unread("WHEN"))
    )


def may_matter(line: Line, index: int) -> bool:
    """Whether a part of a remark may be a command, or a piece of one, that was not understood."""
    part, previous, following = line.parts[index], line.at(index - 1), line.at(index + 1)
    others = [line.parts[each] for each in line.sentence(index) if each not in line.used]
    if any(each.has("NOT", "PAST", "MAYBE") for each in others) and len(others) > 1:
        return False
    if part.has("SAID") and following.has("NUM"):
        return True
    if part.has(
        "CANCEL", "CORRECT", "INSTEAD", "INSTEAD_OF", "EXCEPT", "LESS", "TOTAL", "release", "released"
    ):
        # "Ditch", "cut" and "change" are mostly said of other things.
        return part.has("cancel", "disregard", "release", "released") or not line.at(
            line.after(index + 1)
        ).has("WORD")
    if part.has("COUNTED"):
        has_them = any(each.has("HAVE") for each in line.parts[line.before(index) + 1 : index])
        return not (has_them or part.has("SUBJECT"))
    if part.has("DETAIL"):
        return previous.has(",", "AND", "FILLER")
    # A call sign that the plan lacks.
    if (part.has("NUM") and previous.has("BARE") and not following.has("WORD")) or (
        part.has("UNIT") and previous.has("AGENCY")
    ):
        return True
    if part.has("UNIT") and following.has("to") and line.at(index + 2).has("SENDER"):
        return False  # as in "Engine 1 to dispatch"
    alone = not following.has("WORD") and all(
        each in line.used or line.at(each).has(",", "?")
        for each in (line.before(index), line.after(index + 1))
    )
    return alone and part.has(
        "NUM", "UNIT", "KIND", "CLOCK", "DAY", "SPAN", "ETA_GIVEN", "CREW", "NOT", "REQUEST"
    )
