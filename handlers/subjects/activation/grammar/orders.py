"""Finds where an order begins and ends in an activation, and leaves the reading of it to others."""

from collections.abc import Sequence
from datetime import datetime

from rapidfuzz.distance import OSA

from domain.model.plan import Person
from domain.model.values import Refused
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.size_up import BEFORE_A_NOUN, ROADS, ROUTES, is_titled, start_of_size_up
from handlers.language.vocabulary import (
    ARTICLE,
    CANCEL,
    CORRECTION,
    CRASH,
    IF,
    IS,
    MAYBE,
    NEVER,
    NEVER_MIND,
    NOT,
    ORDER_VERBS,
    PLEASE,
    US,
    WE,
    WE_ARE,
)
from handlers.subjects.activation.grammar.clauses import LEADS_IN, field_at
from handlers.subjects.ordering.grammar.order import read_terms
from handlers.subjects.ordering.grammar.stated_order import StatedOrder
from handlers.subjects.ordering.readers.overheard_orders import ASKS_FOR

_VERBS = (
    ORDER_VERBS
    | ASKS_FOR
    | "strike|give us|looking for|bring|can i have|can we have|id like|ill take|well take"
)
_BEFORE_A_COUNT = US | "a|an|the closest|the nearest|out|up|for|another|some|at least"
_BEFORE_THE_VERB = (
    WE
    | WE_ARE
    | ",|and|then|also|so|but|well|will|ill|im|am|are|gonna|going|to|please|go|ahead|can|you|do|be|"
    "definitely|really|still|lets"
)
_FORESEEN = (
    NOT | NEVER | MAYBE | "may|probably|possibly|likely|could|would|should|shouldnt|doesnt|didnt|already|"
    "expect|anticipate|prepare|ready|about|cant|might have|eventually|did"
)
CONDITION = IF | "unless|in case|once|should it"
_LATER = CONDITION | "later|eventually|maybe|at some point"
_IF_THEY_CAN = any_of("if available|if possible|if you can|if you have|if they can|if you got|if avail")
_AMENDS = CORRECTION | CANCEL | NEVER_MIND | "no wait|wait|scratch|hold off|make it|belay"
_ALARM = any_of("alarm|all call")
_DOUBTS = any_of("dont think|not think|dont believe|i doubt|not sure|dont know")
_SENDS = any_of("send|roll|bring|start|respond")
_WANTED = PLEASE | "needed|asap"
_VEHICLES = CRASH | "accident|collision|vehicle fire|truck fire|boat fire|semi"
_WRECKED = any_of("truck|trucks|tanker|tankers|bus|buses|boat|boats")
_THERE = any_of("on scene|at scene|here|enroute|en route|responding|coming|rolling")
_REPORTS = IS | NOT | CANCEL | ",|got|had|sent|with"
_SHORT_NAME = 3
_FARTHEST_THING = 6
_MOST_WITH_NO_VERB = 12
_MOST_WORDS = 40


def without_orders(scan: Scanner, people: Sequence[Person], now: datetime) -> tuple[str, str]:
    """The rest of the line, and its orders. One that is denied, conditional or foreseen is no order."""
    rest, orders, start, at = [], [], 0, 0
    while at < len(scan.words) and not (scan.sees(CONDITION, at) and not scan.sees(_IF_THEY_CAN, at)):
        asks = _asks(scan, at)
        if not (asks or _counts(scan, at)):
            at += 1
            continue
        lead, end = at, _end_of_order(scan, at, people, now)
        while lead > start and scan.sees(_BEFORE_THE_VERB, lead - 1) and scan.word(lead).plain != ",":
            lead -= 1
        doubts = (found := scan.sees(_DOUBTS, lead - 2)) and found.end == lead
        denied = scan.word(lead).plain != "," and (doubts or scan.sees(_FORESEEN, lead - 1))
        lead -= not asks and (scan.word(lead - 1).plain == "with" or _is_a_slip(scan.word(lead - 1).plain))
        polite = scan.word(lead - 1).plain in ("could", "would") and scan.word(lead).plain in (
            "you",
            "i",
            "we",
        )
        later = any(scan.sees(_LATER, i) and not scan.sees(_IF_THEY_CAN, i) for i in range(at, end))
        if not ((denied and not polite) or later) and (asks or _is_only_a_list(scan, at, end, now)):
            rest.append(scan.text(start, lead - polite).rstrip(" /"))
            courteous = polite or any(word.plain == "can" for word in scan.words[lead:at])
            orders.append(scan.text(at, end).rstrip(" -–—?" if courteous else " -–—"))
            start = end + (scan.word(end).plain == ",")
        commas = (i for i in range(at + 1, end) if scan.words[i].plain == ",")
        at = max(start, next(commas, end) if asks else at + 1)
    rest.append(scan.text(start))
    return ", ".join(filter(None, rest)) if orders else scan.line, ", ".join(orders)


def _asks(scan: Scanner, at: int) -> bool:
    """Great Need Road and "call me" ask for nothing."""
    if scan.word(at).plain == "have":
        who = scan.sees(scan.lexicon.suppliers, at + 1), scan.thing(at + 2)
        return any(each and scan.sees(_SENDS, each.end) for each in who)
    if not (verb := scan.sees(_VERBS, at)) or scan.sees(ROADS, verb.end) or scan.sees(ARTICLE, at - 1):
        return False
    after = verb.end
    if scan.word(after).plain == "to":
        return False
    while found := scan.sees(_BEFORE_A_COUNT, after):
        after = found.end
    counted = scan.word(after).number is not None and not scan.finds(ROADS, after, after + 3)
    plainly = scan.sees(ASKS_FOR, at) is not None
    counted = counted or (not plainly and scan.sees(scan.lexicon.suppliers, after) is not None)
    for i in range(after, after + (_FARTHEST_THING if plainly or counted or after > verb.end else 1)):
        if scan.word(i).plain == ",":
            break
        if any((scan.thing(i), scan.sees(scan.lexicon.short_units, i), scan.sees(_ALARM, i))):
            return True
    return plainly and counted


def _counts(scan: Scanner, at: int) -> bool:
    """With no verb it follows a comma, the name or the size-up, unlike "dispatch is sending 2 tenders"."""
    word, before = scan.word(at), scan.word(at - 1).plain
    thing = scan.thing(at + 1) or scan.thing(at + 3)
    counted = thing is not None and (word.number is not None or word.plain in ("a", "an"))
    if before == ",":
        return counted or bool((alone := scan.thing(at)) and scan.sees(_WANTED, alone.end))
    last = at - 1 - (before in ("and", "with"))
    # The number may be a road's, as in "Highway 6 tanker".
    several = thing is not None and thing.plural and 1 < (word.number or 0) <= _MOST_WITH_NO_VERB
    if not (counted and (several or last < at - 1)) or scan.sees(ROUTES, last):
        return False
    ends_a_part = is_titled(scan, last) or scan.sees(ROADS, last) or scan.word(last).digits is not None
    short_name = at <= _SHORT_NAME and not (scan.finds(_REPORTS, 0, at) or before.endswith("ing"))
    return bool(ends_a_part or (several and short_name) or _is_a_slip(before) or before in ("fire", "acres"))


def _is_a_slip(word: str) -> bool:
    return (
        any(word[:1] == verb[0] and OSA.distance(word, verb) == 1 for verb in ("need", "send"))
        and word != "sent"
    )


def _is_only_a_list(scan: Scanner, at: int, end: int, now: datetime) -> bool:
    """At a wreck, "2 trucks" may be what was wrecked, and "2 engines on scene" only tells."""
    if end < len(scan.words) and scan.words[end].plain != "," and _begins_size_up(scan, end):
        return False
    stated = _terms(scan, at, end, now)
    understood = stated and stated.drafts and not (stated.unknown or stated.may_be_report or stated.notes)
    return bool(understood) and not (scan.finds(_VEHICLES, 0) and scan.finds(_WRECKED, at, end))


def _begins_size_up(scan: Scanner, at: int) -> bool:
    return any(start_of_size_up(scan, i) == at for i in range(at, min(at + _FARTHEST_THING, len(scan.words))))


def _terms(scan: Scanner, at: int, end: int, now: datetime) -> StatedOrder | None:
    try:
        return read_terms(Scanner(scan.text(at, end), scan.lexicon), now)
    except (Refused, Unclear):
        return None


def _end_of_order(scan: Scanner, start: int, people: Sequence[Person], now: datetime) -> int:
    for at in range(start + 2, min(len(scan.words), start + _MOST_WORDS)):
        if scan.word(at).plain == "," and not _goes_on(scan, at + 1, people, now):
            return at
        field = field_at(scan, at, people)
        # "Have them stage at the store" is where this order reports, and "a tender in Birch" is whose.
        if field and field.part != "agency" and scan.word(at - 1).plain not in ("them", "em"):
            lead = at
            while scan.sees(LEADS_IN, lead - 1) and not scan.thing(lead - 1) and lead > start + 2:
                lead -= 1
            if not scan.sees(BEFORE_A_NOUN, lead - 1):
                return lead
        # In an order, "on scene by 1800" is a time.
        begins = None if scan.word(at).plain == "on" else start_of_size_up(scan, at)
        if (
            begins
            and begins > start + 2
            and not scan.thing(begins)
            and not scan.sees(BEFORE_A_NOUN, begins - 1)
        ):
            return begins
        if scan.sees(_FORESEEN, at) and (_asks(scan, at + 1) or _may_add(scan, at)):
            return at - (scan.word(at - 1).plain in ("but", "and", "we"))
    return len(scan.words)


def _may_add(scan: Scanner, at: int) -> bool:
    """As in "and maybe a dozer"."""
    return scan.word(at).plain in ("maybe", "possibly", "probably") and scan.thing(at + 2) is not None


def _goes_on(scan: Scanner, at: int, people: Sequence[Person], now: datetime) -> bool:
    """Whether the clause after an order adds to it or corrects it."""
    end = next((i for i in range(at, len(scan.words)) if scan.words[i].plain == ","), len(scan.words))
    if scan.finds(_AMENDS, at, end) or scan.sees(_IF_THEY_CAN, at):
        return True
    if scan.sees(CONDITION, at):
        return not any(_asks(scan, i) for i in range(at, len(scan.words)))
    if field_at(scan, at, people) or scan.finds(_FORESEEN, at, end):
        return False
    stated = _terms(scan, at, end, now)
    if stated is None or scan.word(at + 1).plain in ("them", "em"):
        return True
    return not (stated.unknown or (stated.drafts and stated.may_be_report and scan.finds(_THERE, at, end)))
