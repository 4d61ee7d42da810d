"""The words that a county's plan gives meaning to."""

from collections.abc import Iterator
from dataclasses import dataclass

from domain.model.plan import Meaning, Plan, Station
from domain.model.resources import OVERHEAD, Need, Resource
from handlers.language.local_words import LocalWords
from handlers.language.phrases import Phrases
from handlers.language.words import plain_words, split

Thing = Need | str
"""A kind of resource, or the name of a package."""

_SHORT_FAMILIES = {"strike team": ("st", "s/t", "striketeam"), "task force": ("tf", "t/f", "taskforce")}
_AGENCY_ENDINGS = ("volunteer fire department", "fire department", "fire rescue", "fire", "vfd", "fd")


@dataclass(frozen=True)
class Lexicon:
    plan: Plan
    things: Phrases[Thing]
    agencies: Phrases[str]
    suppliers: Phrases[str]
    """The agencies, and the sources such as the state."""
    units: Phrases[Resource]
    """By call sign exactly as the plan has it."""
    short_units: Phrases[Resource]
    """By any other way of writing the call sign."""
    stations: Phrases[Station]
    channels: Phrases[str]
    """The words that begin the name of a radio channel."""
    name_words: frozenset[str]
    """Those of the kinds' names and the call signs, which a slip may have been meant for."""
    local_words: LocalWords


_latest: list[Lexicon] = []
"""Two are kept, so that a new plan's can be built on another thread while the old one is in use."""


def lexicon_for(plan: Plan) -> Lexicon:
    for lexicon in tuple(_latest):
        if lexicon.plan is plan:
            return lexicon
    lexicon = build_lexicon(plan)
    _latest[:] = [lexicon, *_latest[:1]]
    return lexicon


def build_lexicon(plan: Plan) -> Lexicon:
    """Afresh, so that a plan that is only being checked does not push out the one in force."""
    things = Phrases(_things(plan), plurals=True, slips=True)
    suppliers = Phrases((*_agencies(plan), *_sources(plan)), slips=True)
    units = Phrases(((unit.name, unit.resource) for unit in plan.units), plurals=True)
    short_units = Phrases(_short_call_signs(plan, things), plurals=True, slips=True)
    people = Phrases((person.name, person.name) for person in plan.people)
    return Lexicon(
        plan=plan,
        things=things,
        agencies=Phrases(_agencies(plan), slips=True),
        suppliers=suppliers,
        units=units,
        short_units=short_units,
        stations=Phrases((s.name.casefold().removeprefix("station"), s) for s in plan.stations),
        name_words=_name_words(plan),
        channels=Phrases((word, word) for word in ("channel", *plan.activation.channel_words)),
        local_words=LocalWords(plan.local_words, (units, short_units), (suppliers, people)),
    )


def _name_words(plan: Plan) -> frozenset[str]:
    names = (*(f"{kind.label} {kind.label}s" for kind in plan.kinds.values()), *(u.name for u in plan.units))
    return frozenset(word for name in names for word in plain_words(name) if len(word) > 3 and word.isalpha())


def _things(plan: Plan) -> Iterator[tuple[str, Thing]]:
    meanings: dict[str, tuple[Meaning, ...]] = {}
    for name, kind in plan.kinds.items():
        meanings |= dict.fromkeys(filter(None, (name.replace("_", " "), kind.label, kind.plural)), (name,))
    for code, title in plan.positions.items():
        meanings |= dict.fromkeys((code.casefold(), title.casefold()), (code,))
    meanings |= {name: (name,) for name in plan.packages}
    meanings |= {word.casefold(): m if isinstance(m, tuple) else (m,) for word, m in plan.words.items()}

    for phrase, options in meanings.items():
        spellings = [phrase]
        for family, shorts in _SHORT_FAMILIES.items():
            spellings += [phrase.replace(family, short) for short in shorts if family in phrase]
        yield from ((spelling, _thing(plan, option)) for spelling in spellings for option in options)


def _thing(plan: Plan, meaning: Meaning) -> Thing:
    if not isinstance(meaning, str):
        return Need(kind=meaning.kind, types=meaning.types)
    if meaning in plan.packages:
        return meaning
    return Need(kind=OVERHEAD, position=meaning) if meaning in plan.positions else Need(kind=meaning)


def _agencies(plan: Plan) -> Iterator[tuple[str, str]]:
    taken = {plain_words(agency) for agency in plan.agencies}
    for agency in plan.agencies:
        yield agency, agency
        name = " ".join(plain_words(agency))
        short = next((name.removesuffix(f" {e}") for e in _AGENCY_ENDINGS if name.endswith(f" {e}")), name)
        for spelling in (short, f"{short}s", f"{short} fd", f"{short} vfd", f"{short} fire department"):
            if plain_words(spelling) not in taken:
                yield spelling, agency
    yield from plan.agency_words.items()


def _sources(plan: Plan) -> Iterator[tuple[str, str]]:
    # One that is asked by itself needs no name, and may share its kind's.
    for name, source in plan.suppliers.items():
        yield from ((word, name) for word in (name, *source.words) if not source.automatic)


def _short_call_signs(plan: Plan, things: Phrases[Thing]) -> Iterator[tuple[str, Resource]]:
    def kinds_of(word: str) -> set[str]:
        match = things.match(split(word), 0)
        return {thing.kind for thing in match.meanings if isinstance(thing, Need)} if match else set()

    for unit in plan.units:
        if not (words := plain_words(unit.name)):
            continue
        first, rest = words[0], " ".join(words[1:])
        # T1 may be written Tender 1 or Truck 1, but only the one that it is.
        spelt = {first, *(word for word in plan.call_signs.get(first, ()) if unit.kind in kinds_of(word))}
        shorts = {short for short, longs in plan.call_signs.items() if spelt & {*longs}}
        yield from ((f"{prefix} {rest}", unit.resource) for prefix in sorted(spelt | shorts) if rest)
