"""Shortens agencies' legal names to those that people say, and keeps different agencies apart."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

from storage.plans.apparatus import MOST_NAME
from storage.plans.cells import clean, is_total, plain

_SPELT_OUT = tuple(
    (re.compile(rf"\b(?:{short})(?!\w)", re.IGNORECASE), long)
    for short, long in (
        (r"v\.? ?f\.? ?d\.?", "Volunteer Fire Department"),
        (r"v\.? ?f\.? ?c\.?", "Volunteer Fire Company"),
        (r"v\. ?f\b", "Volunteer Fire"),
        (r"f\.? ?p\.? ?d\.?", "Fire Protection District"),
        (r"f\.?d\.?", "Fire Department"),
        (r"vol\.?|voluntary", "Volunteer"),
        (r"dept\.?", "Department"),
        (r"dist\.?", "District"),
        (r"twp\.?", "Township"),
        (r"emergency services? district", "ESD"),
    )
)
_INCORPORATED = re.compile(r",? ?\b(?:inc|incorporated|llc)\b\.?,?|^the ", re.IGNORECASE)
_ENDING = re.compile(
    r"(?:[ ,][ ,-]*|-(?=fire))"
    r"(?:(?:volunteer|rural|community|(?:rescue(?: squad)?|ems) (?:and|&)|and|&"
    r"|(?:department|division|bureau) of) )*"
    r"(?:(?<!\bcal )fire(?:men['’]?s)?|(?<!county )(?<!of )emergency services)\b.*",
    re.IGNORECASE,
)
_FIRE_FIRST = re.compile(r"((?:volunteer )?fire (?:department|company|and rescue)) of (.+)", re.IGNORECASE)
_TOWN = re.compile(
    r"(?:charter )?(city|town|village|borough|township|county) of (?:the )?(.+)", re.IGNORECASE
)
_ORGANISATION = re.compile(
    r"\S (?:fire (?:department|protection|district|company|co|and|rescue|ems|authority|association)|esd)\b"
)
_STATION = r"(?:sub)?station|sta|headquarters|hq"
_AFTER_LEGAL_NAME = re.compile(
    rf" - |[ ,:(-]+(?=(?:north |south |east |west |central |main )?(?:{_STATION})\b|company \d)",
    re.IGNORECASE,
)
_AFTER_ANY_NAME = re.compile(rf"(?<!fire)[ ,:(-]+(?=(?:fire )?(?:{_STATION})\b)", re.IGNORECASE)


@dataclass(frozen=True)
class _Name:
    legal: str
    """With abbreviations spelt out and no "Inc."."""
    short: str
    town: str
    """Such as "City", where the name began "City of"."""
    ending: str


def is_agency_name(text: str) -> bool:
    return len(text) < 120 and bool(_ORGANISATION.search(plain(_parse(text).legal.replace("&", "and"))))


def split_station(name: str) -> tuple[str, str]:
    """The agency and the station in "Alder Fire Department Station 2". With no station, all is agency."""
    legal = (gap for gap in _AFTER_LEGAL_NAME.finditer(name) if is_agency_name(name[: gap.start()]))
    gap = next(legal, None) or _AFTER_ANY_NAME.search(name)
    return (name[: gap.start()], name[gap.end() :].removesuffix(")")) if gap else (name, "")


def short_names(files: Iterable[Sequence[str]]) -> dict[str, str]:
    """The plan's name for each spelling in each file."""
    agencies: dict[str, _Name] = {}
    meant: dict[str, str] = {}
    for spellings in files:
        new = {identity_of(s): _parse(s) for s in reversed(spellings)}
        # An agency that this file names exactly is not also what it means by a looser name.
        earlier = {identity: name for identity, name in agencies.items() if identity not in new}
        found = {}
        for identity, name in sorted(new.items(), key=lambda entry: _is_bare(entry[1])):
            alike = [
                i for i, other in (agencies if _is_bare(name) else earlier).items() if _alike(name, other)
            ]
            if identity not in agencies and _is_bare(name):
                alike = [i for i in alike if not _qualifier(agencies[i])] or alike
            if identity not in agencies and len(alike) == 1:
                found[identity] = alike[0]
                earlier.pop(alike[0], None)
            else:
                found[identity] = identity
                agencies.setdefault(identity, name)
        meant |= {spelling: found[identity_of(spelling)] for spelling in spellings}
    said = _plan_names(agencies)
    return {spelling: said[identity] for spelling, identity in meant.items()}


def _plan_names(agencies: dict[str, _Name]) -> dict[str, str]:
    namesakes = defaultdict(list)
    for identity, name in agencies.items():
        namesakes[plain(name.short)].append(identity)
    said = {}
    for short, identities in namesakes.items():
        for identity in identities:
            name = agencies[identity]
            shared = len(identities) > 1
            if name.town and (shared or f"{short} county" in namesakes or f"{short} township" in namesakes):
                said[identity] = f"{name.town} of {name.short}"
            else:
                said[identity] = f"{name.short} {_qualifier(name)}".strip() if shared else name.short
    uses = Counter(map(plain, said.values()))
    return {i: name if uses[plain(name)] == 1 else agencies[i].legal for i, name in said.items()}


def _qualifier(name: _Name) -> str:
    """What tells it from the town's own fire department."""
    if place := re.search(r" of (.+? county)|\((.+)\)", name.ending, re.IGNORECASE):
        return f"({place[1] or place[2]})"
    words = plain(name.ending).split()
    marks = {"rural": "Rural", "community": "Community", "district": "District", "volunteer": "VFD"}
    return next((mark for word, mark in marks.items() if word in words), "")


def _is_bare(name: _Name) -> bool:
    return not name.ending and not name.town


def _alike(one: _Name, other: _Name) -> bool:
    marks = {_qualifier(one), _qualifier(other)} - {"", "VFD"}
    rural = (
        "Rural" in marks and _qualifier(one) != _qualifier(other) and not (_is_bare(one) or _is_bare(other))
    )
    towns = {one.town, other.town} - {""}
    return plain(one.short) == plain(other.short) and len(marks) < 2 and len(towns) < 2 and not rural


def identity_of(spelling: str) -> str:
    """Equal for the ways of writing one legal name."""
    words = plain(_parse(spelling).legal.replace("'", "").replace("’", "")).split()
    return " ".join(word for word in words if word not in ("and", "no", "number"))


@cache
def _parse(spelling: str) -> _Name:
    legal = _INCORPORATED.sub("", spelling)
    if legal.isupper() and re.search(r"[A-Z]{4} \w|\w [A-Z]{4}", legal) and not legal.startswith("CAL FIRE"):
        legal = re.sub(r"[^\W\d]+(?:['’]S)?", lambda word: _capitalised(word[0]), legal)
    for pattern, long in _SPELT_OUT:
        legal = pattern.sub(long, legal)
    legal = " ".join(re.sub(r"(?i)\b(?:no\.?|number) ?#? ?(?=\d)|# ?(?=\d)", " ", legal).split()).strip(" ,")
    legal = legal if _reads_as_a_name(legal) else spelling

    ending = _ENDING.search(legal)
    short, rest = (legal[: ending.start()], ending[0].strip()) if ending else (legal, "")
    if fire_first := _FIRE_FIRST.fullmatch(legal):
        rest, short = fire_first.groups()
    town = ""
    if of := _TOWN.fullmatch(short):
        sort = of[1].capitalize()
        short, town = (f"{of[2]} {sort}", "") if sort in ("Township", "County") else (of[2], sort)
    # A county's districts differ only in their numbers.
    if number := re.search(r"\b\d+\w?\b", rest):
        short += f" {'District ' if 'district' in rest.casefold() else ''}{number[0]}"
    return _Name(legal, short if _reads_as_a_name(short) else legal, town, rest)


def _reads_as_a_name(text: str) -> bool:
    """Not as an empty cell, nor as the sums under a table, nor too long for a plan."""
    return bool(plain(clean(text))) and not is_total(text) and len(text) <= MOST_NAME


def _capitalised(word: str) -> str:
    if word in ("OF", "AND", "THE"):
        return word.lower()
    if word.startswith("MC") and len(word) > 4:
        return f"Mc{word[2:].capitalize()}"
    return word if word in ("ESD", "EMS", "AFB", "VFD", "FPD", "FD") else word.capitalize()
