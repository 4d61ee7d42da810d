"""Finds the parts of a line that carry meaning: verbs, counts, kinds, units, statuses, crews and times."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from domain.model.resources import Resource
from domain.units.commands.reports import Status
from handlers.language import names
from handlers.language.compounds import with_compounds
from handlers.language.idioms import small_words, statuses, verbs
from handlers.language.idioms.names import COUNTS, NAMING
from handlers.language.parts import EDGE, Part, merged
from handlers.language.phrases import Match, Phrases, listed, table
from handlers.language.scanner import Scanner, Unclear

_CLOCK = re.compile(r"[0-9]{1,2}:[0-9]{2}|([01][0-9]|2[0-3])[0-5][0-9]")
_OF_A_SIZE_UP = table(
    {"SIZE_UP": f"{small_words.SIZE_UP}|{small_words.MEASURES}", "MEASURE": small_words.MEASURES}
)
_SORTS: dict[Status | None, str] = {
    "enroute": "STATUS_GOING",
    "on_scene": "STATUS_THERE",
    "busy": "STATUS_DOWN",
    "out_of_service": "STATUS_DOWN",
}
_Meaning = tuple[str, int | None, Status | None]
"""A tag, with the number or the status that the phrase gives."""


def _meanings() -> Iterator[tuple[Phrases[str] | str, _Meaning]]:
    tables = (
        small_words.GUARDS,
        verbs.ORDERING,
        verbs.STANDING_DOWN,
        verbs.ANSWERING,
        statuses.REPORTING,
        NAMING,
    )
    for tags in (*tables, small_words.SMALL_WORDS):
        yield from ((phrases, (tag, None, None)) for tag, phrases in tags.items())
    yield from ((phrases, ("SMALL", None, None)) for phrases in small_words.SMALL_WORDS.values())
    yield f"{verbs.STANDING_BY}|{small_words.REASONS}", ("SIZE_UP", None, None)
    for tag, numbers in (("COUNT", COUNTS), ("SPAN", statuses.SPANS), ("CREW", statuses.CREWS)):
        yield from ((phrases, (tag, number, None)) for number, phrases in numbers.items())
    for status, phrases in (*statuses.PLAIN_STATUSES.items(), *statuses.LOOSE_STATUSES.items()):
        yield from ((phrases, (tag, None, status)) for tag in ("STATUS", _SORTS.get(status, "STATUS")))
    yield from ((phrases, ("BRIEF", None, status)) for status, phrases in statuses.BRIEF_STATUSES.items())


IDIOMS = Phrases((phrase, meaning) for phrases, meaning in _meanings() for phrase in listed(phrases))


def find_parts(
    scan: Scanner, visitors: Sequence[Resource], incidents: Phrases[int], *, apart: int | None = None
) -> list[Part]:
    """The word at `apart` is taken by itself, though it begins a phrase."""
    parts: list[Part] = []
    while (start := parts[-1].end if parts else 0) < len(scan.words):
        view = scan.with_words(scan.words[: start + 1]) if start == apart else scan
        view.at = start
        parts.append(_longest(view, visitors, incidents))
    parts = with_compounds(parts)
    return [_in_its_place(parts, index) for index in range(len(parts))]


def _longest(scan: Scanner, visitors: Sequence[Resource], incidents: Phrases[int]) -> Part:
    """It has the tags of everything of that length that begins here."""
    start, word = scan.at, scan.word()
    if word.plain == "/" and scan.line[word.start - 1 : word.end + 1] == " / ":
        return Part(frozenset({","}), start, start + 1, ",")
    described = scan.sees(_OF_A_SIZE_UP)
    unknown = Part(frozenset({"WORD", *(described.meanings if described else ())}), start, start + 1, "")
    found = [*_known(scan, incidents)] or [unknown]
    end, scan.at = max(each.end for each in found), start
    with suppress(Unclear):
        # A unit that is called only by a number or a kind is found by its reader.
        if (unit := names.read_unit(scan, visitors)) and unit.end > end and not _is_a_count(scan, unit):
            found, end = [Part(frozenset({"UNIT"}), start, unit.end, "", units=unit.fits)], unit.end
    longest = [each for each in found if each.end == end]
    words = " ".join(each.plain for each in scan.words[start:end])
    return merged(
        longest, words.replace(" ", "_"), *(tag for each in longest for tag in each.tags), words=words
    )


def _known(scan: Scanner, incidents: Phrases[int]) -> Iterator[Part]:
    start, plan = scan.at, scan.plan
    if idiom := _idiom(scan):
        for tag, number, status in idiom.meanings:
            yield Part(frozenset({tag}), start, idiom.end, "", number, status)
    agency = scan.sees(scan.lexicon.suppliers)
    # "TFS" is an agency, and not two task forces.
    if (thing := scan.thing()) and not (thing.plural and agency and agency.end >= thing.end):
        tags = {"THING", "PLURAL"} if thing.plural else {"THING"}
        yield Part(frozenset(tags), start, thing.end, "", things=thing.meanings)
    if agency and len(agency.meanings) == 1 and agency.meanings[0] in (*plan.fire_agencies, *plan.suppliers):
        yield Part(frozenset({"AGENCY"}), start, agency.end, "", agency=agency.meanings[0])
    if incident := scan.sees(incidents):
        yield Part(frozenset({"INCIDENT", "SENDER", "FILLER", "SMALL"}), start, incident.end, "")
    if _CLOCK.fullmatch(scan.word().plain):
        yield Part(frozenset({"CLOCK"}), start, start + 1, "")
    elif (number := scan.number()) is not None:
        yield Part(frozenset({"NUM"}), start, scan.at, "", number)


def _idiom(scan: Scanner) -> Match[_Meaning] | None:
    """The longest, unless it would take the first words of a status, as "is in" does of "in the shop"."""
    if (found := scan.sees(IDIOMS)) is None:
        return None
    for at in range(scan.at + 1, found.end):
        other = IDIOMS.match(scan.words, at)
        if other and other.end > found.end and any(each[0] in ("STATUS", "ETA") for each in other.meanings):
            return IDIOMS.match(scan.words[:at], scan.at) or found
    return found


def _is_a_count(scan: Scanner, unit: names.UnitName) -> bool:
    """As the 1 of "2 engines 1 dozer"."""
    following, plural = scan.thing(), scan.words[unit.end - 2].plain.endswith("s")
    if following is None or plural:
        return following is not None
    counted = unit.start > 0 and scan.words[unit.start - 1].number is not None
    return counted and scan.word(following.end - scan.at).number is None


def _in_its_place(parts: list[Part], index: int) -> Part:
    """The tags that a part has by what stands beside it."""
    part = parts[index]
    after = next((each for each in parts[index + 1 :] if not each.has("FILLER") or each.has("KIND")), EDGE)
    if part.has("BRIEF") and _ends_what_is_said_of_a_unit(parts[:index], after):
        part = part.also("STATUS", _SORTS.get(part.status, "STATUS"))
        return part if index and parts[index - 1].has("STATUS") else part.also(without=["SMALL"])
    if part.has("CREW") and after.has("MEASURE"):
        return part.also("NUM", "SUBJECT", without=["CREW"])
    if (
        part.has("pass", "order", "orders", "request", "call", "page")
        and index
        and parts[index - 1].has("the")
    ):
        return part.also("WORD", without=["NO", "ASK", "ASKS"])
    if part.has("no") and after.has(",", "WE", "OOPS", "from", "on", "for", "NOT", "EXCUSE", "NO", "AND"):
        return part.also("NO")
    if part.has("NUM") and index and parts[index - 1].has("in") and after.has(",", "CREW"):
        return part.also("SPAN", without=["NUM"])
    if not part.has("UNIT", "KIND", "AGENCY", "NUM"):
        return part
    before = next((each for each in reversed(parts[:index]) if not each.has("FILLER", "the")), EDGE)
    if _is_a_subject(before, part, after):
        return part.also("SUBJECT")
    listed_on = before.has(",", "AND", "UNIT", "KIND", "NUM", "with")
    return part.also("OBJECT", *["ITEM"][: part.has("UNIT", "KIND")]) if listed_on else part


def _ends_what_is_said_of_a_unit(earlier: Sequence[Part], after: Part) -> bool:
    subject = next((each for each in reversed(earlier) if not each.has("IS", "FILLER", "ONLY")), EDGE)
    named = subject.has(
        "UNIT", "DEFINITE", "BARE", "AGENCY", "NUM", "ALL", "WE", "THAT", "STATUS", "back", ","
    )
    return named and after.has(",", "AND", "for", "WHEN", "today", "with", "CREW", "STATUS", "UNIT")


def _is_a_subject(before: Part, part: Part, after: Part) -> bool:
    """Something is said of it, so it is not one more on the list before it."""
    verb = after.has("IS", "WILL", "PAST", "NOT", "needs", "HEARSAY") and not after.has("KIND")
    if verb or after.words.partition(" ")[0] in ("can", "is", "are", "will", "stays"):
        return True
    if part.has("NUM"):
        return after.has("WORD", "DAY")
    return after.has("WORD") and before.has(",") and not part.has("COUNTED")
