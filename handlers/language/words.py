"""Splits a line into normalised words, each with its offsets."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property, lru_cache

_WORD = re.compile(
    r"""
      "[^"]*"                               # quoted text is one word, and is never interpreted
    | \[(?:file:\ [^\]]*|photo|video)\]     # nor is an attachment, whatever its name
    | https?://\S+
    | \d{4}-\d\d-\d\d(?!\d)
    | (?:\+?1[-. ])?(?:\(\d{3}\)\ ?|\d{3}[-. ])?\d{3}[-.]\d{4}(?!\d)  # no piece of a phone number is a time
    | \(?\d{3}\)?\ \d{3}\ \d{4}(?!\d)
    | \d{1,2}:\d\d(?!\d)
    | \d{1,2}(?:,\d{3})+(?!\d)
    | \d+(?:st|nd|rd|th)\b
    | (?<![\w.-])[-.]\d+(?:\.\d+)?          # "-2" and ".5" must not be read as 2 and 5
    | \d+(?:\.\d+)?
    | [^\W\d_]+(?:'[^\W\d_]+)*
    | (?<=\d)-(?=\d) | (?<=\s)-(?=\s) | \.(?=\s+\S)
    | [,;&+/?#:@\n]
    | [^\w\s.!()\[\]'"*_`~<>-]              # a symbol or emoji: not understood, so it is shown
    """,
    re.VERBOSE | re.IGNORECASE,
)
# One character for one, so that offsets still fit the line as typed.
_PUNCTUATION = str.maketrans("‘’ʼ“”„–—−‑×，？\u00a0\ufe0f", "'''\"\"\"----x,?  ")
ATTACHMENT = "📎"
_SAME = {"&": "and", ";": ",", "\n": ",", ".": ",", "@": "at", "w": "with"}
_NUMBERS = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen "
    "sixteen seventeen eighteen nineteen twenty"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
TENS = {word: value * 10 for value, word in enumerate(_TENS.split(), 2)}
NUMBER_WORDS = {word: value for value, word in enumerate(_NUMBERS.split())} | TENS


@dataclass(frozen=True)
class Word:
    plain: str
    """Lower case, with no accents or apostrophes."""
    start: int
    end: int

    @cached_property
    def bare(self) -> str:
        """With no leading zeros: T01 is T1."""
        return (self.plain.lstrip("0") or "0") if self.plain.isdigit() else self.plain

    @cached_property
    def digits(self) -> int | None:
        figures = self.plain.replace(",", "")
        return int(figures) if figures.isascii() and figures.isdigit() and len(figures) <= 12 else None

    @property
    def number(self) -> int | None:
        return NUMBER_WORDS.get(self.plain, self.digits)


def split(line: str) -> list[Word]:
    return list(_split(line))


@lru_cache(maxsize=256)
def _split(line: str) -> list[Word]:
    """Each reader of a line scans it afresh."""
    line = line.translate(_PUNCTUATION)
    # "*3 tenders" is how a text is corrected.
    starred = line.count("*") == 1 and (line.strip().endswith("*") or re.match(r"\s*\*\w", line))
    words = [Word("correction", 0, 0)] if starred else []
    for match in _WORD.finditer(line):
        plain = _SAME.get(plain := _fold(match.group()), plain)
        if plain.startswith("["):
            plain = ATTACHMENT
        if plain == "-" and line[match.start() - 1].isspace():
            plain = ","
        if plain == "/" and words and words[-1].plain == "with":
            continue
        if plain == "o" and words and line[words[-1].start : match.end()].lower() == "w/o":
            words[-1] = Word("without", words[-1].start, match.end())
        elif plain:
            words.append(Word(plain, match.start(), match.end()))
    return words


def plain_words(phrase: str) -> tuple[str, ...]:
    return tuple(word.plain for word in split(phrase))


def _fold(text: str) -> str:
    if text.isascii():
        return text.lower().replace("'", "")
    letters = unicodedata.normalize("NFKD", text.casefold().replace("'", ""))
    return "".join(letter for letter in letters if unicodedata.category(letter) not in ("Mn", "Cf"))
