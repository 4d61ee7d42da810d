"""Cuts a line into its fields, its order and its free words, whether or not commas part them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from domain.model.incident import Detail
from domain.model.plan import Person
from handlers.language import names
from handlers.language.patterns import Pattern
from handlers.language.phrases import Phrases, any_of, table
from handlers.language.scanner import Scanner, Unclear
from handlers.language.size_up import BEFORE_A_NOUN, PREPOSITION, ROADS, ROUTES, is_titled, start_of_size_up
from handlers.language.tagged_line import STOPS, TaggedLine
from handlers.language.vocabulary import ARTICLE, NEGATION, NOT, TO, WE, WE_ARE
from handlers.subjects.ordering.grammar.orders_within import without_orders

_LABELS: dict[Detail, str] = {
    "size_up": "size up|sizeup|situation",
    "command_post": "cp|icp|command post|incident command post",
    "staging": "staging|staging area|primary staging|stage|assembly point|reporting place",
    "secondary_staging": "secondary staging|secondary staging area|staging 2",
    "mission": "mission|tasking",
    "contact": "contact|poc|point of contact",
    "channel": "channel|radio channel|talkgroup|command channel|command frequency|control channel|"
    "travel channel|travel frequency|travel freq",
    "tactical": "tactical|tactical channel|tactical frequency|tac channel",
}
DETAILS: Phrases[Detail] = table(_LABELS)
_MISTYPED: Phrases[Detail] = table(_LABELS, slips=True)
_NO_SLIP = any_of("staying|stating|staring|staking|contract|channels|missions|talking|taking|tacking|stages")
LINK = TO | (
    ":|is at|is|now|will be|will be at|is on|will be on|is now|is now at|is going to be|is going to be at|"
    "set up at|is set up at|located at|is located at|established at|moved to|has moved to|is moving to"
)
AGENCY = any_of("in|jurisdiction|agency")
COMMANDER = any_of("commander|ic|incident commander")
PLACES: tuple[Detail, ...] = ("command_post", "staging", "secondary_staging")
# Mission Hills, Channel Road, Stage Coach Trail.
BEGINS_NAMES = any_of("mission|contact|channel|stage|situation|agency|commander|tactical")
_COMMAND_IS = any_of("command is at|command at|command will be at|command is in|command post up at")
_GATHER = any_of(
    "stage (everyone|everybody|units|all units|incoming units) at|"
    "(units|everyone|everybody) (report to|meet at)"
)
_CALL_ME = any_of(
    "call me|reach me|text me|call|callback|call back|cell|phone|number|phone number|cell number|"
    "callback number|call back number|contact|contact me|contact number"
)
_RADIO = any_of(
    "radio|contact me|reach me|freq|frequency|comms|ops|operations|traffic|operating|working|go to|switch to"
)
_TALKS_ON = any_of(
    "(talking|talk|radio|radios|radio traffic|comms|communications|ops|operations|freq|frequency) "
    "(|is|are|will be) on|freq|frequency|comms"
)
# These begin a channel's name in any county, whatever words its plan adds.
_USUAL_CHANNELS = any_of("fireground|fg|v fire|vfire|v tac|vtac")
_ENDS_A_CHANNEL = any_of("red|blue|green|white|gold|yellow|orange|black|silver|gray|grey|purple|fireground")
_NO_CHANNEL = ROUTES | ROADS | BEFORE_A_NOUN | ",|and|is|side|floor|division|div|scene"
_RANKS = any_of("chief|captain|capt|lt|lieutenant")
_TASKS = any_of("hold|protect|keep|stop|contain|defend|search|structure|exposure|water|evacuate|cut")
NO_VALUE = NOT | ",|none|and|yet|tbd|officer|manager|?|unknown|to follow|to be determined|later"
_LANDMARKS = any_of("park|creek|hills|ridge|grove|canyon|valley|trees|brush|breaks")
_OTHER_LEVELS = any_of("staging|hazmat|trauma|evac|evacuation|evacuations|of|suits")
_BEFORE_A_STATEMENT = Pattern("(the|our|my|new|move|moving|put|we? will|well|lets|establish|establishing)+")
_A_TIME = Pattern("(CLOCK HOURS?|NUM? DAY|SPAN) DAY*")
NO_PLACE = any_of("capacity|risk|fire|danger|the way|its way|the problem|the issue|hold|trouble")
_WHERE = any_of("the|in|behind|by|beside|next to|across from|near")
_IS_THE = any_of("for|as|as the|as our|for the|is the|is our|will be the|will be our")
LEADS_IN = (
    WE
    | WE_ARE
    | ",|and|with|then|also|so|the|our|my|well|will|ill|im|am|are|be|lets|please|put|set|up|setting|make|"
    "it|a|use|using|have|units|all|everyone|incoming|crews|can|you|move|moving|new|establish|establishing"
)

Part = Detail | Literal["level", "agency", "commander", "free"]


@dataclass(frozen=True)
class Field:
    part: Part
    value: int
    """Where its value begins."""
    end: int | None = None
    """Where it ends, if it is of a kind that has a known end."""
    linked: bool = False
    """A link word or the value itself shows that this is no mere mention."""


def field_at(scan: Scanner, at: int, people: Sequence[Person], *, in_name: bool = False) -> Field | None:
    """Many labels are everyday words or begin names, so each needs a value of its own kind after it."""
    if scan.word(at).plain in ("level", "lvl"):
        level = scan.word(at + 1).number in (1, 2, 3) and not scan.sees(_OTHER_LEVELS, at + 2)
        return Field("level", at, at + 2, True) if level and not scan.sees(ROADS, at + 2) else None
    if (call := scan.sees(_CALL_ME, at)) and (
        end := _end_of_phone(scan, value := _after_link(scan, call.end))
    ):
        return Field("contact", value, end, True)
    if found := scan.sees(_COMMAND_IS, at):
        return Field("command_post", found.end, None, True)
    if found := scan.sees(_GATHER, at):
        return Field("staging", found.end, None, True)
    may_be_a_slip = not scan.sees(_NO_SLIP, at)
    if label := scan.sees(DETAILS, at):
        if scan.word(label.end).plain != "me":
            return _detail(scan, at, label.meanings[0], label.end)
    elif (slip := scan.sees(_MISTYPED, at)) and _after_link(scan, slip.end) > slip.end and may_be_a_slip:
        return _detail(scan, at, slip.meanings[0], slip.end)
    if (talks := scan.sees(_TALKS_ON, at)) and (end := _end_of_channel(scan, talks.end, surely=True)):
        return Field("channel", talks.end + (scan.word(talks.end).plain == "channel"), end, True)
    radio = scan.sees(_RADIO, at)
    value = _after_link(scan, radio.end if radio else at)
    named = scan.sees(scan.lexicon.channels, value) or scan.sees(_USUAL_CHANNELS, value)
    if named and (radio or value == at or scan.word(at).plain == "on"):
        value += scan.word(value).plain == "channel"
        end = _end_of_channel(scan, value, surely=bool(radio and scan.sees(_USUAL_CHANNELS, value)))
        return Field("channel", value, end, True) if end else None
    return _agency_or_commander(scan, at, people, in_name)


def _detail(scan: Scanner, at: int, detail: Detail, end: int) -> Field | None:
    value = _after_link(scan, end)
    linked = value > end or (detail in PLACES and scan.sees(PREPOSITION, end) is not None)
    if value >= len(scan.words) or scan.sees(NO_VALUE, value) or scan.sees(ROADS, end):
        return None
    if detail in PLACES and is_a_time(scan, value):
        return None
    if detail in ("channel", "tactical") and (last := _end_of_channel(scan, value, surely=True)):
        return Field(detail, value, last, True)
    phones = (_end_of_phone(scan, i) for i in range(value, value + 4))
    if detail == "contact" and (last := next(filter(None, phones), None)):
        return Field(detail, value, last, True)
    if scan.sees(BEGINS_NAMES, at) and end == at + 1 and not (detail == "contact" and scan.sees(_RANKS, end)):
        says_so = linked if detail in PLACES else scan.word(end).plain in (":", "is", "will")
        tasked = detail == "mission" and (scan.sees(_TASKS, value) or scan.word(end).plain == "to")
        return Field(detail, value, None, True) if says_so or tasked else None
    return Field(detail, value, None, linked or bool(scan.sees(ARTICLE, value)) or is_titled(scan, value))


def is_a_time(scan: Scanner, at: int) -> bool:
    """As in "staging at 0600", but not "staging at 1200 Main St"."""
    value = TaggedLine(scan.with_words(scan.words[at : at + 5]))
    end = value.end_of(_A_TIME, int(value.at(0).has("in", "by")))
    return bool(end) and value.at(end).has(",", "SMALL") and not value.at(end).has("county", "at")


def gives_a_time_for_a_place(scan: Scanner) -> bool:
    label = scan.sees(DETAILS)
    return bool(label and label.meanings[0] in PLACES and is_a_time(scan, _after_link(scan, label.end)))


def fields_and_orders(
    scan: Scanner, people: Sequence[Person], now: datetime, *, reports: bool = True
) -> tuple[str, str]:
    def field_start(at: int) -> int | None:
        field = field_at(scan, at, people)
        # "Have them stage at the store" is where an order reports, and "a tender in Birch" is whose.
        if not field or field.part == "agency" or {"them", "em"} & {scan.word(at + i).plain for i in (-1, 1)}:
            return None
        while scan.sees(LEADS_IN, at - 1) and at and not scan.thing(at - 1):
            at -= 1
        return at

    return without_orders(scan, now, field_start, reports=reports)


def begins_with_a_field(scan: Scanner, people: Sequence[Person]) -> bool:
    """As "cp is the red barn" does, but not "staging is full"."""
    line = TaggedLine(scan)
    at = line.word(line.end_of(_BEFORE_A_STATEMENT, 0))
    label, found = scan.sees(DETAILS, at), field_at(scan, at, people)
    if not (label and found and found.linked) or scan.sees(NO_PLACE, found.value):
        return False
    if found.part not in PLACES:
        return found.end is not None or found.part == "mission"
    value = found.value
    is_where = scan.sees(PREPOSITION, value - 1) or scan.sees(_WHERE, value) or is_titled(scan, value)
    # "Stage at the school" is said to a unit.
    return bool(is_where) and not (at == 0 and scan.word().plain == "stage")


def is_apart_from_order(scan: Scanner) -> bool:
    """As in "need 2 tenders, staging is at the church". With no "is", staging is where that order reports."""
    line = TaggedLine(scan)
    at = line.first("DETAIL")
    apart = line.at(line.start_of(_BEFORE_A_STATEMENT, at) - 1).has(",", "AND")
    return apart and (line.at(at + 1).has("IS", "WILL") or not line.at(at).words.startswith("staging"))


def states_only_fields(scan: Scanner, people: Sequence[Person]) -> bool:
    """A doubt, or anything more such as a unit's status, must not be lost in a field's value."""
    line = TaggedLine(scan)
    if line.has(*STOPS, "?", "UNIT", "COUNTED", "CREW", "ETA_GIVEN", "CANCEL", "RELEASE", "ASK"):
        return False
    later = (line.text(at + 1, line.sentence(at + 1).stop) for at in range(len(line)) if line.at(at).has(","))
    cuts = (cut(Scanner(words, scan.lexicon), people, prose=True, size_ups=False) for words in later if words)
    return all(next(clauses).part for clauses in cuts)


def _agency_or_commander(scan: Scanner, at: int, people: Sequence[Person], in_name: bool) -> Field | None:
    if not (label := scan.sees(AGENCY, at) or scan.sees(COMMANDER, at)):
        return None
    rest = Scanner(scan.line, scan.lexicon)
    rest.at = value = _after_link(scan, label.end)
    with suppress(Unclear):
        if scan.sees(COMMANDER, at):
            return Field("commander", at, rest.at, True) if names.read_person(rest, people) else None
        # "40 acres in cedar" is fuel, and Cedar Park is a place.
        named = in_name or is_titled(scan, value) or scan.word(at).plain != "in" or scan.sees(ROADS, at - 1)
        if named and names.read_agency(rest) and not rest.sees(ROADS):
            ends = rest.done or any((rest.sees(LEADS_IN), rest.sees(DETAILS), rest.sees(COMMANDER)))
            if ends or not (is_titled(scan, rest.at) or rest.sees(_LANDMARKS)):
                return Field("agency", at, rest.at, True)
    return None


def _after_link(scan: Scanner, at: int) -> int:
    return link.end if (link := scan.sees(LINK, at)) else at


def _end_of_phone(scan: Scanner, at: int) -> int | None:
    first, second = (sum(map(str.isdigit, scan.word(i).plain)) for i in (at, at + 1))
    return at + 1 if first in (7, 10, 11) else at + 2 if (first, second) == (3, 4) else None


def _end_of_channel(scan: Scanner, at: int, *, surely: bool = False) -> int | None:
    """Its name ends in a number or a colour. If one `surely` stands here, it may begin with any two words."""
    known = scan.sees(scan.lexicon.channels, at) or scan.sees(_USUAL_CHANNELS, at)
    start = known.end if known else at
    for last in range(start, start + (3 if surely else 1)):
        counts = (thing := scan.thing(last + 1)) and thing.plural
        if scan.word(last).number is not None and not (last > at and counts):
            other = last > start and start_of_size_up(scan, last) is not None
            return None if other or scan.sees(ROADS, last + 1) else last + 1
        if scan.sees(_ENDS_A_CHANNEL, last) and not scan.sees(ROADS, last + 1):
            return last + 1
        if any((scan.sees(_NO_CHANNEL, last), scan.sees(DETAILS, last), scan.thing(last))):
            break
    return start if surely and scan.sees(_USUAL_CHANNELS, at) else None


@dataclass(frozen=True)
class Clause:
    part: Part | None
    """None for the words that begin the text, and "free" for those known to be no part of a field."""
    text: str


def cut(
    scan: Scanner,
    people: Sequence[Person],
    *,
    prose: bool,
    size_ups: bool,
    named: bool = False,
    first: bool = False,
) -> Iterator[Clause]:
    """For the words between two commas.

    In `prose`, such as a warning, a label needs its link word. With `size_ups`, one ends a field.
    The `first` words of an activation are its name, and if `named`, even a label begins that.
    """
    if clause := _label_last(scan):
        yield clause
        return
    part: Part | None = "free" if named else None
    start, at = 0, int(named)
    end: int | None = None
    while at < len(scan.words):
        first = first and start == 0 and scan.word(at).plain != "fire" and start_of_size_up(scan, at) is None
        found, lead = field_at(scan, at, people, in_name=first), at
        while found and lead > max(start + (part is not None), end or 0) and scan.sees(LEADS_IN, lead - 1):
            lead -= 1
        before = scan.word(lead - 1).plain
        if found and found.part == "level" and lead > 1 and (before == "as" or (first and before == "at")):
            lead -= 1
        if found and (lead == 0 or _stands_apart(scan, found, lead, at, prose=prose)):
            if lead > start:
                yield Clause(part, _trimmed(scan, start, lead))
            part, start, end = found.part, found.value, found.end
            prose = part in ("mission", "size_up")
            at = end or start + 1
            continue
        closed = at == end and (part in ("level", "agency", "commander") or size_ups)
        begins = start_of_size_up(scan, at) if size_ups and part in PLACES else None
        if closed or (begins and begins > start and not scan.sees(BEFORE_A_NOUN, begins - 1)):
            # A field may yet follow these words, as in "level 2 and staging at the school".
            following = next((i for i in range(at, len(scan.words)) if not scan.sees(LEADS_IN, i)), at)
            if not (closed and field_at(scan, following, people)):
                yield Clause(part, _trimmed(scan, start, begins or at))
                part, start, end = "free", begins or at + (scan.word(at).plain == ","), None
        at += 1
    if start < len(scan.words):
        yield Clause(part, scan.text(start))


def _stands_apart(scan: Scanner, found: Field, lead: int, at: int, *, prose: bool) -> bool:
    """Not "behind the cp", "no staging" or "engines staging on Main"."""
    if scan.word(lead).plain in (",", "and", "with", "then"):
        return found.linked or not prose
    if found.part == "channel" and scan.word(lead - 1).plain == "on":
        return False
    mention = scan.sees(PREPOSITION, lead - 1) or scan.sees(NEGATION, lead - 1)
    thing = scan.thing(lead - 1)
    of_units = found.part == "staging" and ((thing and thing.plural) or scan.word(lead - 1).plain == "is")
    return not (mention or of_units) and (found.linked or not (prose or scan.sees(ARTICLE, at - 1)))


def _label_last(scan: Scanner) -> Clause | None:
    """As in "use the school for staging" and "the red barn is the cp"."""
    uses = next((at + 1 for at in range(3) if scan.word(at).plain in ("use", "using")), 0)
    for at in range(uses + 1, len(scan.words)) if uses or scan.word().plain == "the" else ():
        link = scan.sees(_IS_THE, at)
        label = scan.sees(DETAILS, link.end) if link else None
        if label and label.end == len(scan.words) and label.meanings[0] in PLACES:
            return None if scan.finds(NEGATION) else Clause(label.meanings[0], scan.text(uses, at))
    return None


def _trimmed(scan: Scanner, start: int, end: int) -> str:
    return scan.text(start, end).rstrip(" -–—/")
