"""Tells an incident's name from its size-up, where no comma does."""

from datetime import datetime

from domain.model.values import Refused
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.times import read_when
from handlers.language.vocabulary import ARTICLE, CRASH, ORDER_VERBS, ROAD, TO

ROADS = ROAD | (
    "ln|drive|dr|avenue|ave|blvd|boulevard|way|trail|court|ct|circle|loop|highway|hwy|parkway|pkwy|pike|terrace"
)
ROUTES = any_of("cr|fm|rm|rr|sr|sh|us|i|ih|interstate|route|rt|rte|highway|hwy|mile marker|mm|exit|station")
PREPOSITION = TO | (
    "in|of|by|for|from|near|behind|beside|past|off|into|onto|toward|towards|around|across|above|below"
)
BEFORE_A_NOUN = PREPOSITION | ARTICLE
_BURNS = (
    "structure|house|barn|hay barn|pole barn|shed|garage|grass|brush|wildland|vegetation|veg|woods|timber|"
    "forest|field|pasture|hay|crop|car|vehicle|truck|semi|rv|tractor|trailer|mobile home|apartment|building|"
    "commercial|residential|warehouse|kitchen|attic|chimney|basement|dumpster|trash|silo|electrical|working|wild"
)
_FIRE = any_of("|".join(f"{kind} fire" for kind in _BURNS.split("|")))
_EVENT = CRASH | (
    "wildfire|hazmat|gas leak|fuel spill|chemical spill|explosion|derailment|accident|collision|pileup|"
    "water rescue|fully involved|well involved|smoke showing|fire showing|flames showing|nothing showing|"
    "heavy smoke|heavy fire|wind driven|we have|weve got|we got|i have|ive got|i got|theres|there is|"
    "report of|reports of|reported|im|i am|on scene|"
    "structures threatened|homes threatened"
)
_MEASURE = any_of("acre|acres|ac|story|storey|stories|vehicle|vehicles|car|cars|patients|structures|homes")
_DESCRIBES = any_of(
    _BURNS + "|a|an|about|approx|approximately|roughly|around|maybe|large|big|small|major|possible|confirmed|"
    "fast|moving|running|tanker|bus|train|multi|with|its|for"
)
_JOINS_PLACES = any_of("and|at|near|off|by|/|x|of|between|to|in|on|fire|incident|#|mile|mm|exit|block")
_DIRECTION = any_of("north|south|east|west|n|s|e|w|nb|sb|eb|wb|northbound|southbound|eastbound|westbound")
_AT = any_of("at|on|off|off of|near|out at|out on")
_NO_PLACE = any_of(
    "fire|scene|location|us|me|it|this|our|my|least|arrival|both|all|one|side|drill|exercise|tac"
)
_ENDS_A_PLACE = (
    _AT
    | ORDER_VERBS
    | (",|and|with|we|its|it|is|now|asap|please|spreading|moving|heading|for|?|cp|icp|command post|staging")
)
LONGEST_PLACE = 6


def is_titled(scan: Scanner, at: int) -> bool:
    """Typed with a capital as names are, which says nothing in a line of capitals."""
    typed = scan.line[scan.words[at].start : scan.words[at].end] if 0 <= at < len(scan.words) else ""
    return typed[:1].isupper() and not scan.line.isupper()


def start_of_size_up(scan: Scanner, at: int) -> int | None:
    """If a kind of fire, a measure or the like stands at `at`, where the words that describe it begin."""
    measured = scan.words[at].number is not None and scan.sees(_MEASURE, at + 1)
    found = measured or scan.sees(_FIRE, at) or scan.sees(_EVENT, at)
    if not found or scan.sees(ROADS, found.end):
        return None
    while at and scan.sees(_DESCRIBES, at - 1) and not is_titled(scan, at - 1):
        at -= 1
    if at > 1 and scan.word(at - 1).plain in ("to", "-", "or") and scan.word(at - 2).number is not None:
        return at - 2
    return at


def is_size_up(scan: Scanner) -> bool:
    starts = (start_of_size_up(scan, at) for at in range(len(scan.words)))
    return 0 in starts or scan.word().plain in ("fire", "smoke", "a", "an")


def name_and_size_up(scan: Scanner) -> tuple[str, str]:
    end = next(filter(None, (_name_ends(scan, at) for at in range(1, len(scan.words)))), len(scan.words))
    rest = end + (scan.word(end).plain in (",", ":"))
    return scan.text(0, end).rstrip(" -–—/"), scan.text(rest).lstrip("-–— ")


def _name_ends(scan: Scanner, at: int) -> int | None:
    word, before = scan.words[at], scan.words[at - 1]
    gap = scan.line[before.end : word.start]
    # The full stop of "St. Mary's" and "Hwy. 29" ends nothing.
    shortens = scan.line[word.start] == "." and len(before.plain) <= 3 and before.digits is None
    if (word.plain in (",", ":") and not shortens) or any(mark in gap for mark in ("—", "–", "--")):
        return at
    if start := start_of_size_up(scan, at):
        # "Bus crash", "Engine house fire" and "Oak Barn fire" are names.
        kinds = (scan.sees(_DESCRIBES, i) or scan.thing(i) or scan.word(i).number for i in range(start))
        building = at == 1 and is_titled(scan, at) and word.plain in ("barn", "house", "field")
        return None if all(kinds) or building or scan.sees(BEFORE_A_NOUN, start - 1) else start
    numbered = before.digits is not None and (scan.sees(ROADS, at - 2) or scan.sees(ROUTES, at - 2))
    road = scan.sees(ROADS, at - 1) or (scan.sees(_DIRECTION, at - 1) and scan.sees(ROADS, at - 2))
    goes_on = (
        is_titled(scan, at)
        or shortens
        or (word.digits is not None and not numbered)
        or word.start == before.end
        or any(scan.sees(words, at) for words in (_JOINS_PLACES, _DIRECTION, ROADS))
    )
    # Where the capitals stop, so does the name, unless little is left or it is a road's.
    capitals = at > 1 and all(is_titled(scan, i) or scan.words[i].digits for i in range(at))
    prose = capitals and at + 2 < len(scan.words) and not scan.finds(ROADS, at, at + 2)
    ends = prose or (at > 1 and (road or numbered) and at + 1 < len(scan.words))
    return at if ends and not goes_on else None


def place_in(scan: Scanner, now: datetime) -> str:
    """As in "barn fire on Mill Road" and "structure fire 410 Main St", to name the incident by."""
    for at in range(len(scan.words)):
        lead, fire = scan.sees(_AT, at), scan.sees(_FIRE, at)
        if fire and scan.finds(ROADS, fire.end, fire.end + 3) and not scan.sees(PREPOSITION, fire.end):
            lead = fire
        if (
            not lead
            or scan.sees(_NO_PLACE, lead.end)
            or _is_a_time(Scanner(scan.text(at), scan.lexicon), now)
        ):
            continue
        if scan.word(lead.end).plain == "the" and not is_titled(scan, lead.end + 1):
            continue
        ends = (end for end in range(lead.end, len(scan.words)) if scan.sees(_ENDS_A_PLACE, end))
        words = Scanner(scan.text(lead.end, next(ends, None)).rstrip(".!"), scan.lexicon)
        place = name_and_size_up(words)[0]
        if len(place.split()) <= LONGEST_PLACE and any(map(str.isalpha, place)):
            return place
    return ""


def _is_a_time(scan: Scanner, now: datetime) -> bool:
    try:
        return read_when(scan, now) is not None and (scan.done or scan.word().plain == ",")
    except (Refused, Unclear):
        return True
