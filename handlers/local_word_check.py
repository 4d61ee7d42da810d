"""Finds the local words in a plan that would do nothing, or would do harm."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from domain.model.plan import Plan
from handlers.dialogue.registry import MAIN_VERBS, VERBS
from handlers.known_words import KnownWords, word_lists
from handlers.language import danger, names, ten_codes
from handlers.language import vocabulary as v
from handlers.language.lexicon import Lexicon, build_lexicon
from handlers.language.local_words import LocalWords
from handlers.language.phrases import Phrases
from handlers.language.scanner import Scanner, Unclear
from handlers.language.words import Word, plain_words, split
from handlers.messages.wording import STATUS_WORDS
from handlers.subjects.units.grammar import STATUSES

_SMALL = v.ARTICLE | v.TO | v.IS | v.JOINT | v.WE | v.US | "of|in|for|with|from|by|it|that|my|our"
_ALIKE = (v.YES, v.NO, v.COPY, v.ORDER_VERBS, v.CANCEL_VERBS, v.RELEASE_VERBS)
"""Within each of these, one word may stand for another."""
_FIXED = v.NOT | v.NEVER | v.IF | v.ANSWER | v.UNTIL | v.EVERYONE | _SMALL | "eta|crew|par|type"
_ANOTHER = "Remove it, or choose a longer phrase."


@dataclass(frozen=True)
class Fault:
    key: str
    cause: str
    fix: str
    is_error: bool = True


def faults(plan: Plan, keys: Iterable[str]) -> Iterator[Fault]:
    """The first fault of each of those local words."""
    # Without them, since both sides of an entry are judged as plain words.
    lexicon = build_lexicon(plan.model_copy(update={"local_words": {}}))
    local, known = build_lexicon(plan).local_words, KnownWords(lexicon)
    for key in keys:
        if (meaning := plan.local_words[key]).strip():
            found = _in_key(key, meaning, lexicon) or _in_meaning(key, meaning, lexicon, local, known)
            yield from [found] if found else []


def _in_key(key: str, meaning: str, lexicon: Lexicon) -> Fault | None:
    words, meant, plan = split(key), split(meaning), lexicon.plan

    def shadows(what: str, fix: str = _ANOTHER) -> Fault:
        return Fault(key, f"would shadow {what}.", fix)

    if not any(word.plain.isalnum() or not word.plain.isascii() for word in words):
        return Fault(key, "has no word in it.", "Write the word or phrase as people type it.")
    if units := _whole(lexicon.units, words) or _whole(lexicon.short_units, words):
        return shadows(f"the call sign of {units[0].label}")
    if agencies := _whole(lexicon.suppliers, words):
        return shadows(f"the name of {agencies[0]}")
    if any(plain_words(person.name) == plain_words(key) for person in plan.people):
        return shadows("the name of someone in people.csv")
    if _whole(lexicon.things, words):
        return shadows("a kind of resource", "To change what it orders, put it under [words].")
    if len(words) == 1 and words[0].number is not None and not ten_codes.spelt_at(words, 0):
        return shadows("a number", 'Write a ten-code in full, as in "10-76".')
    if danger.hear(key, lexicon) and not danger.hear(meaning, lexicon):
        return shadows("words of danger")
    if plain_words(key) in map(plain_words, (*plan.law.codes, *plan.law.danger)):
        return shadows("a call for law enforcement")
    # Counties number their statuses differently, so "status 2" is theirs to change.
    if _differs(STATUSES, words, meant) and words[-1].digits is None:
        return shadows(f"the plain words for {_whole(STATUSES, words)[0].replace('_', ' ')}")
    alike = [bool(each.match(meant, 0)) for each in _ALIKE if _whole(each, words)]
    if _whole(_FIXED, words) or (not any(alike) and (alike or _differs(VERBS, words, meant))):
        return shadows("a plain command word")
    for phrase in (*STATUS_WORDS.values(), "in service", *MAIN_VERBS, *v.CANCEL_VERBS.listed):
        if f" {' '.join(plain_words(key))} " in f" {phrase} " and len(words) < len(phrase.split()):
            return shadows(f'part of "{phrase}"')
    return None


def _in_meaning(
    key: str, meaning: str, lexicon: Lexicon, local: LocalWords, known: KnownWords
) -> Fault | None:
    if danger.hear(meaning, lexicon):
        return None
    scan, means = Scanner(meaning, lexicon), f'means "{meaning}", '
    unknown = [word.plain for word in scan.words if not known.knows(word)]
    missing_unit = _names_a_missing_unit(scan, known)
    if not (missing_unit or _says_something(scan.words, known)):
        if _says_something(local.put_plainly(scan.words), known):
            return Fault(key, f"{means}which is itself a local word.", "Give the plain words for it.")
        fix = 'Give words that can be typed as they are, such as "enroute", "need" or a call sign.'
        return Fault(key, f"{means}which has no word that Toneout knows.", fix)
    if missing_unit:
        near = names.nearest(meaning, [unit.resource.label for unit in lexicon.plan.units])
        fix = f"{near} Give the agency and call sign as units.csv has them.".strip()
        return Fault(key, f"{means}but the plan has no such unit.", fix)
    if unknown:
        return Fault(key, f'{means}and Toneout does not know "{unknown[0]}".', "Check its spelling.", False)
    return None


def _says_something(words: list[Word], known: KnownWords) -> bool:
    """Whether some reader has a phrase in it that is more than small words and figures."""
    lists = (*known.names, *word_lists())
    phrases = (
        words[at : found.end]
        for at in range(len(words))
        for each in lists
        if (found := each.match(words, at))
    )
    telling = any(
        word.plain.isalpha() and not _whole(_SMALL, [word]) for phrase in phrases for word in phrase
    )
    call_sign = any(each.match(words, 0) for each in known.names)
    return telling or call_sign or bool(_whole(v.COPY, words)) or any(word.plain == "eta" for word in words)


def _names_a_missing_unit(scan: Scanner, known: KnownWords) -> bool:
    """As "Birch Engine 99", "Birch Zephyr" and "Brich Engine 11" do."""
    while not scan.done:
        start, after_unknown = scan.at, not known.knows(scan.word(-1))
        try:
            if names.read_unit(scan):
                if after_unknown:
                    return True
                continue
            agency = names.read_agency(scan)
        except Unclear:
            return True
        thing = scan.thing()
        numbered = scan.word(thing.end - scan.at if thing else 1).digits is not None
        if (agency and not known.knows(scan.word())) or (
            numbered and (thing or scan.word().plain in scan.plan.call_signs)
        ):
            return True
        scan.at = max(scan.at, start + 1)
    return False


def _whole(phrases: Phrases[Any], words: list[Word]) -> tuple[Any, ...]:
    """What the list makes of exactly those words."""
    found = phrases.match(words, 0)
    return found.meanings if found and found.end == len(words) else ()


def _differs(table: Phrases[Any], words: list[Word], meant: list[Word]) -> bool:
    """Whether the table has those words, and for something other than what they are to mean."""
    found = table.match(meant, 0)
    return bool(_whole(table, words)) and _whole(table, words) != (found.meanings if found else ())
