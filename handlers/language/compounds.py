"""Joins words into larger parts, such as "2 more type 6 engines", "crew of 3" and "10 min out"."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from domain.model.resources import Need
from handlers.language.parts import Part, merged
from handlers.language.patterns import Pattern, Tagged

_Join = Callable[[Sequence[Part]], Part | None]
"""Makes one part of a run that matched, or None if it should stay apart after all."""
_ORDINALS = {"first": 1, "1st": 1, "second": 2, "2nd": 2, "third": 3, "3rd": 3}
_CALLER = ("SENDER", "FILLER", "SMALL")


def with_compounds(parts: list[Part]) -> list[Part]:
    for pattern, join in _COMPOUNDS:
        line, joined, at = Tagged(part.tags for part in parts), [], 0
        while at < len(parts):
            runs = ((end, part) for end in pattern.ends(line, at) if (part := join(parts[at:end])))
            at, part = next(runs, (at + 1, parts[at]))
            joined.append(part)
        parts = joined
    return parts


def _tagged(*tags: str) -> _Join:
    return lambda run: merged(run, *tags)


def _numbered(words: str, *tags: str, value: Callable[[list[int]], int] = max) -> _Join:
    def join(run: Sequence[Part]) -> Part:
        number = value([each.number or 0 for each in run if each.has("NUM", "SPAN", "TIMES")])
        return replace(merged(run, *tags, words=words.format(number)), number=number, things=())

    return join


def _minutes(run: Sequence[Part]) -> Part | None:
    """Two numbers are one only if both are spoken digits, unlike those of "yes 3 15 minutes"."""
    numbers = [each for each in run if each.has("NUM")]
    if len(numbers) > 1 and not all(each.words.isalpha() and (each.number or 0) < 10 for each in numbers):
        return None
    return _numbered("{} minutes", "SPAN", value=lambda digits: int("".join(map(str, digits))))(run)


def _kind(run: Sequence[Part]) -> Part | None:
    """As in "2 more type 6 engines", "our tanker" and "one of the brush trucks"."""
    first = next(index for index, each in enumerate(run) if each.has("THING", "TYPE"))
    lead, rest = run[:first], run[first:]
    if run[-1].has("SENDER") and all(each.has("AGENCY", "THE") for each in run[:-1]):
        return merged(run, *_CALLER, run[-1].words)  # as in "Alder chief"
    # A second name may only say what sort of thing the first is, as in "rehab truck" or "tender task force".
    things = [each for each in rest if each.has("THING")]
    nouns = [each for each in things if each is things[0] or not each.has("VEHICLE")]
    counts = [each for each in run if each.has("NUM", "COUNT", "TIMES")]
    two_kinds = len(nouns) > 1 and bool(nouns[-1].needs)
    two_counts = len(counts) > 1 and not (counts[0].has("COUNT") and counts[0].number == 1)
    people = len(run) > 1 and run[-1].has("PEOPLE") and run[-2].has("NUM")  # "3 crew", unlike "3 crews"
    if two_kinds or two_counts or people:
        return None

    tags = _tags_of_a_kind(lead, rest, counted=bool(counts))
    count = counts[-1].number if counts else 1 if "COUNTED" in tags and "PLURAL" not in tags else None
    how_many = (
        next((each.words for each in lead if each.has("SEVERAL", "the")), "") if count is None else str(count)
    )
    noun = " ".join(each.words for each in rest if each.has("TYPE") or each in nouns)
    part = merged(run, *tags, *(run[0].tags if len(run) == 1 else ()))
    words = " ".join(filter(None, [how_many, "more" if "MORE" in tags else "", part.agency, noun]))
    meant = nouns[-1].things if nouns else (Need(kind="engine"),)
    if types := tuple(each.number or 0 for each in rest if each.has("TYPE")):
        meant = tuple(
            each.model_copy(update={"types": types}) if isinstance(each, Need) else each for each in meant
        )
    return replace(part, words=words, number=count, noun=noun, things=meant)


def _tags_of_a_kind(lead: Sequence[Part], rest: Sequence[Part], *, counted: bool) -> set[str]:
    """It is DEFINITE if it is one that is known, COUNTED if it is so many of any, and else BARE."""
    tags = {"KIND"}
    if any(each.has("THE", "ALL") or (each.agency and not counted) for each in lead):
        tags.add("DEFINITE")
    else:
        tags.add("COUNTED" if counted or any(each.has("MORE", "NEXT") for each in lead) else "BARE")
    if any(each.has("MORE") for each in lead):
        tags.add("MORE")
    if any(each.has("PLURAL") or (each.has("VEHICLE") and each.words.endswith("s")) for each in rest):
        tags.add("PLURAL")
    return tags


def _counted_after(run: Sequence[Part]) -> Part | None:
    """As in "engines 3"."""
    kind, count = run
    if not kind.has("BARE") or (count.number or 0) > 9:
        return None
    part = kind.also("COUNTED", without=["BARE"]).worded(f"{count.number} {kind.words}")
    return replace(part, end=count.end, number=count.number)


def _nth_request(run: Sequence[Part]) -> Part:
    number = _ORDINALS[run[-2].words]
    return replace(merged(run, "REQUEST", words=f"request {number}"), number=number)


_ROUGHLY = "(about|around|approx|approximately|roughly|like|maybe|probably|another)*"
_ETA = f"ETA (is|of|to|in|:|now|will|be|at|by|for|us|{_ROUGHLY})*"
_THERE_IN = f"(STATUS_THERE|there|here|to (you|ya)|look_for us|expect us) in {_ROUGHLY}"
_KIND = (
    "(NUM of|ALL of?)? THE? (SEVERAL|COUNT NUM?|NUM (x|ea|each)?)? MORE? (AGENCY s?)? "
    "(closest|nearest|NEXT)? (TYPE|TYPE? THING THING? VEHICLE? TYPE?) (TIMES|,? NUM of THAT)? "
    "((from|off of|out of) AGENCY)?"
)
_IN_ORDER: tuple[tuple[str, _Join], ...] = (
    ("type NUM s", _numbered("type {} engines", "TYPE", "PLURAL")),
    ("type NUM", _numbered("type {}", "TYPE")),
    ("(on_route|in_route) NUM", _tagged("WORD")),
    ("x NUM", _numbered("with {}", "TIMES")),
    ("WORD (ic|command)", _tagged(*_CALLER)),
    ("time CLOCK HOURS?", _tagged("FILLER", "SMALL")),
    ("NUM (am|pm|oclock|DAY+)", _tagged("CLOCK")),
    ("NUM (-|to|or) NUM MINUTES", _numbered("{} minutes", "SPAN")),
    ("NUM NUM? MORE? MINUTES", _minutes),
    ("NUM HOURS", _numbered("{} minutes", "SPAN", value=lambda hours: hours[0] * 60)),
    (f"{_ETA} CLOCK", lambda run: merged(run, "ETA_GIVEN", words=f"eta {run[-1].words}")),
    (f"({_ETA}|{_THERE_IN}) (SPAN|NUM ((-|to) NUM)?) AWAY_BY?", _numbered("eta {}", "ETA_GIVEN")),
    ("SPAN AWAY_BY | NUM (out|away)", _numbered("eta {}", "ETA_GIVEN")),
    ("with? OFFICER AND NUM MORE? PEOPLE?", _numbered("with {}", "CREW", value=lambda others: others[0] + 1)),
    ("NUM of THE? NUM", _numbered("{}", "NUM", value=min)),
    (_KIND, _kind),
    ("PLURAL NUM", _counted_after),
    (f"THE? ({'|'.join(_ORDINALS)}) REQUEST_WORD", _nth_request),
    ("(REQUEST_WORD|r -?) NUM", _numbered("request {}", "REQUEST")),
    (
        "CREW_OF (:|of|is)? ONLY? NUM (- NUM)? PEOPLE* | "
        "(with COUNT?|COUNT)? NUM (- NUM)? (PEOPLE+|staffing)",
        _numbered("with {}", "CREW", value=lambda numbers: numbers[0]),
    ),
)
_COMPOUNDS = [(Pattern(source), join) for source, join in _IN_ORDER]
