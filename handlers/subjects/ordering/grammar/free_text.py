"""The parts of an order that are kept as typed: places, notes, coordinates, channels and phone numbers.

Any words could pass for free text, so it ends at the first sign of another term, and is doubted if it holds
what may be another item, a condition or a change of mind.
"""

import re
from dataclasses import dataclass
from datetime import datetime

from domain.model.resources import Need
from handlers.language.clocks import looks_like_a_time
from handlers.language.days import STREET
from handlers.language.phrases import any_of
from handlers.language.positions import POSITION
from handlers.language.scanner import Scanner
from handlers.language.times import sees_a_time
from handlers.language.vocabulary import (
    ALSO,
    ARTICLE,
    CORRECTION,
    FILLER,
    GIVE_ME,
    IF,
    JOINT,
    MAYBE,
    NEED,
    NEGATION,
    NOW,
    ORDER_VERBS,
    RELEASE,
    STAND_BY,
    TO,
    TONE_OUT,
)
from handlers.subjects.ordering.grammar.items import read_items
from handlers.subjects.ordering.grammar.places import LATER, PART_OF_A_PLACE, continues_a_reason, holds_a_time
from handlers.subjects.ordering.grammar.stated_order import StatedOrder
from handlers.subjects.ordering.grammar.terms import AS_NOTED, CLOSEST, FORM_AT_SCENE, MODE, REPORT, REPORT_TO

_TASK = any_of(
    "set|fill|refill|shuttle|relieve|protect|help|assist|run|work|supply|transport|establish|cut|mop|handle|"
    "replace|support|hold|check|search|pump|draft|block|back|do|take|bring|get|be|treat|evaluate|assess|"
    "reach|relay|spread|keep|catch|stop|knock|put|push|pull|haul|feed|finish|make|break|open|build|lay|"
    "stretch|ventilate|vent|extricate|defend|patrol|contain|attack|hit|tie|start|give|light|"
    "rotate|overhaul|dig|plow|soak|wet|drown|nurse|top|bury|look|watch|monitor|join|deal|flow|"
    "use|tear|chase"
)
_NOTE = any_of("note|bring|for|with")
_THEN = any_of("also|then|as well as|along with")
_DOUBT = (
    IF
    | MAYBE
    | STAND_BY
    | CORRECTION
    | RELEASE
    | LATER
    | "may need|possibly|probably|or|should|in case|once|when|after|until|stay|remain|wait"
    | "quarters|released|go home|return|go back|turn around|cover|coverage|backfill|move up|make it|i mean"
    | "rather|change that"
)
_ASKING = NEED | GIVE_ME | TONE_OUT | "get me|get us|upgrade"
_THE_INCIDENT = any_of(
    "(the|this|my|) (call|box|assignment|incident|job)|that (request|order|one|)|it|(the|its|their) way"
)
"""No place to report to. "The scene" is one, because it sends units past staging."""
_HARMLESS = any_of("truck stop|bus stop|rest stop|stop sign|stop light")
_ROAD = any_of("road|rd|cr|fm|rm|hwy|highway|route|rt|box|mile|lot|#|exit|station|division|div|floor|/")
_ENDS_A_PLACE = any_of("staging|meet|rally")
_SMALLEST_ROAD = 20
_CALL = any_of("call|call me|call back|callback|contact|phone|cell|my cell|at|on|is|:")
_MENTION = re.compile(r"@(?!staging\b)[^\W\d]", re.IGNORECASE)
_NTH = re.compile(r"[0-9]+(st|nd|rd|th)|first|second|third|fourth|fifth|next|another")
_ROAD_NUMBERS = re.compile(r"[1-9][0-9]*( (and|at|&) [1-9][0-9]*)?")
_LIKE_A_CLOCK = re.compile(r"1?[0-9]|2[0-4]|[0-9][0-5][0-9]|[0-9]{4}")
_LEADS_A_THING = ("the", "a", "an", "to", "at", "for", "our", "my", "of", "with")
_ONE = ("a", "an", "another")


@dataclass(frozen=True)
class FreeText:
    text: str
    is_place: bool
    doubted: bool
    is_time: bool = False
    """It cannot be taken for a place, even with a tap."""


def read_position(scan: Scanner) -> str | None:
    """Pasted coordinates or a map link, kept as typed so that the crews can open it."""
    start = scan.at
    if not scan.match(REPORT_TO):
        scan.match(TO)
    found = POSITION.match(scan.line, scan.word().start)
    if found is None:
        scan.at = start
        return None
    while not scan.done and scan.word().start < found.end():
        scan.at += 1
    return found[0].rstrip(")")


def read_phone(scan: Scanner) -> bool:
    start = scan.at
    scan.skip(_CALL)
    digits = sum(character.isdigit() for character in scan.word().plain)
    scan.at = scan.at + 1 if digits in (7, 10, 11) and scan.word().plain[0] in "(+0123456789" else start
    return scan.at > start


def read_channel(scan: Scanner) -> bool:
    start = scan.at
    scan.eat("on")
    led = scan.at
    scan.skip(scan.lexicon.channels)
    if scan.at == led or scan.thing(1) or scan.number() is None:
        scan.at = start
    return scan.at > start


def sees_a_name(scan: Scanner) -> bool:
    """As in "No Name Road" and "Sunday Lane", whose first word would otherwise mean something."""
    if scan.sees(NEGATION) and scan.word().plain != "no":
        return False
    joined = scan.word(1).plain.isalpha() and scan.word(1).plain not in ("the", "a", "at", "to", "on", "in")
    return joined and bool(scan.sees(STREET, 1) or scan.sees(STREET, 2))


def read_free_text(scan: Scanner, stated: StatedOrder, now: datetime) -> FreeText | None:
    """The text is empty if the lead word only joins two items."""
    start = scan.at
    filler = scan.sees(FILLER)
    lead = scan.sees(REPORT_TO) or scan.sees(TO) or scan.sees(_NOTE)
    if lead is None or (filler and filler.end > lead.end):
        return None
    word = lead.meanings[0]
    is_place = not scan.sees(_NOTE) and not (word == "to" and _sees_a_task(scan))
    scan.at = lead.end
    scan.eat(":")
    if word.endswith("staging") and scan.word().plain in ("", ","):
        scan.at -= 1
    body = scan.at
    thing = scan.thing(scan.word().number is not None or scan.word().plain in ("a", "an"))
    if word == "with" and thing and thing.meanings != (Need(kind="crew"),):
        return FreeText("", is_place=False, doubted=False)  # "2 engines with a tender"

    scan.eat("the")
    named = scan.at + 1 if is_place and sees_a_name(scan) else body
    scan.at = max(body + 1, named)
    while not scan.done and (
        not _text_ends(scan, stated, now)
        or (_place_goes_on(scan) if is_place else _reason_goes_on(scan, now))
    ):
        scan.at += 1
    scan.at = min(scan.at, len(scan.words))

    text = scan.text(body if is_place or word == "note" else start, scan.at)
    text = text if scan.word(-1).plain.startswith('"') else text.rstrip(".!")
    doubted = body >= scan.at or not text or _is_a_mention(scan, start)
    # Dictation writes "two tenders" as "to tenders", and units are no place.
    doubted = doubted or bool(is_place and thing and thing.plural and thing.end == scan.at)
    # "To 1431" and "on 183" are roads, but "at 2500" may be a slip for a time.
    numbers = _ROAD_NUMBERS.fullmatch(text)
    road = numbers and (word.endswith(("to", "on", "staging")) or not _LIKE_A_CLOCK.fullmatch(text))
    doubted = doubted or (not road and looks_like_a_time(scan, body, scan.at))
    doubted = doubted or _may_hold_another_term(scan, named, scan.at)
    if word in ("to", "on", "at") and (here := _THE_INCIDENT.match(scan.words, body)) and here.end == scan.at:
        return FreeText(scan.text(start, scan.at), is_place=False, doubted=False)
    return FreeText(text, is_place, doubted, is_time=not numbers and holds_a_time(scan, body, scan.at))


def _sees_a_task(scan: Scanner) -> bool:
    """At the "to" of "to fill tenders", or of "to hook this", whose verb is known by its object."""
    takes_an_object = scan.word(2).plain in ("this", "it", "them", "em", "us") and not scan.sees(ARTICLE, 1)
    return scan.sees(_TASK, 1) is not None or takes_an_object


def _is_a_mention(scan: Scanner, index: int) -> bool:
    """ "@ the school" is a place, but "@duty" may be a person."""
    return _MENTION.match(scan.line, scan.words[index].start) is not None


def _place_goes_on(scan: Scanner) -> bool:
    """As in "the park, north gate"."""
    if scan.word().plain != "," or scan.word(-1).plain.startswith('"'):
        return False
    led = any(scan.sees(words, 1) for words in (REPORT_TO, TO, _NOTE)) or scan.thing(1)
    return not led and any(scan.sees(PART_OF_A_PLACE, ahead) for ahead in (1, 2))


def _reason_goes_on(scan: Scanner, now: datetime) -> bool:
    """As in "for burns to the hands"."""
    if scan.word().plain != "to" or scan.word(-1).plain.startswith('"') or scan.sees(_TASK, 1):
        return False
    return continues_a_reason(scan) and not sees_a_time(scan, now, REPORT)


def _text_ends(scan: Scanner, stated: StatedOrder, now: datetime) -> bool:
    here, word = scan.at, scan.word().plain
    if word in (",", "?", "please", "pls", "plz", "thanks") or scan.word(-1).plain.startswith('"'):
        return True
    if scan.sees(MODE) or any(scan.sees(terms) for terms in (NOW, CLOSEST, FORM_AT_SCENE, AS_NOTED, _NOTE)):
        return True
    if scan.sees(_ENDS_A_PLACE) and sees_a_time(scan, now, _ENDS_A_PLACE):
        return False  # "north staging at 0600"
    if ((lead := scan.sees(REPORT_TO)) and not lead.meanings[0].endswith("staging")) or (
        word == "to" and not stated.report_to
    ):
        return True
    try:
        if read_position(scan) or read_channel(scan) or read_phone(scan):
            return True
        if scan.match(JOINT) or scan.match(_THEN) or scan.sees(ORDER_VERBS):
            scan.skip(FILLER, ORDER_VERBS)
            # "and a foam trailer" is one more thing wanted, even if it is not understood.
            number, alone = scan.word().number, scan.word(1).plain in ("", ",")
            road = alone and (number or 0) >= _SMALLEST_ROAD
            quantity = scan.word().plain in _ONE or (number is not None and not road)
            return bool(read_items(scan, next(reversed(stated.wanted), None))) or quantity
        # Within a place, "County Road 0210" and "Sun City" give no time.
        # Nor is the end of "0600-0700" the time.
        if (
            word == "sun"
            or scan.word(-1).plain == "-"
            or (scan.word().digits is not None and scan.sees(_ROAD, -1))
        ):
            return False
        return not (word.isalpha() and sees_a_name(scan)) and sees_a_time(scan, now, REPORT)
    finally:
        scan.at = here


def _asks_for_more(scan: Scanner, ahead: int, end: int) -> bool:
    """As in "send wrecker", "dozer too", "medic at the gate" and "2nd alarm"."""
    word, thing = scan.word(ahead), scan.thing(ahead)
    if scan.word(ahead + 1).plain == "alarm" and _NTH.fullmatch(word.plain):
        return (scan.word(ahead - 2).plain, scan.word(ahead - 1).plain) != ("for", "the")
    if thing is not None and thing.end < end and scan.finds(ALSO, thing.end, thing.end + 1):
        return True
    before = scan.word(ahead - 1).plain
    if thing is not None and thing.end < end and scan.words[thing.end].plain == "at":
        return before.isalpha() and before not in _LEADS_A_THING
    return scan.sees(_ASKING, ahead) is not None or (before == "bring" and scan.thing(ahead + 1) is not None)


def _may_hold_another_term(scan: Scanner, start: int, end: int) -> bool:
    # "To hold the line" is a task, and in "to refill a tender" the tender is only its object.
    first = start + (scan.words[start - 1].plain == "to" and scan.sees(_TASK, start - scan.at) is not None)
    for index in range(first, end):
        here = index - scan.at
        word, after = scan.words[index], scan.word(here + 1)
        harmless = scan.sees(_HARMLESS, here) or scan.sees(_HARMLESS, here - 1)
        if not harmless and (scan.sees(NEGATION, here) or scan.sees(_DOUBT, here)):
            return True
        if index + 1 < end and _asks_for_more(scan, here, end):
            return True
        counts = word.number is not None or word.plain in ("another", "more")
        counts = counts or (word.plain in _ONE and index > first)
        item = (scan.thing(here + 1) or after.plain == "type") and after.plain != "st"
        if index + 1 < end and ((counts and item) or (word.plain == "x" and after.number is not None)):
            return True
    return False
