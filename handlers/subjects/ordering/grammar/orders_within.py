"""Finds where orders and units' reports begin and end among other words, but does not read them."""

from collections.abc import Callable
from datetime import datetime

from rapidfuzz.distance import OSA

from domain.model.values import Refused
from handlers.language.patterns import Pattern
from handlers.language.scanner import Scanner, Unclear
from handlers.language.size_up import BEFORE_A_NOUN, ROADS, ROUTES, is_titled, start_of_size_up
from handlers.language.tagged_line import STOPS, TaggedLine
from handlers.language.vocabulary import CRASH
from handlers.subjects.ordering.grammar.order import read_terms
from handlers.subjects.ordering.grammar.stated_order import StatedOrder

_PAD = "(me|us|out|up|for|at|least|please|SEVERAL|MORE|the_closest|the_nearest|mutual_aid|:)*"
_ASKED = Pattern(
    f"(ASK|POLITE|strike|give) {_PAD} (AGENCY for?)? (KIND|UNIT|COUNT WORD? alarm|COUNT? all call) |"
    f" (need|send|request|requesting|give_me|want) {_PAD} (NUM|ALL|COUNT? WORD WORD? WORD? KIND) |"
    " have (AGENCY|COUNTED) ASK | REQUEST KIND"
)
_LEAD = Pattern("(WE|WILL|POLITE|AND|FILLER|ASK to|to|you|be|do|am|are)+ | (then|so|but) (WE|WILL|FILLER)*")
UNITS = "AGENCY? UNIT (,? AND? AGENCY? UNIT)*"
_REPORTED = Pattern(f"(WE? HAVE)? {UNITS} (IS|ALL|FILLER)* STATUS CREW? | WE? STATUS with {UNITS}")
_WANTED = Pattern("KIND (,? AND? KIND)* (WANTED|please|asap|immediate_need|immediately|code_3)")
_ALARM = Pattern("(a|COUNT)? (second|2nd|third|3rd|a_second|a_2nd|a_third|a_3rd) alarm")
_FORESEEN = Pattern("(but|AND)? WE? WILL? (MAYBE|NOT) (WILL|WE)* (ASK|KIND) | WE? CANCEL BARE")
_OUTCOME = Pattern("(WE (WILL|MAYBE)|well|ill|(WILL|MAYBE) ASK)")
_AMENDS = ("CORRECT", "OOPS", "CANCEL", "hold_off")
_ASKS_AHEAD = ("need", "needing", "want", "request", "requesting", "require", "COUNTED")
_TOLD = ("HAVE", "IS", "already", "dispatched", "already_dispatched")
_MOST_WITH_NO_VERB = 12
_MOST_PARTS = 40

FieldStart = Callable[[int], int | None]
"""If a field is named at that word, the first of the words that lead in to it."""


def without_orders(
    scan: Scanner, now: datetime, field_start: FieldStart = lambda _: None, *, reports: bool = False
) -> tuple[str, str]:
    """The rest of the line, and its orders. One that is denied, conditional or foreseen is no order.

    With `reports`, units that are said to be dispatched, on the way or there are put before the orders.
    """
    line, start, at = TaggedLine(scan), 0, 0
    rest, told, orders = list[str](), list[str](), list[str]()
    while at < len(line):
        asks, report = _asks(line, at), _end_of_report(line, at) if reports else 0
        if not (asks or report or _counts(line, at)):
            at += 1
            continue
        lead = line.start_of(_LEAD, at, start)
        while lead < at and line.at(lead).has("fast", "quickly", "hot", "over", "command", "county"):
            lead += 1
        end = report or _end_of_order(line, at, now, field_start)
        if is_meant(line, lead, at, end) and (asks or report or _is_only_a_list(line, at, end, now)):
            lead -= not asks and (line.at(lead - 1).has("with") or _is_a_slip(line.at(lead - 1).words))
            rest.append(line.text(start, lead - (lead > 0 and line.at(lead - 1).has(","))).rstrip(" /"))
            words = line.text(at, end).rstrip(" -–—" + "?" * line.has("POLITE", start=lead, end=at + 1))
            (told if report else orders).append(words)
            at = start = end + line.at(end).has(",")
        else:
            at = min(end, line.first(",", start=at + 1)) if asks or report else at + 1
    if not (told or orders):
        return scan.line, ""
    return ", ".join(filter(None, [*rest, line.text(start)])), ", ".join(told + orders)


def _asks(line: TaggedLine, at: int) -> bool:
    """Great Need Road, Page Tower, "the call" and "get the truck out" ask for nothing."""
    if (alarm := line.end_of(_ALARM, at)) and line.at(alarm).has(",", "DETAIL", "please"):
        return not line.at(at - 1).has("SMALL", "ASK", "HAVE") or line.at(at - 1).has("AND")
    end = line.end_of(_ASKED, at)
    if not end or line.scan.finds(ROADS, line.word(at + 1), line.word(end) + line.at(end - 1).has("NUM")):
        return False
    what, plainly = line.at(end - 1), line.at(at).has("need", "send", "request", "requesting")
    the = what.has("DEFINITE") and not (plainly or what.agency or line.has("me", "us", start=at, end=end))
    named = at == 0 and what.has("BARE") and not plainly and is_titled(line.scan, what.start)
    return not (
        the or named or line.at(at).has("getting", "ordering") or line.at(at - 1).has("a", "an", "the")
    )


def _end_of_report(line: TaggedLine, at: int) -> int:
    end = line.end_of(_REPORTED, at)
    there = any(part.status in ("dispatched", "enroute", "on_scene") for part in line.parts[at:end])
    # "On scene of a house fire" and "coming" go on to tell of something else.
    return end if there and not (line.at(end).has("of", "?") or line.at(end - 1).has("coming")) else 0


def _counts(line: TaggedLine, at: int) -> bool:
    """With no verb it follows a comma, the name or the size-up, unlike "dispatch is sending 2 tenders"."""
    part, before, scan = line.at(at), line.at(at - 1), line.scan
    wanted = bool(line.end_of(_WANTED, at))
    if before.has(",") or not part.has("COUNTED"):
        return before.has(",") and (part.has("COUNTED") or wanted)
    joined = before.has("and", "with")
    last = part.start - 1 - joined
    # The number may be a road's, as in "Highway 6 tanker".
    several = part.has("PLURAL") and 1 < (part.number or 0) <= _MOST_WITH_NO_VERB
    if not (several or joined or wanted) or scan.sees(ROUTES, last):
        return False
    ends_a_name = is_titled(scan, last) or scan.sees(ROADS, last) or scan.word(last).digits is not None
    tells = line.has("IS", "HAVE", "CANCEL", ",", *STOPS, end=at) or before.words.endswith("ing")
    ends_a_size_up = before.has("fire", "acres", "showing") or (
        before.has("SIZE_UP") and not part.noun.startswith("truck")
    )
    ends_a_size_up = ends_a_size_up or (wanted and not before.has("SMALL", "GIVE", "CANCEL", *STOPS))
    short_name = several and part.start <= 3 and not tells
    return bool(ends_a_name or short_name or _is_a_slip(before.words) or ends_a_size_up)


def _is_a_slip(word: str) -> bool:
    near = (word[:1] == verb[0] and OSA.distance(word, verb) == 1 for verb in ("need", "send"))
    return any(near) and word != "sent"


def is_meant(line: TaggedLine, lead: int, at: int, end: int) -> bool:
    who = lead - line.at(lead - 1).has("THAT", "AGENCY")
    before = who - 1 if who and not (line.at(who - 1).has("yet") or line.at(lead).has("but", "so")) else who
    stopped = line.has(*STOPS, "CANCEL", "expect", start=before, end=at) or line.at(lead).has("do", "are")
    # "Birch will send a tender" foretells, but "we will need one" asks.
    stopped = stopped or (line.has("WILL", start=lead, end=at) and not line.at(at).has(*_ASKS_AHEAD))
    if stopped or line.has("CONDITION", "later", "eventually", "maybe", "AGO", start=at, end=end):
        return False
    condition = next((i for i in reversed(range(at)) if line.at(i).has("CONDITION")), None)
    if condition is None:
        return True
    # A condition reaches past a comma until something has been said to follow from it.
    its, own = line.sentence(condition), line.sentence(at)
    spent = any(
        _asks(line, i) if i < condition else i > condition + 2 and line.end_of(_OUTCOME, i) for i in its
    )
    at_once = own.start > its.stop + 1 and line.has("now", "right_now", "for_now", start=lead, end=own.stop)
    return at > its.stop and (spent or at_once)


def _is_only_a_list(line: TaggedLine, at: int, end: int, now: datetime) -> bool:
    """Unlike "2 engines on scene", which only tells."""
    if line.at(end).has("STATUS", "HAVE", "IS"):
        return False
    stated = _terms(line, at, end, now)
    understood = stated and stated.drafts and not (stated.unknown or stated.may_be_report or stated.notes)
    return bool(understood) and not may_be_wrecked(line, at, end)


def may_be_wrecked(line: TaggedLine, at: int, end: int) -> bool:
    """At a wreck, "2 trucks" may be what was wrecked."""
    wreck = line.scan.finds(CRASH) or line.has("accident", "collision", "semi", "vehicle", "boat", end=at)
    wrecked = any(part.noun.startswith(("truck", "tanker", "bus", "boat")) for part in line.parts[at:end])
    return wreck and wrecked


def _terms(line: TaggedLine, at: int, end: int, now: datetime) -> StatedOrder | None:
    try:
        return read_terms(Scanner(line.text(at, end), line.scan.lexicon), now)
    except (Refused, Unclear):
        return None


def _end_of_order(line: TaggedLine, start: int, now: datetime, field_start: FieldStart) -> int:
    scan, head = line.scan, line.end_of(_ASKED, start) or line.end_of(_ALARM, start) or start + 1
    for at in range(head, min(len(line), start + _MOST_PARTS)):
        part = line.at(at)
        if part.has(",") and not _goes_on(line, at + 1, now, field_start):
            return at
        # "And Engine 21 en route" is one more thing asked for.
        report = _end_of_report(line, at)
        told = report and (
            not line.at(at - 1).has("AND", "UNIT", ",") or line.has(*_TOLD, start=at, end=report)
        )
        if told or line.end_of(_FORESEEN, at):
            return at
        # In an order, "on scene by 1800" is a time, and "to north staging" is where it reports.
        size_up = None if part.has("STATUS", "KIND") else start_of_size_up(scan, part.start)
        begins = field_start(part.start) or size_up
        if begins and not scan.sees(BEFORE_A_NOUN, begins - 1):
            end = next(i for i in range(head, at + 1) if line.word(i) >= begins)
            if not (part.has("DETAIL") and line.at(end - 2).has("to") and line.at(end - 1).has("WORD")):
                return end
    return len(line)


def _goes_on(line: TaggedLine, at: int, now: datetime, field_start: FieldStart) -> bool:
    """Whether the clause after an order adds to it or corrects it."""
    end = line.first(",", start=at)
    if line.has(*_AMENDS, start=at, end=end) or line.scan.word(line.word(at) + 1).plain in ("them", "em"):
        return True
    if line.at(at).has("CONDITION"):
        return not any(_asks(line, i) or line.end_of(_OUTCOME, i) for i in range(at, len(line)))
    if (
        field_start(line.word(at)) is not None
        or line.has(*STOPS, start=at, end=end)
        or _end_of_report(line, at)
        or (line.at(at).has("UNIT") and line.at(at + 1).has("on_it"))
    ):
        return False
    stated = _terms(line, at, end, now)
    reports = (
        stated and stated.drafts and stated.may_be_report and line.has("STATUS", "HERE", start=at, end=end)
    )
    return stated is None or not (stated.unknown or reports)
