"""Agencies, units, stations and people, as they are named in a line."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from rapidfuzz import process

from domain.model.plan import Person, Plan, Station
from domain.model.resources import Need, Resource
from domain.model.values import Refused
from handlers.language.phrases import Phrases, any_of
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import MINUTES, ROAD
from handlers.language.words import TENS

STATION = any_of("station|stations|sta|stn")
_RANKS = any_of("chief|captain|capt|lieutenant|lt")
_PLACES = ROAD | "ln|avenue|ave|creek|county|co|fd|vfd"
_MOST_FIGURES = 4
_COUNTED = MINUTES | "more|type|aboard|on board|personnel|people|ff|man|person|missing|short|hour"
_NO_NAME = ("jr", "sr", "ii", "iii", "the", "of", "and", "to", "as", "on", "me", "de", "la", "van", "von")


@dataclass(frozen=True)
class UnitName:
    """A call sign as typed, which may fit units of several agencies."""

    fits: tuple[Resource, ...]
    start: int
    end: int

    def settle(self, scan: Scanner, *preferences: Callable[[Resource], bool]) -> Resource:
        """The one unit meant: the first preference that any fits narrows the field, and the rest is asked."""
        fits = next((some for test in preferences if (some := tuple(filter(test, self.fits)))), self.fits)
        if len(fits) > 1:
            typed = scan.text(self.start, self.end)
            raise scan.which(f"Which {typed}?", self.start, self.end, (unit.label for unit in fits))
        return fits[0]


def read_supplier(scan: Scanner) -> str | None:
    """An agency, or a source such as the state."""
    return read_agency(scan, scan.lexicon.suppliers)


def read_agency(scan: Scanner, among: Phrases[str] | None = None) -> str | None:
    start, among = scan.at, among or scan.lexicon.agencies
    found = scan.match(among) or (scan.eat("the") and scan.match(among))
    if not found:
        scan.at = start
        return None
    if len(found.meanings) > 1:
        raise scan.which("Which agency?", start, scan.at, found.meanings)
    return found.meanings[0]


def read_unit(scan: Scanner, visitors: Iterable[Resource] = ()) -> UnitName | None:
    """[AGENCY] CALL SIGN [from AGENCY]. `visitors` are resources that the plan does not list."""
    start = scan.at
    extra = Phrases((name, r) for r in visitors for name in (r.label, f"{r.agency} {r.name}", r.name))
    visitor = scan.sees(extra)
    for with_agency in (True, False):
        scan.at = start
        agency = read_agency(scan) if with_agency else None
        if with_agency and agency is None:
            continue
        fits = _call_sign(scan, agency)
        if visitor and visitor.end >= scan.at:
            fits = (*(fits if visitor.end == scan.at else ()), *visitor.meanings)
            scan.at = visitor.end
        if not fits:
            continue
        before_owner = scan.at
        owner = read_agency(scan) if agency is None and scan.eat("from") else None
        if owned := tuple(unit for unit in fits if unit.agency == owner):
            return UnitName(owned, start, scan.at)
        scan.at = before_owner
        if owner is None:
            return UnitName(fits, start, scan.at)
    scan.at = start
    return None


def read_units(scan: Scanner, visitors: Sequence[Resource] = (), *, numbers: bool = False) -> list[UnitName]:
    """A list of units. One with no agency takes the agency of the one before, if it can.

    With `numbers`, for where no count could follow, "Engine 21 and 31" is two engines.
    """
    units: list[UnitName] = []
    while True:
        before = scan.at
        while units and scan.eat(",", "and", "+"):
            pass
        unit = read_unit(scan, visitors)
        if unit is None and numbers and units and scan.at > before:
            unit = _by_number(scan, units[-1])
        if unit is None:
            scan.at = before
            return units
        units.append(same_agency_as(unit, units[-1].fits) if units else unit)


def _by_number(scan: Scanner, earlier: UnitName) -> UnitName | None:
    if scan.word().digits is None:
        return None
    typed = f"{earlier.fits[0].name.rstrip('0123456789 ')} {scan.word().plain}"
    sibling = Scanner(typed, scan.lexicon)
    found = read_unit(sibling)
    if found is None or not sibling.done:
        raise no_such_unit(scan.plan, typed, None)
    scan.at += 1
    return UnitName(found.fits, scan.at - 1, scan.at)


def same_agency_as(unit: UnitName, earlier: Sequence[Resource]) -> UnitName:
    same = tuple(u for u in unit.fits if len(earlier) == 1 and u.agency == earlier[0].agency)
    return UnitName(same, unit.start, unit.end) if same else unit


def read_station(scan: Scanner, agency: str | None = None) -> Station | None:
    start = scan.at
    scan.take(STATION)
    found = scan.match(scan.lexicon.stations)
    stations = [s for s in found.meanings if agency in (None, s.agency)] if found else []
    if not stations:
        scan.at = start
        return None
    if len(stations) > 1:
        readings = (f"{s.agency} station {s.name}" for s in stations)
        raise scan.which(f"Whose station {stations[0].name}?", start, scan.at, readings)
    return stations[0]


def read_person(scan: Scanner, people: Iterable[Person], *, in_part: bool = True) -> Person | None:
    """By their whole name, or by a part of it. A part that could be someone or something else is asked."""
    start = scan.at
    scan.eat("at")  # how "@name" is read
    by_name = {person.name: person for person in people}
    wholes, parts = _names(tuple(by_name))
    whole = scan.sees(wholes)
    titled = scan.sees(_RANKS) is not None and scan.sees(parts, 1) is not None
    titled_whole = scan.sees(wholes, 1) if scan.sees(_RANKS) else None
    part = scan.sees(parts, titled) if in_part else None
    if found := titled_whole or (whole if whole and not (part and part.end > whole.end) else None):
        scan.at = found.end
        return by_name[found.meanings[0]]
    if part is None or _begins_something_else(scan, part.end):
        scan.at = start
        return None
    if len(part.meanings) > 1 or scan.sees(scan.lexicon.agencies):
        raise scan.which(f"Who is “{scan.text(scan.at, part.end)}”?", start, part.end, part.meanings)
    scan.at = part.end
    return by_name[part.meanings[0]]


def _begins_something_else(scan: Scanner, end: int) -> bool:
    """As "Travis" does in "Travis Brush 9", and "Mill" in "Mill Road"."""
    ahead, lexicon = end - scan.at, scan.lexicon
    thing = scan.thing(ahead)
    apparatus = thing is not None and not any(isinstance(m, Need) and m.position for m in thing.meanings)
    agency = scan.sees(lexicon.agencies)
    return bool(
        apparatus
        or (agency and agency.end > end)
        or scan.sees(lexicon.units)
        or scan.sees(lexicon.units, ahead)
        or scan.sees(lexicon.short_units, ahead)
        or scan.sees(_PLACES, ahead)
    )


@lru_cache(maxsize=32)
def _names(names: tuple[str, ...]) -> tuple[Phrases[str], Phrases[str]]:
    return Phrases((name, name) for name in names), Phrases((p, name) for name in names for p in _parts(name))


def _parts(name: str) -> list[str]:
    words = [word for word in _name_words(name) if len(word) > 1]
    if len(name.split()) < 2 or not words:
        return []
    first, last = words[0], words[-1]
    return [*words, f"{first} {last}", f"{last} {first}", f"{first[0]} {last}", " ".join(words[-2:])]


def _name_words(name: str) -> list[str]:
    words = (word.strip(".,").casefold() for word in name.split())
    return [word for word in words if word[:1].isalpha() and word not in _NO_NAME]


def alike(typed: str, people: Iterable[Person]) -> list[Person]:
    """Those whose name holds all of that one, or is all within it."""
    words = {*_name_words(typed)}
    named = ((person, {*_name_words(person.name)}) for person in people)
    return [person for person, theirs in named if words and theirs and (words <= theirs or theirs <= words)]


def no_such_unit(plan: Plan, typed: str, agency: str | None) -> Refused:
    if agency:
        owned = ", ".join(unit.name for unit in plan.units if unit.agency == agency)
        return Refused(
            f"{agency} has no unit “{typed}”.", f"Its units: {owned or 'none in the plan'}.", quoting=typed
        )
    return Refused(
        f"The plan has no unit “{typed}”.",
        nearest(typed, [unit.resource.label for unit in plan.units]) or "Give the agency and call sign.",
        quoting=typed,
    )


def nearest(typed: str, known: Sequence[str]) -> str:
    found = process.extract(typed[:80], known, processor=str.casefold, limit=3, score_cutoff=60)
    return f"Nearest: {', '.join(name for name, _, _ in found)}." if found else ""


def _call_sign(scan: Scanner, agency: str | None) -> tuple[Resource, ...]:
    start, longest = scan.at, _spoken_call_sign(scan, agency)
    for phrases in (scan.lexicon.units, scan.lexicon.short_units):
        found = phrases.match(scan.words, start)
        fits = tuple(u for u in found.meanings if agency in (None, u.agency)) if found else ()
        if found and fits and found.end > longest[1]:
            longest = fits, found.end
    scan.at = longest[1]
    return longest[0]


def _spoken_call_sign(scan: Scanner, agency: str | None) -> tuple[tuple[Resource, ...], int]:
    """As in "engine twenty one" and "Engine 2 1", unless the last number counts what follows it."""
    start = scan.at
    first = next((n for n in (1, 2) if scan.word(n).number is not None), 0)
    best: tuple[tuple[Resource, ...], int] = (), start
    figures, at = "", first
    while first and at < first + _MOST_FIGURES:
        word = scan.word(at)
        number = 0 if figures and word.plain in ("oh", "o") else word.number
        if number is None:
            break
        tens = scan.word(at - 1).plain in TENS and 0 < number < 10
        figures, at = figures[: -tens or None] + str(number), at + 1
        counts = scan.sees(_COUNTED, at) or (scan.thing(at) and scan.word(at + 1).number is None)
        if (at > first + 1 or word.digits is None) and not counts:
            typed = [*scan.words[start : start + first], replace(word, plain=figures)]
            found = (phrases.match(typed, 0) for phrases in (scan.lexicon.units, scan.lexicon.short_units))
            whole = next((each.meanings for each in found if each and each.end == len(typed)), ())
            if fits := tuple(unit for unit in whole if agency in (None, unit.agency)):
                best = fits, start + at
    return best
