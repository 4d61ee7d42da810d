"""Finds the parts of a line that carry meaning: verbs, counts, kinds, units, statuses, crews and times."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from domain.model.resources import Need, Resource
from domain.units.commands.reports import Status
from handlers.language import names
from handlers.language.idioms import small_words, statuses, verbs
from handlers.language.lexicon import Thing
from handlers.language.patterns import Pattern, Tagged
from handlers.language.phrases import Match, Phrases, listed, table
from handlers.language.scanner import Scanner, Unclear

_CLOCK = re.compile(r"[0-9]{1,2}:[0-9]{2}|([01][0-9]|2[0-3])[0-5][0-9]")
_COUNTS = {2: "(a|) (couple|pair) (of|)", 6: "half a dozen|a half dozen|half dozen", 12: "a dozen"}
_VALUED: tuple[tuple[str, Mapping[Any, Phrases[str] | str]], ...] = (
    ("COUNT", _COUNTS | {1: "a|an|another|a single|(a|an) (second|2nd|third|3rd)"}),
    ("SPAN", statuses.SPANS),
    ("CREW", statuses.CREWS),
    ("STATUS", statuses.PLAIN_STATUSES),
    ("STATUS", statuses.LOOSE_STATUSES),
    ("BRIEF", statuses.BRIEF_STATUSES),
)
_OF_A_MENTION: dict[str, Phrases[str] | str] = {
    "VEHICLE": "unit|units|truck|trucks|rig|rigs|trailer|team|company|companies|apparatus|piece|pieces",
    "REQUEST_WORD": "request|req|order|(request|req|order) (#|no|no,|number)|#",
    "SIZE_UP": f"{verbs.STANDING_BY}|{small_words.REASONS}",
    "NEXT": "next due|(first|next|closest|nearest) available|second|2nd|third|3rd|additional|"
    "single increment",
    "OFFICER": "me|myself|capt|captain|lt|lieutenant|officer|driver",
    "DETAIL": "staging|staging area|cp|icp|command post|channel|tac",
    "SEVERAL": "some|(a|) few|several|a bunch of",
}

_SORTS: dict[object, str] = {
    "enroute": "STATUS_GOING",
    "busy": "STATUS_DOWN",
    "out_of_service": "STATUS_DOWN",
    "on_scene": "STATUS_THERE",
}

Meaning = tuple[str, int | Status | None]


def _meanings() -> Iterator[tuple[str, Meaning]]:
    for tags in (
        small_words.GUARDS,
        verbs.ORDERING,
        verbs.STANDING_DOWN,
        verbs.ANSWERING,
        statuses.REPORTING,
        _OF_A_MENTION,
        small_words.SMALL_WORDS,
    ):
        for tag, phrases in tags.items():
            for each in (tag, "SMALL") if tags is small_words.SMALL_WORDS else (tag,):
                yield from ((phrase, (each, None)) for phrase in listed(phrases))
    for tag, values in _VALUED:
        yield from ((phrase, (tag, value)) for value, phrases in values.items() for phrase in listed(phrases))


IDIOMS: Phrases[Meaning] = Phrases(_meanings())
_OF_A_SIZE_UP = table(
    {"SIZE_UP": f"{small_words.SIZE_UP}|{small_words.MEASURES}", "MEASURE": small_words.MEASURES}
)


@dataclass(frozen=True)
class Part:
    """A word or phrase. Its tags are all that it could be, and include its own words joined by `_`."""

    tags: frozenset[str]
    start: int
    end: int
    words: str
    """As a plain form would give them."""
    number: int | None = None
    status: Status | None = None
    things: tuple[Thing, ...] = ()
    units: tuple[Resource, ...] = ()
    agency: str | None = None
    noun: str = ""
    """The words for a kind, without its count."""

    def has(self, *tags: str) -> bool:
        return not self.tags.isdisjoint(tags)

    def also(self, *tags: str, without: Iterable[str] = ()) -> "Part":
        return replace(self, tags=self.tags.difference(without).union(tags))

    def worded(self, words: str) -> "Part":
        return replace(self, words=words)

    @property
    def may_be_two(self) -> bool:
        """It is an idiom whose words may have been meant apart, as "will cover" may."""
        idiom = self.has("YES", "WANTED", "ENOUGH", "CORRECT", "ALL") and not self.has("STATUS")
        return idiom and self.end > self.start + 1

    @property
    def needs(self) -> list[Need]:
        return [thing for thing in self.things if isinstance(thing, Need)]


EDGE = Part(frozenset({",", "EDGE"}), 0, 0, "")
"""What lies before the first part and after the last."""


def find_parts(
    scan: Scanner, visitors: Sequence[Resource], incidents: Phrases[int], *, apart: int | None = None
) -> list[Part]:
    """The word at `apart` is taken by itself, though it begins a phrase."""
    parts, scan.at = [], 0
    while not scan.done:
        view = scan.with_words(scan.words[: scan.at + 1]) if scan.at == apart else scan
        view.at = scan.at
        parts.append(part := _next_part(view, visitors, incidents))
        scan.at = part.end
    for pattern, join in _PHRASES:
        parts = _joined(parts, pattern, join)
    return [_in_its_place(parts, index) for index in range(len(parts))]


def _next_part(scan: Scanner, visitors: Sequence[Resource], incidents: Phrases[int]) -> Part:
    """The longest that begins here, with the tags of everything of that length."""
    start, word = scan.at, scan.word()
    described = scan.sees(_OF_A_SIZE_UP)
    found = [Part(frozenset({"WORD", *(described.meanings if described else ())}), start, start + 1, "")]

    def add(end: int, *tags: str, **values: Any) -> None:
        found.append(replace(Part(frozenset(tags), start, end, ""), **values))

    if idiom := _idiom(scan):
        for tag, value in idiom.meanings:
            sorts = [_SORTS[value]] if tag == "STATUS" and value in _SORTS else []
            add(idiom.end, tag, *sorts, **{"number" if isinstance(value, int) else "status": value})
    agency = scan.sees(scan.lexicon.suppliers)
    if (thing := scan.thing()) and not (agency and agency.end >= thing.end and thing.plural):
        add(thing.end, "THING", *["PLURAL"][: thing.plural], things=thing.meanings)
    if (
        agency
        and len(agency.meanings) == 1
        and agency.meanings[0] in (*scan.plan.fire_agencies, *scan.plan.suppliers)
    ):
        add(agency.end, "AGENCY", agency=agency.meanings[0])
    if incident := scan.sees(incidents):
        add(incident.end, "INCIDENT", "SENDER", "FILLER", "SMALL")
    if word.plain == "/" and scan.line[word.start - 1 : word.end + 1] == " / ":
        return Part(frozenset({","}), start, start + 1, ",")
    if _CLOCK.fullmatch(word.plain):
        add(start + 1, "CLOCK")
    elif (number := scan.number()) is not None:
        add(scan.at, "NUM", number=number)
    scan.at = start
    with suppress(Unclear):
        # A unit that is called only by a number or a kind is found by its reader.
        unit = names.read_unit(scan, visitors)
        if unit and unit.end > max(each.end for each in found) and not _is_a_count(scan, unit):
            add(unit.end, "UNIT", units=unit.fits)
    end = max(each.end for each in found)
    same = [each for each in found[len(found) > 1 :] if each.end == end]
    words = " ".join(each.plain for each in scan.words[start:end])
    return _merged(same, words, frozenset().union(*(each.tags for each in same), [words.replace(" ", "_")]))


def _idiom(scan: Scanner) -> Match[Meaning] | None:
    """The longest, unless it would take the first words of a status, as "is in" does of "in the shop"."""
    found = scan.sees(IDIOMS)
    for at in range(scan.at + 1, found.end) if found else ():
        other = IDIOMS.match(scan.words, at)
        if (
            found
            and other
            and other.end > found.end
            and any(tag in ("STATUS", "ETA") for tag, _ in other.meanings)
        ):
            return IDIOMS.match(scan.words[:at], scan.at) or found
    return found


def _is_a_count(scan: Scanner, unit: names.UnitName) -> bool:
    """As the 1 of "2 engines 1 dozer"."""
    following, plural = scan.thing(), scan.words[unit.end - 2].plain.endswith("s")
    if following is None or plural:
        return following is not None
    counted = unit.start > 0 and scan.words[unit.start - 1].number is not None
    return counted and scan.word(following.end - scan.at).number is None


def _merged(parts: Sequence[Part], words: str, tags: Iterable[str]) -> Part:
    return Part(
        frozenset(tags),
        parts[0].start,
        parts[-1].end,
        words,
        next((each.number for each in parts if each.number is not None), None),
        next((each.status for each in parts if each.status), None),
        next((each.things for each in reversed(parts) if each.things), ()),
        next((each.units for each in parts if each.units), ()),
        next((each.agency for each in parts if each.agency), None),
    )


_Join = Callable[[Sequence[Part]], Part | None]


def _joined(parts: list[Part], pattern: Pattern, join: _Join) -> list[Part]:
    """With each run that matches made into one part."""
    line, joined, at = Tagged(part.tags for part in parts), [], 0
    while at < len(parts):
        runs = ((end, join(parts[at:end])) for end in pattern.ends(line, at))
        at, part = next((run for run in runs if run[1]), (at + 1, parts[at]))
        joined.append(part or EDGE)
    return joined


def _numbered(tag: str, words: str, value: Callable[[list[int]], int] = max) -> _Join:
    def join(run: Sequence[Part]) -> Part:
        number = value(
            [each.number for each in run if each.has("NUM", "SPAN", "TIMES") and each.number is not None]
        )
        return replace(_merged(run, words.format(number), [tag]), number=number, things=())

    return join


def _mention(run: Sequence[Part]) -> Part | None:
    """As in "2 more type 6 engines", "our tanker" and "one of the brush trucks"."""
    first = next(index for index, each in enumerate(run) if each.has("THING", "TYPE"))
    if run[-1].has("SENDER") and all(each.has("AGENCY", "THE") for each in run[:-1]):
        return _merged(run, "", ["SENDER", "FILLER", "SMALL", run[-1].words])  # as in "Alder chief"
    lead, kind = run[:first], [each for each in run[first:] if each.has("THING", "TYPE")]
    nouns = [each for each in kind if each.has("THING")]
    if len(nouns) > 1 and not (nouns[-1].has("VEHICLE") or isinstance(nouns[-1].things[0], str)):
        return None
    nouns = [each for each in nouns if each is nouns[0] or not each.has("VEHICLE")]
    counts = [each.number for each in run if each.has("NUM", "COUNT", "TIMES")]
    if len(counts) > 1 and not any(each.has("COUNT") and each.number == 1 for each in lead):
        return None
    definite = any(each.has("THE", "ALL") or (each.agency and not counts) for each in lead)
    more = any(each.has("MORE") for each in lead)
    tags = {
        "KIND",
        "DEFINITE"
        if definite
        else "COUNTED"
        if counts or more or any(each.has("NEXT") for each in lead)
        else "BARE",
        *["MORE"][:more],
        *["PLURAL"][
            : any(each.has("PLURAL", "VEHICLE") and each.words.endswith("s") for each in run[first + 1 :])
        ],
        *["PLURAL"][: run[first].has("PLURAL")],
    }
    if len(run) == 1:
        tags |= run[0].tags
    noun = " ".join(each.words for each in kind if each.has("TYPE") or each in nouns)
    count = counts[-1] if counts else None
    count = 1 if count is None and "COUNTED" in tags and "PLURAL" not in tags else count
    how_many = "" if count is None else str(count)
    how_many = how_many or next((each.words for each in lead if each.has("SEVERAL", "the")), "")
    part = _merged(run, "", tags)
    words = " ".join(filter(None, [how_many, "more" * more, part.agency, noun]))
    things = nouns[-1].things if nouns else (Need(kind="engine"),)
    if types := tuple(each.number or 0 for each in kind if each.has("TYPE")):
        things = tuple(t.model_copy(update={"types": types}) if isinstance(t, Need) else t for t in things)
    return replace(part, words=words, number=count, noun=noun, things=things)


def _counted_after(run: Sequence[Part]) -> Part | None:
    """As in "engines 3"."""
    kind, count = run
    if not kind.has("BARE") or (count.number or 0) > 9:
        return None
    part = kind.also("COUNTED", without=["BARE"]).worded(f"{count.number} {kind.words}")
    return replace(part, end=count.end, number=count.number)


def _nth_request(run: Sequence[Part]) -> Part:
    number = ["first", "1st", "second", "2nd", "third", "3rd"].index(run[-2].words) // 2 + 1
    return replace(_merged(run, f"request {number}", ["REQUEST"]), number=number)


def _eta_by_clock(run: Sequence[Part]) -> Part:
    return _merged(run, f"eta {run[-1].words}", ["ETA_GIVEN"])


def _as(tag: str) -> _Join:
    return lambda run: _merged(
        run, " ".join(each.words for each in run), [tag, "SMALL"][: 1 + (tag == "FILLER")]
    )


def _spoken(digits: list[int]) -> int:
    return int("".join(map(str, digits)))


_ROUGHLY = "(about|around|approx|approximately|roughly|like|maybe|probably|another)*"
_LINKS = f"(is|of|to|in|:|now|will|be|at|by|for|us|{_ROUGHLY})*"
_THERE = "(STATUS_THERE|there|here|to (you|ya)|look_for us|expect us)"
_PHRASES: list[tuple[Pattern, _Join]] = [
    (Pattern(source), join)
    for source, join in (
        ("type NUM s", lambda run: (_numbered("TYPE", "type {} engines")(run) or EDGE).also("PLURAL")),
        ("type NUM", _numbered("TYPE", "type {}")),
        ("(on_route|in_route) NUM", _as("WORD")),
        ("x NUM", _numbered("TIMES", "with {}")),
        ("WORD (ic|command)", lambda run: _merged(run, "", ["SENDER", "FILLER", "SMALL"])),
        ("time CLOCK HOURS?", _as("FILLER")),
        ("NUM (am|pm|oclock) | NUM DAY+", _as("CLOCK")),
        ("NUM (-|to|or) NUM MINUTES", _numbered("SPAN", "{} minutes")),
        ("NUM NUM? MORE? MINUTES", lambda run: _span(run)),
        ("NUM HOURS", _numbered("SPAN", "{} minutes", lambda hours: hours[0] * 60)),
        (f"ETA {_LINKS} CLOCK", _eta_by_clock),
        (
            f"(ETA {_LINKS}|{_THERE} in {_ROUGHLY}) (SPAN|NUM ((-|to) NUM)?) AWAY_BY? | SPAN AWAY_BY |"
            " NUM (out|away)",
            _numbered("ETA_GIVEN", "eta {}"),
        ),
        ("with? OFFICER AND NUM MORE? PEOPLE?", _numbered("CREW", "with {}", lambda n: n[0] + 1)),
        ("NUM of THE? NUM", _numbered("NUM", "{}", min)),
        (
            "(NUM of|ALL of?)? THE? (SEVERAL|COUNT NUM?|NUM (x|ea|each)?)? MORE? (AGENCY s?)? "
            "(closest|nearest|NEXT)? (TYPE|TYPE? THING THING? VEHICLE? TYPE?) (TIMES|,? NUM of THAT)? "
            "((from|off of|out of) AGENCY)?",
            lambda run: None if _counts_people(run) else _mention(run),
        ),
        ("PLURAL NUM", _counted_after),
        ("THE? (first|second|third|1st|2nd|3rd) REQUEST_WORD", _nth_request),
        ("(REQUEST_WORD|r -?) NUM", _numbered("REQUEST", "request {}")),
        (
            "CREW_OF (:|of|is)? ONLY? NUM (- NUM)? PEOPLE* |"
            " (with COUNT?|COUNT)? NUM (- NUM)? (PEOPLE+|staffing)",
            _numbered("CREW", "with {}", lambda numbers: numbers[0]),
        ),
    )
]


def _span(run: Sequence[Part]) -> Part | None:
    """Two numbers are one only if both are spoken digits, unlike those of "yes 3 15 minutes"."""
    numbers = [each for each in run if each.has("NUM")]
    if len(numbers) > 1 and not all(each.words.isalpha() and (each.number or 0) < 10 for each in numbers):
        return None
    return _numbered("SPAN", "{} minutes", _spoken)(run)


def _counts_people(run: Sequence[Part]) -> bool:
    """ "3 crew" are people, and "3 crews" are a kind of resource."""
    return len(run) > 1 and run[-1].has("PEOPLE") and run[-2].has("NUM")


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
