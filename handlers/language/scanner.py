"""A cursor over the words of a line, which every grammar reads with."""

from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import TypeVar

from domain.commands import Command
from domain.model.values import Refused
from handlers.language.lexicon import Lexicon, Thing
from handlers.language.phrases import Match, Phrases, any_of
from handlers.language.vocabulary import COURTESY
from handlers.language.words import TENS, Word, split

T = TypeVar("T")

MOST_SKIPPED = 12
_NOT_A_THING = any_of(
    "brush fire|truck fire|engine fire|water tower|crew of|rescue me|truck stop|cell tower|radio tower"
)


class NotUnderstood(Refused):
    """It began like a command, and may only have been talk."""


class Unclear(Exception):
    """The line could mean several things. Each choice is a label, and its commands or plain lines."""

    def __init__(
        self,
        question: str,
        choices: Iterable[tuple[str, Sequence[Command | str]]],
        lines: Sequence[str] = (),
        *,
        names_itself: bool = False,
    ) -> None:
        super().__init__(question)
        self.question = question
        self.choices = list(choices)
        self.lines = tuple(lines)
        self.names_itself = names_itself
        """The question says what has not been done."""


class Scanner:
    def __init__(self, line: str, lexicon: Lexicon, words: Iterable[Word] | None = None) -> None:
        """`words` are read in place of the line's own. Each has the offsets of what it stands for."""
        self.line = line
        self.lexicon = lexicon
        self.plan = lexicon.plan
        self.words = lexicon.local_words.put_plainly(split(line)) if words is None else list(words)
        self.at = 0
        self.bare_words = {word.bare for word in self.words}

    def with_words(self, words: Iterable[Word]) -> "Scanner":
        """The same line from its start, read as those words. Several may share one span of it."""
        return Scanner(self.line, self.lexicon, words)

    @property
    def done(self) -> bool:
        return self.at >= len(self.words)

    def word(self, ahead: int = 0) -> Word:
        """Past either end, an empty word."""
        index = self.at + ahead
        return self.words[index] if 0 <= index < len(self.words) else Word("", len(self.line), len(self.line))

    def sees(self, phrases: Phrases[T], ahead: int = 0) -> Match[T] | None:
        return phrases.match(self.words, self.at + ahead)

    def thing(self, ahead: int = 0) -> Match[Thing] | None:
        """The kind of resource or the package that is named there."""
        return None if self.sees(_NOT_A_THING, ahead) else self.sees(self.lexicon.things, ahead)

    def match(self, phrases: Phrases[T]) -> Match[T] | None:
        if found := phrases.match(self.words, self.at):
            self.at = found.end
        return found

    def take(self, phrases: Phrases[T]) -> T | None:
        found = self.match(phrases)
        return found.meanings[0] if found else None

    def eat(self, *words: str) -> bool:
        found = self.word().plain in words
        self.at += found
        return found

    def skip(self, *tables: Phrases[str]) -> None:
        # Bounded, because grammars look ahead from every word, and a long run would be read again each time.
        for _ in range(MOST_SKIPPED):
            if not any(map(self.match, tables)):
                return

    def number(self) -> int | None:
        value = self.word().number
        self.at += value is not None
        units = self.word().number or 0
        if value and self.word(-1).plain in TENS and self.word().digits is None and 0 < units < 10:
            self.at += 1
            return value + units
        return value

    def finds(self, phrases: Phrases[T], start: int | None = None, end: int | None = None) -> bool:
        if not phrases.may_begin_among(self.bare_words):
            return False
        places = range(self.at if start is None else start, len(self.words) if end is None else end)
        return any(map(phrases.match, repeat(self.words), places))

    def text(self, start: int, end: int | None = None) -> str:
        """Those words exactly as typed, with whatever stood between and around them."""
        end = len(self.words) if end is None else min(end, len(self.words))
        if start >= end:
            return ""
        first = min(self._span(start)[1], end) if self._span(start)[0] < start else start
        last = max(self._span(end)[0], first)
        if (first, last) != (start, end):
            # Part of what a local word stands for was never typed, so it is given plainly.
            return _joined(self._plainly(start, first), self.text(first, last), self._plainly(last, end))
        left, right = self.words[start].start, self.words[end].start if end < len(self.words) else None
        while left > (self.words[start - 1].end if start else 0) and not self.line[left - 1].isspace():
            left -= 1
        text = self.line[left:right].strip().lstrip(":/=").strip(" ,;\n").rstrip("( ")
        quoted = end - start == 1 and self.words[start].plain.startswith('"')
        return self.line[self.words[start].start + 1 : self.words[start].end - 1] if quoted else text

    def rest(self) -> str:
        while self.eat(",", ":"):
            pass
        start, self.at = self.at, len(self.words)
        return self.text(start)

    def replacing(self, start: int, end: int, replacement: str) -> str:
        """The whole line, with those words put another way."""
        left = self.words[start].start if start < len(self.words) else len(self.line)
        right = self.words[end - 1].end if end > start else left
        before, after = self._plainly(self._span(start)[0], start), ""
        if self._span(end)[0] < end:
            right, after = self.words[end].end, self._plainly(end, self._span(end)[1])
        replacement = _joined(before, replacement, after)
        return f"{self.line[:left].rstrip()} {replacement} {self.line[right:].lstrip()}".strip()

    def _span(self, index: int) -> tuple[int, int]:
        """The start and end of the words that stand for the same typed phrase as that one."""
        start, end, words = index, index + 1, self.words
        while 0 < start < len(words) and words[start - 1].start == words[index].start:
            start -= 1
        while end < len(words) and words[end].start == words[index].start:
            end += 1
        return start, end

    def _plainly(self, start: int, end: int) -> str:
        return " ".join(word.plain for word in self.words[start:end])

    def which(self, question: str, start: int, end: int, readings: Iterable[str]) -> Unclear:
        return Unclear(question, ((text, [self.replacing(start, end, text)]) for text in readings))

    def finish(self, usage: str) -> None:
        self.skip(COURTESY)
        if not self.done:
            words = self.rest()
            raise NotUnderstood(
                f"I did not understand “{words}”, so nothing was done.", f"Try: {usage}", quoting=words
            )


def _joined(*parts: str) -> str:
    return " ".join(filter(None, parts))
