"""Finds the units that a part of a line names, as "our tanker", "21", "Cedar" and "it" do."""

from collections.abc import Iterable
from datetime import timedelta

from domain.model.resources import Resource
from handlers.dialogue.context import Context
from handlers.dialogue.incident_names import open_names
from handlers.language.clauses import Clause
from handlers.language.parts import Part
from handlers.language.scanner import Scanner
from handlers.language.tagger import find_parts
from handlers.language.words import plain_words
from handlers.subjects.units.readers.lookup import visitors

NAMES = ("UNIT", "KIND", "AGENCY", "NUM")


def parts_of(context: Context, scan: Scanner, *, apart: int | None = None) -> list[Part]:
    """The time of day is a radio habit, where it is the time now."""
    parts = find_parts(scan, visitors(context), open_names(context), apart=apart)
    if not any(part.has("CLOCK") for part in parts):
        return parts
    local = context.now.astimezone(context.plan.zone)
    now = {f"{local - timedelta(minutes=ago):%H%M}" for ago in range(3)}
    stamp = [part.has("CLOCK") and part.words.replace(":", "") in now for part in parts]
    return [
        part.also("FILLER", "SMALL", without=["CLOCK"])
        if (stamp[at] and not any(each.has("DAY") for each in parts))
        or (part.has("HOURS") and at and stamp[at - 1])
        else part
        for at, part in enumerate(parts)
    ]


def among(context: Context, part: Part, units: Iterable[Resource]) -> list[Resource]:
    """Those of them that it could name."""
    theirs = [unit for unit in dict.fromkeys(units) if part.agency in (None, unit.agency)]
    if part.has("UNIT"):
        return [unit for unit in theirs if unit in part.units]
    if part.has("NUM"):
        return [unit for unit in theirs if plain_words(unit.name)[-1:] == (str(part.number),)]
    if not part.has("KIND"):
        return theirs
    if part.noun == "trucks" or (part.noun == "truck" and not any(unit.kind == "aerial" for unit in theirs)):
        return theirs
    fitting = [unit for unit in theirs if any(context.plan.suits(unit, need) for need in part.needs)]
    # A brush truck is an engine too, but is not what "the engine" means beside one that is called so.
    return [unit for unit in fitting if part.noun.startswith(prefix_of(unit))] or fitting


def prefix_of(unit: Resource) -> str:
    return unit.name.partition(" ")[0].casefold()


def last_named(clause: Clause) -> list[Part]:
    """What "it" means: the unit that the line named last before this clause."""
    line = clause.line
    for index in reversed(range(clause.start)):
        if line.parts[index].has("UNIT", "DEFINITE"):
            line.harmless.add(index)
            return [line.parts[index]]
    return []


def leaves_a_unit_out(clause: Clause) -> bool:
    """Whether a remark says something of another unit, which may have been a report or a release too."""
    line = clause.line
    for index in line.unread("UNIT", "DEFINITE"):
        others = [line.parts[each] for each in line.sentence(index) if each not in line.used]
        spoken_of = not line.parts[index].has("UNIT", "SUBJECT") or line.at(index - 1).has(
            "WORD", "with", "for", "to", "at", "by", "of", "from", "on"
        )
        if not (spoken_of or any(part.has("NOT", "WILL", "MAYBE", "PAST", "FAULT") for part in others)):
            return True
    return False
