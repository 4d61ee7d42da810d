"""Finds the words that say to activate, wherever they stand in a line."""

import re
from dataclasses import dataclass

from handlers.language.patterns import Pattern
from handlers.language.phrases import Phrases, any_of, table
from handlers.language.scanner import Scanner
from handlers.language.size_up import (
    LONGEST_PLACE,
    ROADS,
    ROUTES,
    is_titled,
    name_and_size_up,
    start_of_size_up,
)
from handlers.language.tagged_line import STOPS, TaggedLine
from handlers.language.vocabulary import FIRE_OUT
from handlers.language.words import split

_OPENS = "open|opening|open up|opening up|start|starting|start up|start me|set up|setting up|create|spin up"
SAYS_ACTIVATE: Phrases[str] = table(
    {
        "incident": f"({_OPENS}|setup|creating|begin|declare|declaring|initiate|initiating|make|log|stand up|"
        f"need|activate|activating) (|a|an|new|a new|another|a second|a mutual aid) incident|"
        f"({_OPENS}) (a|a new) call|({_OPENS}) a new fire",
        "new": "new incident|new inc",
        "activate": "activate|(requesting|request|need) (|an|mutual aid) activation|mutual aid activation|"
        "(start|initiate) mutual aid|need mutual aid activated|get mutual aid going",
        "activating": "activating",
        "call": "new (call|fire|job)|activation",
        "hint": "(open|start|spin|set) one up|(open|start) (one|a new one)|spin up|start up|"
        "(requesting|request) mutual aid",
        "command": "establish|establishing|assuming|setting up|taking",
    },
    slips=True,
)
# Each is one letter from a verb.
_NO_SLIP = any_of("activated|activates|established|incidents|started|created|declared|opened|staring")
_LEADS = "FILLER|WE|AND|WILL be?|POLITE|ASK (you? to|you)|like to|time to|wanna|requesting|ONLY|yes|yeah|,|:"
_LEAD = Pattern(f"({_LEADS})+")
_HAS_ONE = Pattern(f"({_LEADS})* HAVE a | ({_LEADS})+")
_PREAMBLE = Pattern(
    f"({_LEADS}|AGENCY|UNIT|DEFINITE|(chief|captain|capt|lt) WORD?|from|to|its|here|control|"
    "central|bot|duty officer?|coordinator|(AGENCY|BARE|battalion|car) NUM?|fire|morning|ALL|attention)+"
)
_SOON = ("soon", "shortly", "in_a_few", "in_a_bit", "in_a_minute")
_PUT_OFF = ("CONDITION", "tomorrow", "later", "yesterday", "not_yet", *_SOON)
_UNSURE = (*STOPS, "CANCEL", "i_think", "can_we", "can_i", "already", "do", "supposed_to", "id", "expect")
_OWN_COMMAND = re.compile(
    r"(?i:^|(?<=, )|i.?ll be |this is |i.?m |i am )"
    r"(?P<name>(?!This |I\W)(?:[A-Z]\w+ ){0,2}[A-Z]\w+) (?i:command)\b"
)
NAMES_IT = any_of(
    "(|and) (|lets|well|we will|ill|were|im) (name|naming|call|calling) (it|this|this one) (|the)|"
    "(,|incident) (|the) name (is|will be)|incident name (|:)"
)
_BEFORE_ITS_NAME = any_of("open|start|(open|start|this will be|this is going to be|thisll be|well be) the")
_NO_NAME = any_of("new|next|last|first|second|third|only|same|other|main|worst|biggest|longest|old|,")
_SOMETHING_ELSE = any_of(
    "rit|ric|fast team|eoc|rehab|siren|sirens|pager|pagers|tones|alarm|my|our|your|his|her|their|report|"
    "reports|log|number|command post|action plan"
)


@dataclass(frozen=True)
class Intent:
    before: str
    """What came before the verb, less any radio preamble."""
    after: str
    verb: str
    """A meaning in SAYS_ACTIVATE, or "plain" for a line that begins with the command itself."""
    name: str = ""
    """As in "establishing Fairview command"."""
    asks: bool = False
    """A request that is put as a question."""


def plain_intent(after: Scanner) -> Intent:
    """A question or a condition on the name itself holds it for a tap. One on an order does not."""
    line = TaggedLine(after)
    end = line.first(",", "ASK", "POLITE")
    name = split(name_and_size_up(Scanner(line.text(0, end), after.lexicon))[0])
    put_off = line.first(*_PUT_OFF)
    asks = line.has("?", end=end) or (put_off < len(line) and line.word(put_off) <= len(name))
    return Intent("", after.line, "plain", asks=asks)


def find_intent(scan: Scanner) -> Intent | None:
    """None if nothing says to activate, or it is denied, supposed, wondered about or past."""
    found = next(((at, verb) for at in range(len(scan.words)) if (verb := _verb_at(scan, at))), None)
    if found is None:
        return None
    at, (meaning, end, name) = found
    head, tail = (TaggedLine(scan.with_words(words)) for words in (scan.words[:at], scan.words[end:]))
    lead = head.start_of(_HAS_ONE if meaning in ("new", "call") else _LEAD, len(head))
    while head.at(lead).has("SIZE_UP", "fast", "quickly", "hot", "command"):
        lead += 1
    preamble = min(head.end_of(_PREAMBLE, 0), lead)
    preamble = preamble if preamble == lead else head.sentence(preamble).start
    clause, stop = max(head.sentence(len(head)).start, preamble), tail.first(",", "ASK")
    asks = tail.has("?", end=tail.first(","))
    stop += 2 * tail.at(stop).has(",")
    # As in "Birch will activate".
    foretold = lead > head.sentence(len(head)).start and head.at(lead).has("will", "going_to", "gonna")
    if (
        scan.sees(_SOMETHING_ELSE, end + (scan.word(end).plain == "the"))
        or (meaning == "hint" and not _leads_to_a_name(tail, scan.word(at).plain))
        or head.has("CONDITION")
        or head.has(*_UNSURE, start=max(lead, clause))
        or (foretold and head.at(lead - 1).has("AGENCY"))
        or (lead > clause and not _tells_of_one(head, meaning, clause, lead))
        or tail.has(*_PUT_OFF, "AGO", "never_mind", "not_needed", "disregard", end=stop)
        or scan.finds(FIRE_OUT, head.word(clause), end + tail.word(stop))
        or (asks and not head.has("POLITE", start=lead))
    ):
        return None
    before, after = scan.text(head.word(preamble), head.word(lead)), scan.text(end)
    if not name and (own := _OWN_COMMAND.search(scan.text(0, end if meaning == "command" else at))):
        name = "" if Scanner(own["name"], scan.lexicon).sees(scan.lexicon.agencies) else own["name"]
        before = before.replace(own[0], "").removesuffix(own["name"]) if name else before
    if meaning == "command" and name and scan.word(end).plain in ("at", "in"):
        after = f"cp {after}"
    # "Establishing Fairview command, activate mutual aid" says it twice.
    if (meaning == "command" or not before) and (again := find_intent(Scanner(after, scan.lexicon))):
        before, after = ", ".join(filter(None, (before, again.before))), again.after
        meaning, name = again.verb, name or again.name
    return Intent(before, after, "incident" if meaning == "new" else meaning, name, asks)


def _leads_to_a_name(tail: TaggedLine, verb: str) -> bool:
    """Unlike "spin up a tender", "open one up on the roof" and "requesting mutual aid for traffic"."""
    first, second = tail.at(0), tail.at(1)
    if first.has("on") or (first.has("for") and verb.startswith("request")):
        return _tells_where_or_what(tail.scan, range(1, len(tail.scan.words))) or is_titled(tail.scan, 1)
    named = verb == "spin" and first.has("WORD") and not first.has("SIZE_UP")
    # "Start up" is also said of a pump.
    last = tail.first("fire", "road", "rd", "street", "lane", start=1 + first.has("the"))
    place = first.has("WORD", "the") and last < min(4, len(tail)) and not tail.at(last + 1).has("pump")
    named = named or (verb == "start" and place) or tail.scan.finds(NAMES_IT, 0, 2)
    return named or (
        first.has("for", "at", "called", "named") and not second.has("KIND", "UNIT", "WE", "EDGE")
    )


def _tells_where_or_what(scan: Scanner, words: range) -> bool:
    places = (scan.sees(ROADS, at) or scan.sees(ROUTES, at) for at in words)
    return any(places) or any(start_of_size_up(scan, at) is not None for at in words)


def _tells_of_one(head: TaggedLine, meaning: str, start: int, end: int) -> bool:
    """Words that run on into the verb must be a size-up or an order, and not whoever else is activating."""
    start += head.at(start).has("got")
    unsure = head.at(start).has(*_UNSURE, "IS") or head.has(
        *_UNSURE, "they", start=max(start, end - 3), end=end
    )
    if unsure or meaning in ("new", "call") or head.at(end - 1).has("OTHER_SMALL", "the", "a", "IS", "alarm"):
        return False
    scan, words = head.scan, range(head.word(start), head.word(end))
    named = meaning == "activate" and len(words) > 1 and all(is_titled(scan, at) for at in words)
    named = named or (meaning == "activate" and scan.finds(NAMES_IT, words.start, words.stop))
    told = _tells_where_or_what(scan, words) or head.has("KIND", "UNIT", "SIZE_UP", "command", start=start)
    return meaning == "command" or named or told


def _end_of_name(scan: Scanner, start: int) -> int | None:
    """As in "the Mesa incident", but not "the worst incident" or "open a new incident"."""
    last = next((i for i in range(start + 1, start + 4) if scan.word(i).plain == "incident"), None)
    if (
        last is None
        or scan.sees(_SOMETHING_ELSE, last + 1)
        or scan.word(last + 1).plain.startswith("command")
    ):
        return None
    ends = last + 1 == len(scan.words) or scan.word(last + 1).plain == ","
    ends = ends or start_of_size_up(scan, last + 1) is not None
    plain = scan.word(start - 1).plain == "the" and ends and not scan.finds(_NO_NAME, start, last)
    return last if plain or all(is_titled(scan, i) for i in range(start, last)) else None


def _verb_at(scan: Scanner, at: int) -> tuple[str, int, str] | None:
    """Its meaning, its end, and any name within it."""
    if scan.word(at).plain == "command" and scan.word(at + 1).plain == "established":
        return "command", at + 2, ""
    if (lead := scan.sees(_BEFORE_ITS_NAME, at)) and (last := _end_of_name(scan, lead.end)):
        opens = scan.word(at).plain in ("open", "start")
        return "incident" if opens else "command", last + 1, scan.text(lead.end, last)
    if not (verb := scan.sees(SAYS_ACTIVATE, at)) or scan.finds(_NO_SLIP, at, min(verb.end, at + 3)):
        return None
    if verb.meanings[0] != "command":
        return verb.meanings[0], verb.end, ""
    ends = (i for i in range(verb.end, verb.end + LONGEST_PLACE) if scan.word(i).plain in ("command", "ic"))
    end = next(ends, None)
    if end is None or scan.word(end + 1).plain == "post":
        return None
    name = scan.text(verb.end + (scan.word(verb.end).plain in ("the", "a")), end)
    if name.casefold() in ("unified", "incident", "over") or "," in name:
        name = ""
    return ("command", end + 1, name) if name or scan.word(at).plain.startswith("est") else None
