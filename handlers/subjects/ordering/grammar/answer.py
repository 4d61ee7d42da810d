"""Parses `accept` and `decline`.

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
    COPY,
    COURTESY,
    ONLY,
    WE,
    WE_ARE,
)
from handlers.subjects.units.grammar import Extras, read_extras

PLAIN_YES = any_of("accept|accepts|accepted|accepting")
PLAIN_NO = any_of("decline|declines|declined|declining")
_WE = (
    WE
    | WE_ARE
    | COPY
    | ONLY
    | "but|and|sorry|sir|maam|can|it|that|in|go|send|with the|instead|all|both|have|got"
)
_LATE = any_of("extended eta|long eta|delayed|with a delay|extended response")
NO_LEADER = any_of("(no|without|without a|not the) (leader|strike team leader|task force leader)")
_IF_THAT_WORKS = any_of("if that works|if that helps|if you want it|if thats ok|if ok|?")


@dataclass
class Answer:
    says: Literal["yes", "no"]
    units: list[names.UnitName] = field(default_factory=list)
    count: int | None = None
    kind: str | None = None
    other_type: int | None = None
    """They lack the type asked for, and offer this one."""
    as_leader: bool = False
    no_leader: bool = False
    extras: Extras = field(default_factory=Extras)
    reason: str = ""
    unknown: str = ""
    mentions: list[Need] = field(default_factory=list)
    """What a reason speaks of, which may be all that is declined."""


def read_answer(scan: Scanner, now: datetime, people: Sequence[Resource] = ()) -> Answer | None:
    """`people` are those who could be named to go as leader."""
    if scan.take(PLAIN_NO):
        return None if scan.word().plain == "?" else _read_decline(scan)
    if scan.take(PLAIN_YES):
        return _read_yes(scan, now, Answer("yes"), people)
    return _read_other_type(scan)


def _read_decline(scan: Scanner) -> Answer:
    """After the word itself: [UNITS | the KIND] [reason]."""
    start = scan.at
    answer = Answer("no", units=names.read_units(scan))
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


def _read_yes(scan: Scanner, now: datetime, answer: Answer, people: Sequence[Resource]) -> Answer:
    while not scan.done:
        if units := names.read_units(scan, people):
            answer.units += units
        elif read_extras(scan, now, answer.extras) or scan.match(PLAIN_YES) or scan.match(_LATE):
            pass
        elif scan.word().plain in ("as", "leader") and "leader" in (scan.word().plain, scan.word(1).plain):
            scan.at += 1 + (scan.word().plain == "as")
            answer.as_leader = True
        elif scan.match(NO_LEADER):
            answer.no_leader = True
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
    scan.skip(COURTESY, _WE)
    scan.eat("a")
    scan.eat("type")
    other = scan.number()
    scan.skip(_IF_THAT_WORKS, COURTESY)
    return Answer("yes", other_type=other) if other and scan.done else None
