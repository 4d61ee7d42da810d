"""Puts plain words in place of a county's own: nicknames, turns of phrase and ten-codes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from handlers.language import ten_codes
from handlers.language.phrases import Phrases
from handlers.language.vocabulary import ROAD
from handlers.language.words import Word, plain_words, split

_COPY = 4
_PLACE = ROAD | "ln|avenue|ave|creek"


@dataclass(frozen=True)
class Found:
    start: int
    end: int
    meaning: tuple[str, ...]
    """Empty for a ten-code that the plan does not have."""
    code: ten_codes.TenCode | None = None


class LocalWords:
    def __init__(
        self, entries: Mapping[str, str], units: Sequence[Phrases[Any]], other_names: Sequence[Phrases[Any]]
    ) -> None:
        """The plan's names are never rewritten, even where they hold a local word."""
        self._units, self._names = units, (*units, *other_names)
        self._codes = {_COPY: plain_words("10-4")}
        phrases: dict[tuple[str, ...], tuple[str, tuple[str, ...]]] = {}
        # The county's entries come after the preset's, and so win however they are spelt.
        for key, meaning in entries.items():
            words = split(key)
            if (code := ten_codes.spelt_at(words, 0)) and code.end == len(words):
                self._codes[code.number] = plain_words(meaning)
            else:
                phrases[tuple(word.bare for word in words)] = key, plain_words(meaning)
        self._phrases = Phrases((key, meaning) for key, meaning in phrases.values() if meaning)

    def put_plainly(self, words: list[Word]) -> list[Word]:
        """Each plain word has the offsets of the whole phrase that was typed."""
        plain, at = [], 0
        for found in self._meant(words):
            start, end = words[found.start].start, words[found.end - 1].end
            plain += [*words[at : found.start], *(Word(each, start, end) for each in found.meaning)]
            at = found.end
        return plain + words[at:]

    def spell_out(self, line: str) -> str:
        """The line as it would be typed in plain words."""
        words = split(line)
        for found in reversed(self._meant(words)):
            start, end = words[found.start].start, words[found.end - 1].end
            line = f"{line[:start]} {' '.join(found.meaning)} {line[end:]}"
        return line

    def unknown_codes(self, words: list[Word]) -> list[Found]:
        return [found for found in self._find(words) if not found.meaning]

    def _meant(self, words: list[Word]) -> list[Found]:
        return [
            found
            for found in self._find(words)
            if found.meaning and found.meaning != tuple(word.plain for word in words[found.start : found.end])
        ]

    def _find(self, words: list[Word]) -> Iterator[Found]:
        bare = {word.bare for word in words}
        if not (self._phrases.may_begin_among(bare) or any(word.startswith(("10", "ten")) for word in bare)):
            return
        at, unit_ends = 0, -1
        while at < len(words):
            found = self._found_at(words, at, after_a_unit=at == unit_ends)
            name_ends = _longest(self._names, words, at)
            if found and found.end > name_ends:
                yield found
                at = unit_ends = found.end
            else:
                unit_ends = _longest(self._units, words, at) or -1
                at = max(name_ends, at + 1)

    def _found_at(self, words: list[Word], at: int, *, after_a_unit: bool) -> Found | None:
        if phrase := self._phrases.match(words, at):
            figures = words[at].digits is not None and ten_codes.is_a_quantity(words, at, phrase.end)
            if not (figures or _PLACE.match(words, phrase.end)):
                return Found(at, phrase.end, phrase.meanings[0])
        code = ten_codes.code_at(words, at, after_a_unit=after_a_unit)
        return Found(at, code.end, self._codes.get(code.number, ()), code) if code else None


def _longest(tables: Sequence[Phrases[Any]], words: list[Word], at: int) -> int:
    return max((found.end for table in tables if (found := table.match(words, at))), default=0)
