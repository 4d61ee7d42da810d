"""Parses an answer to an offer.

A yes must be understood to the last word, because it sends apparatus. After a no, the rest is the reason.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from domain.model.resources import Need, Resource
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import (
    BUSY,
    COPY,
    COURTESY,
    MAYBE,
    NO,
    ONLY,
    OUT_OF_SERVICE,
    STAND_BY,
    THUMBS_DOWN,
    UNTIL,
    WE,
    WE_ARE,
    YES,
)
from handlers.subjects.units.grammar import Extras, read_extras

PLAIN_YES = any_of("accept|accepts|accepted|accepting")
PLAIN_NO = any_of("decline|declines|declined|declining")
SENDS = any_of("is sending|are sending|sending|will send|can send|sends")
_YES = (
    PLAIN_YES
    | YES
    | "sure|will do|wilco|on it|can do|can go|can send|can fill|can cover|can take it|will take it|take it"
    | "ill take it|well take it|will go|well go|will send|well send|sending|good to go|no problem|no worries"
)
_NO = (
    PLAIN_NO
    | THUMBS_DOWN
    | BUSY
    | OUT_OF_SERVICE
    | "utf|no can do|no go|taking a pass|unavailable|not available|nothing available|nothing left|then no"
    | "no crew|no crews|no driver|no staff|no staffing|no manpower|no units|no personnel|down for"
    | "short staffed|understaffed|gotta scratch"
)
# These decline only when nothing but going follows: "cant hear you" and "nobody told me" do not.
_NO_TO_GOING = any_of(
    "cant|cannot|can not|unable|unable to|not able|not able to|wont|wont be able to|dont have|do not have|"
    "have no|nobody|no one"
)
_GOING = any_of(
    "go|going|come|make it|make that|respond|send|staff|fill|cover|help|assist|do it|do that|do this|spare|"
    "take|roll|get out|get a crew|today|tonight|right now|now|at this time|this time|this one|sorry|here|"
    "available|around|in|to send|home|"
    "crew|driver|unit|units|people|manpower|personnel|anything|anyone|anybody"
)
_NO_ALONE = NO | "pass|scratch|will pass|well pass|have to pass|gotta pass"
_DOWN = any_of("is down|are down")
_OURS = any_of("unit|units|rig|rigs|apparatus|pump")
_POLITE = WE | WE_ARE | COPY | "sorry|sir|maam|chief|cap|captain|thanks|but"
_WE = (
    WE | WE_ARE | COPY | ONLY | "but|and|sorry|sir|maam|it|that|in|go|send|with the|instead|all|both|have|got"
)
_LATE = any_of("extended eta|long eta|delayed|with a delay|extended response")
_IF_THAT_WORKS = any_of("if that works|if that helps|if you want it|if thats ok|if ok|?")
_HEDGE = MAYBE | UNTIL | STAND_BY | "but|if|unless|yet|not sure|checking|check|wait"


@dataclass
class Answer:
    says: Literal["yes", "no"]
    plain: bool = False
    """Led by `accept` or `decline`, so it is a command wherever it is typed."""
    units: list[names.UnitName] = field(default_factory=list)
    count: int | None = None
    kind: str | None = None
    other_type: int | None = None
    """They lack the type asked for, and offer this one."""
    as_leader: bool = False
    extras: Extras = field(default_factory=Extras)
    reason: str = ""
    unknown: str = ""
    mentions: list[Need] = field(default_factory=list)
    """What a reason speaks of, which may be all that is declined."""


def read_answer(scan: Scanner, now: datetime, people: Sequence[Resource] = ()) -> Answer | None:
    """`people` are those who could be named to go as leader."""
    start = scan.at
    if scan.take(PLAIN_NO):
        return None if scan.word().plain == "?" else _read_decline(scan)
    if other := _read_other_type(scan):
        return other
    scan.at = start
    plain = scan.sees(PLAIN_YES) is not None
    scan.skip(COURTESY, _WE)
    if scan.take(_YES):
        return _read_yes(scan, now, Answer("yes", plain=plain), people)

    scan.at = start
    if (
        _says_no(scan)
        and not scan.finds(_HEDGE, start + 2 * (scan.word().plain == "sorry"))
        and not _says_yes_too(scan)
    ):
        return Answer("no", mentions=_mentions(scan), reason=scan.rest())
    return None


def _read_decline(scan: Scanner) -> Answer:
    """After the word itself: [UNITS | the KIND] [reason]."""
    start = scan.at
    answer = Answer("no", plain=True, units=names.read_units(scan))
    if not answer.units:
        scan.eat("the", "on")
        scan.eat("the")
        thing = scan.match(scan.lexicon.things)
        answer.kind = getattr(thing.meanings[0], "kind", None) if thing else None
    # In "decline Engine 11 is our only crew" the unit is part of the reason.
    if not (answer.units or answer.kind) or scan.word().plain in ("is", "are", "has", "have", "was", "isnt"):
        scan.at, answer.units, answer.kind = start, [], None
        answer.mentions = _mentions(scan)
    answer.reason = scan.rest()
    return answer


def _mentions(scan: Scanner) -> list[Need]:
    start, found = scan.at, []
    while not scan.done:
        if unit := names.read_unit(scan):
            found += [Need.of(resource) for resource in unit.fits]
        elif thing := scan.match(scan.lexicon.things):
            found += [meaning for meaning in thing.meanings if isinstance(meaning, Need)]
        else:
            scan.at += 1
    scan.at = start
    return found


def _says_no(scan: Scanner) -> bool:
    """Only what follows the last question counts."""
    start = scan.at
    first = max((i + 1 for i, word in enumerate(scan.words) if word.plain == "?"), default=start)
    try:
        for at in range(first, len(scan.words)):
            scan.at = at
            if _no_stands_here(scan, opens_clause=scan.at == first or scan.word(-1).plain == ","):
                return True
        return False
    finally:
        scan.at = start


def _no_stands_here(scan: Scanner, *, opens_clause: bool) -> bool:
    here = scan.at
    if scan.sees(_NO):
        return True
    if scan.sees(_DOWN):
        return any(scan.sees(_OURS, back) or scan.thing(back) for back in (-1, -2))
    if scan.match(_NO_TO_GOING):
        scan.eat("a", "an", "any", "another", "enough")
        return scan.word().plain in ("", ",") or any((scan.sees(_GOING), scan.sees(_NO), scan.thing()))
    scan.at = here
    scan.skip(_POLITE)
    if not (opens_clause and scan.match(_NO_ALONE)):
        return False
    return scan.word().plain in ("", ",", "on") or scan.sees(_POLITE) is not None


def _says_yes_too(scan: Scanner) -> bool:
    """As in "brush 1 is down, sending brush 2"."""
    places = range(scan.at, len(scan.words))
    return any(
        _YES.match(scan.words, i) and scan.words[i - 1].plain not in ("no", "cant", "not") for i in places
    )


def _read_yes(scan: Scanner, now: datetime, answer: Answer, people: Sequence[Resource]) -> Answer:
    while not scan.done:
        if units := names.read_units(scan, people):
            answer.units += units
        elif read_extras(scan, now, answer.extras) or scan.match(_YES) or scan.match(_LATE):
            pass
        elif scan.word().plain in ("as", "leader") and "leader" in (scan.word().plain, scan.word(1).plain):
            scan.at += 1 + (scan.word().plain == "as")
            answer.as_leader = True
        elif (answer.units or answer.kind) and _leaves_out_the_rest(scan, answer):
            pass
        elif answer.count is None and (count := scan.number()) is not None:
            answer.count = count
            if scan.word().plain in ("not", "of") and scan.word(1).number is not None:
                scan.at += 2
        elif (
            (thing := scan.thing()) and scan.word(thing.end - scan.at).digits is None and answer.kind is None
        ):
            answer.kind, scan.at = getattr(thing.meanings[0], "kind", ""), thing.end
        elif not (scan.match(COURTESY) or scan.match(_WE) or scan.eat("the", "a", "with")):
            answer.unknown = scan.rest()
    return answer


def _leaves_out_the_rest(scan: Scanner, answer: Answer) -> bool:
    """As in "the tanker but not the brush truck". What is not named is declined in any case."""
    start = scan.at
    if scan.eat("not", "no"):
        scan.eat("the")
        going = {unit for name in answer.units for unit in name.fits}
        kinds = {answer.kind, *(unit.kind for unit in going)}
        if unit := names.read_unit(scan):
            apart = all(each not in going and each.kind != answer.kind for each in unit.fits)
        else:
            thing = scan.take(scan.lexicon.things)
            apart = isinstance(thing, Need) and thing.kind not in kinds
        if apart and scan.done:
            return True
    scan.at = start
    return False


def _read_other_type(scan: Scanner) -> Answer | None:
    """As in "no type 3 but have a 6 if that works"."""
    if not (scan.eat("no") and scan.eat("type") and scan.number()):
        return None
    scan.eat("s")
    scan.skip(COURTESY, _WE, _YES)
    scan.eat("a")
    scan.eat("type")
    other = scan.number()
    scan.skip(_IF_THAT_WORKS, COURTESY)
    return Answer("yes", other_type=other) if other and scan.done else None
