"""Cuts a line into clauses, and each clause into the parts that the lists in `danger_words` know."""

from typing import Literal, NamedTuple

from handlers.language import danger_settings as qualifiers
from handlers.language import danger_words as known
from handlers.language.danger_settings import Setting
from handlers.language.danger_spelling import respelt_words
from handlers.language.danger_words import Harm, Subject, spellings, words_in
from handlers.language.lexicon import Lexicon
from handlers.language.phrases import Phrases
from handlers.language.words import Word

Marker = Literal[
    "lost touch",
    "withdraw",
    "leaving",
    "every crew",
    "purpose",
    "sign",
    "denial",
    "supposing",
    "hailing",
    "training",
    "another day",
    "attack",
    "staffing",
    "bare call",
    "real",
    "over",
    "doubt",
    "other",
]
Meaning = Harm | Subject | Marker

_NOT_KNOWN = ("not", "is", "are", "if", "sure", "hope", "whether", "confirm", "think", "except", "but", "?")
"""Beside "everyone ok", these leave it open."""
NEAR = 4
"""Words. A denial or a vague word reaches no further."""


class Part(NamedTuple):
    meaning: Meaning
    text: str


def _table() -> Phrases[Meaning]:
    markers: dict[Meaning, str] = {
        "other": known.HARMLESS,
        "real": qualifiers.FOR_REAL,
        "lost touch": known.LOST_TOUCH,
        "withdraw": known.WITHDRAWALS,
        "leaving": known.LEAVING,
        "every crew": known.EVERY_CREW,
        "purpose": known.PURPOSES,
        "denial": qualifiers.DENIALS,
        "supposing": qualifiers.SUPPOSING,
        "hailing": qualifiers.HAILING,
        "staffing": qualifiers.STAFFING,
        "training": qualifiers.TRAINING,
        "another day": qualifiers.ANOTHER_DAY,
        "bare call": known.BARE_CALLS,
        "over": qualifiers.OVER,
        "doubt": qualifiers.DOUBTS,
    }
    lists: list[tuple[Meaning, str]] = [*markers.items(), *known.HARMS.items(), *known.SUBJECTS.items()]
    lists += [("sign", known.SIGNS), ("attack", known.ATTACKS)]
    return Phrases((phrase, meaning) for meaning, phrases in lists for phrase in spellings(phrases))


_MEANINGS = _table()
_SETTINGS = Phrases(
    (phrase, setting) for setting, each in qualifiers.SETTINGS.items() for phrase in spellings(each)
)
LINKS = words_in(known.LINKS)


def _settings_at(words: list[Word], at: int) -> tuple[Setting, ...]:
    if not (match := _SETTINGS.match(words, at)):
        return ()
    around = {word.plain for word in (*words[max(at - 1, 0) : at], *words[match.end : match.end + 1])}
    is_asked = "unharmed" in match.meanings and not around.isdisjoint(_NOT_KNOWN)
    return () if is_asked else match.meanings


def clauses_of(line: str, lexicon: Lexicon) -> list["Clause"]:
    words, at = respelt_words(line), 0
    clauses: list[list[Part]] = [[]]
    settings: list[set[Setting]] = [set()]
    while at < len(words):
        unit = lexicon.units.match(words, at) or lexicon.short_units.match(words, at)
        found = None if unit else _MEANINGS.match(words, at)
        end = unit.end if unit else found.end if found else at + 1
        meaning = "apparatus" if unit else found.meanings[0] if found else "other"
        text = " ".join(word.plain for word in words[at:end])
        if text == "medic" and end < len(words) and words[end].digits is not None:
            meaning = "apparatus"  # one from outside the county
        if text in (",", "but") or meaning == "hailing":
            clauses.append([])
            settings.append(set())
        else:
            clauses[-1].append(Part(meaning, text))
            # Looked for apart from the parts, because one word may be in both: "hurt for", "no injuries".
            settings[-1] |= {setting for place in range(at, end) for setting in _settings_at(words, place)}
        at = end
    settings = [each for each, clause in zip(settings, clauses, strict=True) if clause]
    clauses = [clause for clause in clauses if clause]
    return [Clause(clauses, number, settings) for number in range(len(clauses))]


class Clause:
    def __init__(self, clauses: list[list[Part]], number: int, settings: list[set[Setting]]) -> None:
        self.parts, self.settings = clauses[number], settings[number]
        self.settings_near = {each for near in settings[max(number - 2, 0) : number + 2] for each in near}
        # Who it happened to is often said just before or after: "Engine 21, one injured".
        self.before = [part for clause in clauses[max(number - 2, 0) : number] for part in clause]
        self.after = [part for clause in clauses[number + 1 : number + 2] for part in clause]
        self.meanings = [part.meaning for part in self.parts]

    def text(self, at: int) -> str:
        """Past either end, nothing."""
        return self.parts[at].text if 0 <= at < len(self.parts) else ""

    def meaning(self, at: int | None) -> Meaning | None:
        return self.meanings[at] if at is not None and 0 <= at < len(self.parts) else None

    def beside(self, at: int, step: int) -> int | None:
        """The place of what stands before or after a part, past words such as "is" and "the"."""
        places = range(at + step, max(-1, min(len(self.parts), at + step * (NEAR + 1))), step)
        return next((place for place in places if not self.is_link(place)), None)

    def next_to(self, at: int, step: int) -> Meaning | None:
        return self.meaning(self.beside(at, step))

    def is_link(self, at: int) -> bool:
        return self.text(at) in LINKS or self.text(at).isdigit()

    def supposings_before(self, at: int) -> list[int]:
        """In "careful floor collapsed" nothing is supposed: it has happened."""
        places = [place for place in range(at) if self.meanings[place] == "supposing"]
        return [
            p for p in places if self.text(at) != "collapsed" or self.text(p) in ("if", "almost", "nearly")
        ]

    def is_about(self, marker: Marker) -> bool:
        """Not if it is said to be real, or if the word only names a place, as in "in the video store"."""
        places = (at for at, meaning in enumerate(self.meanings) if meaning == marker)
        return "real" not in self.meanings and not all(map(self._names_a_place, places))

    def _names_a_place(self, at: int) -> bool:
        is_inside = self.text(at - 2) in ("in", "inside") and self.text(at - 1) == "the"
        return is_inside and self.meaning(at + 1) in ("other", "structure")
