"""A line's parts, for a grammar that cuts pieces out of it and keeps the rest as typed."""

from handlers.language.parts import EDGE, Part
from handlers.language.patterns import Pattern, Tagged
from handlers.language.phrases import Phrases
from handlers.language.scanner import Scanner
from handlers.language.size_up import is_titled
from handlers.language.tagger import find_parts

STOPS = ("NOT", "MAYBE", "PAST", "HEARSAY", "ASKING", "CONDITION", "should", "could", "would")
"""Just before a verb, any of these keeps it from acting."""


def _ends_a_size_up(scan: Scanner, at: int) -> bool:
    """The "fire" of "dust fire engine 1 dispatched" is no part of a fire engine."""
    thing = scan.word(at).plain == "fire" and scan.thing(at + 1)
    return bool(thing and scan.word(thing.end).number is not None and not scan.thing(thing.end + 1))


class TaggedLine:
    """Its indexes are of parts. It adds the tag CONDITION, which "if you can" and "not sure if" lack."""

    def __init__(self, scan: Scanner) -> None:
        self.scan = scan.with_words(scan.words)
        fires = (at for at in range(1, len(scan.words)) if _ends_a_size_up(scan, at))
        self.parts = find_parts(scan.with_words(scan.words), (), Phrases(()), apart=next(fires, None))
        for index, part in enumerate(self.parts):
            wonders = self.at(index - 1).has("not_sure", "unsure", "unknown", "dont_know", "checking", "see")
            named = part.has("once", "when") and all(
                is_titled(self.scan, at) for at in (part.start, part.end)
            )
            if part.has("IF", "once", "when") and not (wonders or named or part.has("FILLER", "or")):
                self.parts[index] = part.also("CONDITION")
        self._tagged = Tagged(part.tags for part in self.parts)

    def __len__(self) -> int:
        return len(self.parts)

    def at(self, index: int) -> Part:
        return self.parts[index] if 0 <= index < len(self) else EDGE

    def word(self, index: int) -> int:
        """The index of its first word."""
        return self.parts[index].start if index < len(self) else len(self.scan.words)

    def text(self, start: int, end: int | None = None) -> str:
        return self.scan.text(self.word(start), None if end is None else self.word(end))

    def first(self, *tags: str, start: int = 0) -> int:
        """The next part with one of those tags, or the line's end."""
        return next((i for i in range(start, len(self)) if self.parts[i].has(*tags)), len(self))

    def has(self, *tags: str, start: int = 0, end: int | None = None) -> bool:
        return any(part.has(*tags) for part in self.parts[start:end])

    def sentence(self, index: int) -> range:
        start = next(i for i in range(index, -1, -1) if self.at(i - 1).has(","))
        return range(start, self.first(",", start=index))

    def end_of(self, pattern: Pattern, start: int) -> int:
        """Where the longest match from there ends, or 0."""
        return next(iter(pattern.ends(self._tagged, start)), 0)

    def start_of(self, pattern: Pattern, end: int, floor: int = 0) -> int:
        """Where the longest match that ends there begins, or `end`."""
        starts = range(max(floor, end - 12), end)
        return next((i for i in starts if end in pattern.ends(self._tagged, i)), end)
