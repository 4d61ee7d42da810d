"""The grammar of an answer to an offer.

A yes must be understood to the last word, because it rolls apparatus. After a no, the rest is the reason.
"""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import COURTESY, Scanner
from handlers.ordering.items import sees_thing
from handlers.units.grammar import Extras, read_extras

ACCEPT = "accept|accepts|accepted|accepting"
DECLINE = "decline|declines|declined|declining"
PLAIN_YES, PLAIN_NO = any_of(ACCEPT), any_of(DECLINE)
_YES = any_of(
    f"{ACCEPT}|yes|yep|yeah|yup|y|affirm|affirmative|sure|will do|wilco|on it|can do|can go|can send|"
    "can fill|can cover|can take it|will take it|take it|ill take it|well take it|will go|well go|"
    "will send|well send|sending|good to go|no problem|no worries|👍|✅"
)
_NO = any_of(
    f"{DECLINE}|cant|cannot|can not|unable|utf|negative|neg|nope|no can do|no go|scratch|pass|taking a pass|"
    "unavailable|not available|not able|dont have|do not have|have no|nothing available|nothing left|then no|"
    "no crew|no crews|no driver|no staff|no staffing|no manpower|no one|nobody|no units|no personnel|"
    "down for|are down|is down|tied up|short staffed|understaffed|"
    "on another call|on a call|out of service|oos|👎|❌"
)
_WE = any_of(
    "we|i|were|we are|but|and|sorry|copy|roger|only|just|it|that|in|go|send|with the|instead|all|both|"
    "have|got"
)
_LATE = any_of("extended eta|long eta|delayed|with a delay|extended response")
_IF_THAT_WORKS = any_of("if that works|if that helps|if you want it|if thats ok|if ok|?")
_HEDGE = any_of("but|if|maybe|might|unless|yet|until|til|till|not sure|checking|check|wait|stand by|standby")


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


def read_answer(scan: Scanner, now: datetime) -> Answer | None:
    start = scan.at
    if scan.take(PLAIN_NO):
        before = scan.at
        units = names.read_units(scan)
        scan.at = scan.at if units else before
        return Answer("no", plain=True, units=units, reason=scan.rest())
    if other := _read_other_type(scan):
        return other
    scan.at = start
    plain = scan.sees(PLAIN_YES) is not None
    scan.skip(COURTESY, _WE)
    if scan.take(_YES):
        return _read_yes(scan, now, Answer("yes", plain=plain))

    scan.at = start
    bare_no = scan.word().plain in ("no", "n") and scan.word(1).plain in ("", ",", "sorry")
    if (bare_no or scan.finds(_NO)) and not scan.finds(_HEDGE) and not _says_yes_too(scan):
        return Answer("no", reason=scan.rest())
    return None


def _says_yes_too(scan: Scanner) -> bool:
    """As in "brush 1 is down, sending brush 2"."""
    places = range(scan.at, len(scan.words))
    return any(
        _YES.match(scan.words, i) and scan.words[i - 1].plain not in ("no", "cant", "not") for i in places
    )


def _read_yes(scan: Scanner, now: datetime, answer: Answer) -> Answer:
    while not scan.done:
        if units := names.read_units(scan):
            answer.units += units
        elif read_extras(scan, now, answer.extras) or scan.match(_YES) or scan.match(_LATE):
            pass
        elif scan.word().plain in ("as", "leader") and "leader" in (scan.word().plain, scan.word(1).plain):
            scan.at += 1 + (scan.word().plain == "as")
            answer.as_leader = True
        elif answer.count is None and (count := scan.number()) is not None:
            answer.count = count
            if scan.word().plain in ("not", "of") and scan.word(1).number is not None:
                scan.at += 2
        elif (
            (thing := sees_thing(scan))
            and scan.word(thing.end - scan.at).digits is None
            and answer.kind is None
        ):
            answer.kind, scan.at = getattr(thing.meanings[0], "kind", ""), thing.end
        elif not (scan.match(COURTESY) or scan.match(_WE) or scan.eat("the", "a", "with")):
            answer.unknown = scan.rest()
    return answer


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
