"""Finds the longest known phrase at a place in a line."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Generic, TypeVar

from rapidfuzz.distance import OSA

from handlers.language.words import Word, split

T = TypeVar("T")

# Shorter words have too many real neighbours: tower and power, water and later.
SLIP_FROM_LENGTH = 6
_MOST_REMEMBERED = 500
_BAR_OUTSIDE_BRACKETS = re.compile(r"\|(?![^(]*\))")


@dataclass
class _Node(Generic[T]):
    after: dict[str, "_Node[T]"] = field(default_factory=dict)
    meanings: list[T] = field(default_factory=list)
    loose_steps: dict[str, "tuple[_Node[T], bool] | None"] = field(default_factory=dict)
    by_outline: dict[tuple[str, int], list[str]] = field(default_factory=dict)
    """The words in `after` by first letter and length, of which a slip keeps one and nearly the other."""


@dataclass(frozen=True)
class Match(Generic[T]):
    meanings: tuple[T, ...]
    end: int
    plural: bool


class Phrases(Generic[T]):
    def __init__(
        self, entries: Iterable[tuple[str, T]], *, plurals: bool = False, slips: bool = False
    ) -> None:
        self.listed: list[str] = []
        """Each phrase as it was given, in order."""
        self._root: _Node[T] = _Node()
        self._plurals, self._slips, self._loose = plurals, slips, plurals or slips
        for phrase, meaning in entries:
            self.add(phrase, meaning)

    def __or__(self: "Phrases[str]", other: "Phrases[str] | str") -> "Phrases[str]":
        """Joins lists that `any_of` made. A table's meanings are not kept."""
        return Phrases((phrase, phrase) for phrase in (*self.listed, *listed(other)))

    def add(self, phrase: str, meaning: T) -> None:
        self.listed.append(phrase)
        node = self._root
        for word in (each.bare for each in split(phrase)):
            if word not in node.after:
                node.after[word] = _Node()
                node.loose_steps.clear()
                node.by_outline.setdefault((word[:1], len(word)), []).append(word)
            node = node.after[word]
        if node is not self._root and meaning not in node.meanings:
            node.meanings.append(meaning)

    def may_begin_among(self, words: set[str]) -> bool:
        """False only if no phrase can be in a line of those words, which spares a search of it."""
        return self._loose or not self._root.after.keys().isdisjoint(words)

    def match(self, words: Sequence[Word], start: int) -> Match[T] | None:
        # Most lookups fail at once, and a line has some hundreds of them.
        if start >= len(words) or not (self._loose or words[start].bare in self._root.after):
            return None
        node, best, plural, index = self._root, None, False, start
        while index < len(words):
            word, index = words[index].bare, index + 1
            if following := node.after.get(word):
                node = following
            elif self._loose and (step := self._loose_step(node, word)):
                node, plural = step[0], plural or step[1]
            else:
                break
            if node.meanings:
                best = Match(tuple(node.meanings), index, plural)
        return best

    def _loose_step(self, node: _Node[T], word: str) -> tuple[_Node[T], bool] | None:
        """Several readers try each word, and in a large county a search for slips is slow."""
        if word not in node.loose_steps:
            if len(node.loose_steps) >= _MOST_REMEMBERED:
                node.loose_steps.clear()
            node.loose_steps[word] = self._step(node, word)
        return node.loose_steps[word]

    def _step(self, node: _Node[T], word: str) -> tuple[_Node[T], bool] | None:
        """By a plural or a slip."""
        forms = [(word, False)]
        if self._plurals and len(word) > 2 and word.endswith("s"):
            forms += [(word[:-1], True), (word.removesuffix("es"), True), (word[:-3] + "y", True)]
        for form, plural in forms:
            if form in node.after:
                return node.after[form], plural
        if self._slips and len(word) >= SLIP_FROM_LENGTH - 1:
            for form, plural in reversed(forms[:2]):
                alike = (node.by_outline.get((form[:1], len(form) + more), ()) for more in (-1, 0, 1))
                near = [known for words in alike for known in words if _is_slip(form, known)]
                if len(near) == 1:
                    return node.after[near[0]], plural
        return None


def listed(phrases: Phrases[str] | str) -> list[str]:
    """Bars separate phrases, and brackets give choices within one: "go (back|) home" is two."""
    if not isinstance(phrases, str):
        return phrases.listed
    return [
        " ".join("".join(choice).split())
        for phrase in _BAR_OUTSIDE_BRACKETS.split(phrases)
        for choice in product(*(piece.split("|") for piece in re.split(r"[()]", phrase)))
    ]


def any_of(phrases: str) -> Phrases[str]:
    return Phrases((phrase, phrase) for phrase in listed(phrases))


def table(meanings: Mapping[T, Phrases[str] | str], *, slips: bool = False) -> Phrases[T]:
    entries = ((phrase, meaning) for meaning, phrases in meanings.items() for phrase in listed(phrases))
    return Phrases(entries, slips=slips)


def _is_slip(typed: str, known: str) -> bool:
    swapped = len(known) == SLIP_FROM_LENGTH - 1 and sorted(typed) == sorted(known)
    if (len(known) < SLIP_FROM_LENGTH and not swapped) or typed[:1] != known[0] or not known.isalpha():
        return False
    return OSA.distance(typed, known, score_cutoff=1) == 1
