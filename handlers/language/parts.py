"""A part of a line: a word or phrase, with what it could mean."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from domain.model.resources import Need, Resource
from domain.units.commands.reports import Status
from handlers.language.lexicon import Thing


@dataclass(frozen=True)
class Part:
    """A word or phrase. Its tags are all that it could be, and include its own words joined by `_`."""

    tags: frozenset[str]
    start: int
    end: int
    words: str
    """As a plain form would give them."""
    number: int | None = None
    status: Status | None = None
    things: tuple[Thing, ...] = ()
    units: tuple[Resource, ...] = ()
    agency: str | None = None
    noun: str = ""
    """The words for a kind, without its count."""

    def has(self, *tags: str) -> bool:
        return not self.tags.isdisjoint(tags)

    def also(self, *tags: str, without: Iterable[str] = ()) -> "Part":
        return replace(self, tags=self.tags.difference(without).union(tags))

    def worded(self, words: str) -> "Part":
        return replace(self, words=words)

    @property
    def may_be_two(self) -> bool:
        """It is an idiom whose words may have been meant apart, as "will cover" may."""
        idiom = self.has("YES", "WANTED", "ENOUGH", "CORRECT", "ALL") and not self.has("STATUS")
        return idiom and self.end > self.start + 1

    @property
    def needs(self) -> list[Need]:
        return [thing for thing in self.things if isinstance(thing, Need)]


EDGE = Part(frozenset({",", "EDGE"}), 0, 0, "")
"""What lies before the first part and after the last."""


def merged(parts: Sequence[Part], *tags: str, words: str | None = None) -> Part:
    """One part in their place, with those tags alone."""
    return Part(
        frozenset(tags),
        parts[0].start,
        parts[-1].end,
        " ".join(each.words for each in parts) if words is None else words,
        next((each.number for each in parts if each.number is not None), None),
        next((each.status for each in parts if each.status), None),
        next((each.things for each in reversed(parts) if each.things), ()),
        next((each.units for each in parts if each.units), ()),
        next((each.agency for each in parts if each.agency), None),
    )
