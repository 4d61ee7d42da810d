"""Tells the words that some reader knows from those that none does."""

import sys
from collections.abc import Sequence
from functools import cache
from typing import Any

from handlers import features
from handlers.language.lexicon import Lexicon
from handlers.language.phrases import Phrases
from handlers.language.scanner import Scanner
from handlers.language.words import Word, plain_words

_IN_NO_LIST = "eta|type|level|by|about|my|our|it|its|that|this|be|was|so|but|or|you|they"
"""Grammars take these one at a time."""


@cache
def word_lists() -> tuple[Phrases[Any], ...]:
    """Every list that a reader or a grammar keeps. They are looked for, so that none is forgotten."""
    features.load()
    modules = [
        module
        for name, module in sys.modules.copy().items()
        # Danger is listened for in everyday words, such as "blue", which no command has.
        if name.startswith("handlers.") and not name.startswith("handlers.language.danger")
    ]
    lists = (each for module in modules for each in vars(module).values() if isinstance(each, Phrases))
    return tuple(dict.fromkeys(lists))


class KnownWords:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon, plan = lexicon, lexicon.plan
        self.names: Sequence[Phrases[Any]] = (
            lexicon.things,
            lexicon.suppliers,
            lexicon.units,
            lexicon.short_units,
            lexicon.channels,
        )
        phrases = [phrase for each in (*word_lists(), *self.names) for phrase in each.listed]
        phrases += [*_IN_NO_LIST.split("|"), *(person.name for person in plan.people), *plan.law.danger]
        self._words = {word for phrase in phrases for word in plain_words(phrase)}

    def knows(self, word: Word) -> bool:
        """Figures and marks count as known."""
        plain = word.plain
        return (
            not plain.isalpha()
            or word.number is not None
            or bool({plain, plain.removesuffix("s")} & self._words)
        )

    def unknown_in(self, line: str) -> list[tuple[str, ...]]:
        """Each run of unknown words, and each ten-code that the plan does not have."""
        words = Scanner(line, self._lexicon).words
        codes = self._lexicon.local_words.unknown_codes(words)
        runs: list[list[str]] = [[]]
        for word in words:
            if self.knows(word):
                runs.append([])
            else:
                runs[-1].append(word.plain)
        return [*((str(found.code),) for found in codes), *(tuple(run) for run in runs if run)]
