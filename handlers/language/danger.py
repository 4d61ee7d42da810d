"""Hears danger to a responder in a line, however it is worded or spelt, and says how sure that is.

It errs towards "possible", which costs command one look. Harm to the public is the ordinary work.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from handlers.language import danger_words as known
from handlers.language.danger_words import Harm, Kind, Subject, spellings
from handlers.language.lexicon import Lexicon
from handlers.language.phrases import Phrases
from handlers.language.words import Word, split

Marker = Literal[
    "lost touch",
    "withdraw",
    "leaving",
    "every crew",
    "sign",
    "denial",
    "supposing",
    "not now",
    "real",
    "over",
    "doubt",
    "other",
]
Meaning = Harm | Subject | Marker

_MAYDAY = re.compile(r"\b(?:m+[aei]*y* ?-?d+[ae]+y+s?|may ?da[ty]?|mai ?dai|madya|mayady|mayd[ay]|mady)+\b")
_SPELT_OUT = re.compile(r"\bm\W+a\W+y\W+d\W+a\W+y\b")
_STRETCHED = re.compile(r"([a-z])\1{2,}")
_TO_ALL = re.compile(r"every|\ball\b|crews|evac|abandon")
_APPARATUS: tuple[Meaning, ...] = ("apparatus", "maybe apparatus")
_SHORTEST_SLIP = 6
_NEAR = 4
"""Words. A denial or a vague word reaches no further."""


@dataclass(frozen=True)
class Heard:
    kind: Kind
    certain: bool
    of_a_responder: bool = True
    """False if the line does not say whom it happened to."""


class _Part(NamedTuple):
    meaning: Meaning
    text: str


def _table() -> Phrases[Meaning]:
    markers: dict[Meaning, str] = {
        "other": known.HARMLESS,
        "real": known.FOR_REAL,
        "lost touch": known.LOST_TOUCH,
        "withdraw": known.WITHDRAWALS,
        "leaving": known.LEAVING,
        "every crew": known.EVERY_CREW,
        "denial": known.DENIALS,
        "supposing": known.SUPPOSING,
        "not now": known.NOT_NOW,
        "over": known.OVER,
        "doubt": known.DOUBTS,
    }
    lists: list[tuple[Meaning, str]] = [*markers.items(), *known.HARMS.items(), *known.SUBJECTS.items()]
    lists.append(("sign", known.SIGNS))
    return Phrases((phrase, meaning) for meaning, phrases in lists for phrase in spellings(phrases))


def _words_in(*lists: str) -> frozenset[str]:
    return frozenset(word for each in lists for phrase in spellings(each) for word in phrase.split())


_MEANINGS = _table()
_LINKS, _AS_ORDERED = _words_in(known.LINKS), _words_in(known.AS_ORDERED)
_RESPELT = sorted(
    word
    for word in _words_in(*known.HARMS.values(), known.WITHDRAWALS, "firefighter|firefighters|captain")
    if len(word) >= _SHORTEST_SLIP
)
_SPELT_RIGHT = _words_in(
    known.NO_SLIP, known.NOT_NOW, known.SIGNS, *known.SUBJECTS.values(), *known.HARMS.values()
)


@lru_cache(maxsize=4096)
def _respelt(word: str) -> str:
    if len(word) < _SHORTEST_SLIP - 1 or word in _SPELT_RIGHT:
        return word
    alike = [each for each in _RESPELT if each[0] == word[0] and len(word) <= len(each) + 1]
    found = process.extractOne(word, alike, scorer=OSA.distance, score_cutoff=1 if len(word) < 10 else 2)
    return found[0] if found else word


def _words(line: str) -> list[Word]:
    # Quotation marks hide nothing here, and every mark that ends a sentence ends a clause.
    plain = re.sub(r"!+|\.{2,}", ",", re.sub('["“”]', " ", line.casefold())).replace("?", " ? ,")
    plain = _SPELT_OUT.sub("mayday", _STRETCHED.sub(r"\1", plain))
    plain = _MAYDAY.sub(" mayday ", plain)
    return [Word(_respelt(word.plain), word.start, word.end) for word in split(plain)]


def _clauses(line: str, lexicon: Lexicon) -> list[list[_Part]]:
    words, at = _words(line), 0
    clauses: list[list[_Part]] = [[]]
    while at < len(words):
        unit = lexicon.units.match(words, at) or lexicon.short_units.match(words, at)
        found = None if unit else _MEANINGS.match(words, at)
        end = unit.end if unit else found.end if found else at + 1
        text = " ".join(word.plain for word in words[at:end])
        if text in (",", "but"):
            clauses.append([])
        else:
            clauses[-1].append(_Part("apparatus" if unit else found.meanings[0] if found else "other", text))
        at = end
    return [clause for clause in clauses if clause]


def hear(line: str, lexicon: Lexicon) -> list[Heard]:
    """The gravest harm that the line tells of, and any order to withdraw."""
    clauses = _clauses(line, lexicon)
    heard = [each for n in range(len(clauses)) for each in _Clause(clauses, n).heard()]
    heard.sort(key=lambda each: (not each.certain, each.kind != "mayday", each.kind == "other"))
    harms = [each for each in heard if each.kind != "withdrawal"][:1]
    if not heard and _shows_signs([part for clause in clauses for part in clause]):
        harms = [Heard("other", certain=False, of_a_responder=False)]
    return harms + [each for each in heard if each.kind == "withdrawal"][:1]


def _shows_signs(parts: list[_Part]) -> bool:
    """Nobody can list every way to be hurt, so a line with no known harm is judged by its weaker words."""
    meanings = [part.meaning for part in parts]
    ours = any(p.meaning in ("responder", "self") or p.text.partition(" ")[0] in ("my", "our") for p in parts)
    signs = [at for at, m in enumerate(meanings) if m in ("sign", "lost touch") or isinstance(m, Harm)]
    if "sign" not in meanings or "not now" in meanings or {"supposing", "denial"} & {*meanings[: signs[0]]}:
        return False
    if "public" in meanings[: signs[0] + 2] and "responder" not in meanings:
        return False
    return ours or len(signs) > 1


class _Clause:
    def __init__(self, clauses: list[list[_Part]], number: int) -> None:
        self.parts = clauses[number]
        # Who it happened to is often said just before or after: "Engine 21, one injured".
        self.before = [part for clause in clauses[max(number - 2, 0) : number] for part in clause]
        self.after = [part for clause in clauses[number + 1 : number + 2] for part in clause]
        self.meanings = [part.meaning for part in self.parts]

    def heard(self) -> Iterator[Heard]:
        for at, meaning in enumerate(self.meanings):
            if isinstance(meaning, Harm):
                found = self._call(at, meaning) if meaning.strength == "call" else self._harm(at, meaning)
            elif meaning == "lost touch":
                found = self._lost_touch(at)
            else:
                found = self._withdrawal(at) if meaning in ("withdraw", "leaving") else None
            if found:
                yield found

    def _next_to(self, at: int, step: int) -> Meaning | None:
        """What stands before or after a part, past words such as "is" and "the"."""
        places = range(at + step, max(-1, min(len(self.parts), at + step * (_NEAR + 1))), step)
        parts = (self.parts[place] for place in places)
        return next((p.meaning for p in parts if p.text not in _LINKS and not p.text.isdigit()), None)

    def _unreal(self, at: int) -> bool:
        """Denied, supposed, or of another day."""
        before = self._next_to(at, -1)
        who = ("responder", "structure", "apparatus")
        subject = next((i for i in (at - 1, at - 2) if i > 0 and self.meanings[i] in who), None)
        denied = before == "denial" or (subject is not None and self.meanings[subject - 1] == "denial")
        elsewhen = "not now" in self.meanings and "real" not in self.meanings
        return denied or elsewhen or "supposing" in self.meanings[:at]

    def _call(self, at: int, harm: Harm) -> Heard | None:
        if self.meanings.count(harm) > 1 and not {"not now", "supposing"} & {*self.meanings[: at + 3]}:
            return Heard(harm.kind, certain=True)
        ended = "over" in (self._next_to(at, -1), self._next_to(at, 1))
        if self._unreal(at):
            # "Mayday if anyone can hear" supposes nothing, and nor does "mayday at the training tower".
            return Heard(harm.kind, certain=False) if at == 0 and self._next_to(0, 1) != "not now" else None
        if ended and (at or self.meanings[-1] == "over"):
            return None
        return Heard(harm.kind, certain="doubt" not in self.meanings[:at] + self.meanings[-1:])

    def _harm(self, at: int, harm: Harm) -> Heard | None:
        if self._unreal(at):
            return None
        subject = self._subject(at, harm)
        kind, strength = harm
        if subject == "structure" and self.parts[at].text == "collapsed":
            kind, strength = "collapse", "grave"
        ours = subject in ("responder", "self") or (subject == "apparatus" and kind != "collapse")
        if kind == "collapse":
            return self._collapse(at, strength)
        if strength == "vague":
            concerned = (*_APPARATUS, "self") if kind == "crash" else ("responder", "self")
            has_an_object = [p.text for p in self.parts[at + 1 : at + 2]] in (["it"], ["the"], ["a"])
            return (
                Heard(kind, certain=False)
                if self._next_to(at, -1) in concerned and not has_an_object
                else None
            )
        if kind == "other" or (ours and strength == "slight"):
            return Heard(kind, certain=False)
        if ours:
            named = subject != "apparatus" or kind == "crash"
            return Heard(kind, certain=named and "doubt" not in self.meanings)
        unsaid = subject == "maybe apparatus" if kind == "crash" else subject is None
        if unsaid or (strength == "grave" and subject not in ("public", "thing")):
            return Heard(kind, certain=False, of_a_responder=False)
        return None

    def _collapse(self, at: int, strength: str) -> Heard | None:
        if strength == "vague" and self._next_to(at, -1) != "structure":
            return None
        onto = self._next_to(at, 1) if self.parts[at].text.endswith(" on") else None
        onto = self._next_to(at + 1, 1) if [p.text for p in self.parts[at + 1 : at + 2]] == ["on"] else onto
        if onto in ("responder", "self"):
            return Heard("collapse", certain="doubt" not in self.meanings)
        if onto in ("public", "thing") or (onto == "structure" and self._next_to(at, -1) == "thing"):
            return None
        return Heard("collapse", certain=False, of_a_responder=False)

    def _subject(self, at: int, harm: Harm) -> Meaning | None:
        """Whom or what the harm is said of. "We have one injured" does not say."""
        if (before := self._next_to(at, -1)) == "self" and not self._reports(at):
            return "self"
        if self.parts[at].text.split()[0] in ("im", "i", "we", "were"):
            return "self"
        if before in ("responder", "public", "structure", "thing"):
            return before
        # In "struck by a car" and "Engine 1 hit a car", the car is not who was harmed.
        by_it = self.parts[at].text.endswith(" by") or (before in _APPARATUS and harm.kind == "crash")
        if (after := self._next_to(at, 1)) in ("responder", "public") and not by_it:
            return after
        people: tuple[Meaning, ...] = ("responder", "public")
        wanted = (*people, *_APPARATUS) if harm.kind == "crash" else people
        outward = [*reversed(self.parts[:at]), *self.parts[at + 1 :], *reversed(self.before), *self.after]
        found = next((part.meaning for part in outward if part.meaning in wanted), None)
        return found or (before if before == "apparatus" else None)

    def _reports(self, at: int) -> bool:
        between = {part.text for part in self.parts[max(at - _NEAR, 0) : at]}
        return bool(between & {"have", "got", "weve", "ive"}) and any(
            text in ("a", "an", "one", "two") or text.isdigit() for text in between
        )

    def _lost_touch(self, at: int) -> Heard | None:
        if self._unreal(at):
            return None
        after, text = self._next_to(at, 1), self.parts[at].text
        if after == "responder" or (after == "apparatus" and text.endswith(("with", "from", "raise"))):
            sure = after == "responder" and text.split()[-1] in ("find", "locate", "with", "missing", "lost")
            return Heard("missing", certain=sure and "doubt" not in self.meanings)
        lost_one = text in ("lost", "missing") and after not in ("thing", "public", "structure")
        of_something = [part.text for part in self.parts[at + 1 : at + 2]] in (
            ["the"],
            ["a"],
            ["my"],
            ["our"],
        )
        if lost_one and self._next_to(at, -1) in ("responder", "self") and not of_something:
            return Heard("missing" if text == "missing" else "trapped", certain=False)
        return None

    def _withdrawal(self, at: int) -> Heard | None:
        text, after = self.parts[at].text, self._next_to(at, 1)
        of_something_else = after == "public" or (
            after == "thing" and text.startswith(("pull", "get", "back"))
        )
        if (
            self._unreal(at)
            or "doubt" in self.meanings
            or (of_something_else and not text.endswith(("from", "of")))
        ):
            return None
        if self.meanings[at] == "withdraw":
            others = [part for part in self.parts if part.meaning not in ("withdraw", "every crew")]
            if all({*part.text.split()} <= _AS_ORDERED for part in others):
                to_all = "every crew" in self.meanings[:at] or _TO_ALL.search(text) is not None
                return Heard("withdrawal", certain=to_all)
            before = self.parts[:at]
            leads = all(part.meaning != "other" or {*part.text.split()} <= _AS_ORDERED for part in before)
            if (leads or len(text.split()) > 2) and " " in text and "public" not in self.meanings[:at]:
                return Heard("withdrawal", certain=False)
        return (
            Heard("withdrawal", certain=False) if self._urgent() and "public" not in self.meanings else None
        )

    def _urgent(self) -> bool:
        parts = [*self.before, *self.parts, *self.after]
        return self.meanings.count("withdraw") > 1 or any(
            part.meaning == "every crew"
            or (isinstance(part.meaning, Harm) and part.meaning.strength != "vague")
            or part.text in ("now", "immediately")
            for part in parts
        )
