"""Finds the words that say to activate, wherever they stand in a line."""

import re
from dataclasses import dataclass
from itertools import product

from handlers.language.phrases import Phrases, any_of, table
from handlers.language.scanner import MOST_SKIPPED, Scanner
from handlers.language.size_up import (
    LONGEST_PLACE,
    ROADS,
    ROUTES,
    is_titled,
    name_and_size_up,
    start_of_size_up,
)
from handlers.language.vocabulary import (
    COURTESY,
    FIRE_OUT,
    I_AM,
    MAYBE,
    NEGATION,
    NEVER_MIND,
    NOW,
    ORDER_VERBS,
    QUESTION,
    STAND_BY,
    WE,
    WE_ARE,
)
from handlers.language.words import split
from handlers.subjects.activation.grammar.orders import CONDITION

_OPENS = (
    "open|opening|open up|opening up|start|starting|start up|start me|set up|setting up|setup|create|"
    "creating|begin|declare|declaring|initiate|initiating|make|log|spin up|stand up|need|activate|activating"
)
_ONE = ("", "a", "an", "new", "a new", "another", "a second", "a mutual aid")
_AN_INCIDENT = "|".join(f"{verb} {one} incident" for verb, one in product(_OPENS.split("|"), _ONE))
SAYS_ACTIVATE: Phrases[str] = table(
    {
        "incident": f"{_AN_INCIDENT}|start a new call|open a new call|start a call|open a call",
        "new": "new incident|new inc",
        "activate": "activate|mutual aid activation|requesting activation|request activation|need activation|"
        "requesting mutual aid activation|request mutual aid activation|need an activation|"
        "start mutual aid|initiate mutual aid|need mutual aid activated|get mutual aid going",
        "activating": "activating",
        "call": "new call|new fire|new job|activation",
        "command": "establish|establishing|assuming|setting up|taking",
    },
    slips=True,
)
# Each is one letter from a verb.
_NO_SLIP = any_of("activated|activates|established|incidents|started|created|declared|opened|staring")
_BEFORE_THE_VERB = (
    COURTESY | WE | WE_ARE | I_AM | NOW | "and|so|then|need to|needs to|want to|have to|got to|gotta|wanna|"
    "going to|gonna|id like to|wed like to|would like to|like to|ill|well|we will|i will|ill be|need you to|"
    "want you to|can you|could you|can u|would you|time to|be advised|requesting|request to|requesting to|"
    "requesting you|better|just|alright|yeah|yes|um|uh|also|urgent|hello|good morning|good evening|:"
)
_HAS_ONE = any_of("have a|got a|weve got a|ive got a")
_CALLING = _BEFORE_THE_VERB | (
    "dispatch|county|control|central|toneout|bot|from|to|this is|its|here|chief|captain|capt|lt|battalion|"
    "command|ic|duty|duty officer|coordinator|engine|brush|car|fire|morning|all units|attention|fyi"
)
_UNSURE = (
    NEGATION | MAYBE | STAND_BY | QUESTION | "may|should|shall|would|could|can we|can i|do|does|how|why|when|"
    "before|after|about to|ready to|probably|possibly|thinking|considering|was|had|already|said|says|told|"
    "whos|is it|are we|are you|tried|trying|forgot|almost|nearly|wait|they|he|she|will you"
)
_PUT_OFF = CONDITION | "tomorrow|later|yesterday|not yet|in a few|in a bit|in a minute|shortly|soon"
_NOT_NOW = _PUT_OFF | FIRE_OUT | NEVER_MIND | "last night|last week|earlier|not needed|disregard"
_SCENE = any_of("fire|smoke|flames|burning|spreading|command")
_OWN_COMMAND = re.compile(
    r"(?i:^|(?<=, )|i.?ll be |this is |i.?m |i am )"
    r"(?P<name>(?!This |I\W)(?:[A-Z]\w+ ){0,2}[A-Z]\w+) (?i:command)\b"
)
_GOES_ON = ORDER_VERBS | "can|could"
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
    ends = (at for at in range(len(after.words)) if after.word(at).plain == "," or after.sees(_GOES_ON, at))
    end = next(ends, len(after.words))
    name = name_and_size_up(Scanner(after.text(0, end), after.lexicon))
    asks = after.finds(_PUT_OFF, 0, len(split(name[0])) + 1) or any(w.plain == "?" for w in after.words[:end])
    return Intent("", after.line, "plain", asks=asks)


def find_intent(scan: Scanner) -> Intent | None:
    """None if nothing says to activate, or it is denied, supposed, wondered about or past."""
    for at in range(len(scan.words)):
        if not (verb := _verb_at(scan, at)):
            continue
        meaning, end, name = verb
        lead = _start_of_lead(scan, at, _BEFORE_THE_VERB)
        if meaning in ("new", "call") and (has := _start_of_lead(scan, at, _HAS_ONE)) < at:
            lead = _start_of_lead(scan, has, _BEFORE_THE_VERB)
        clause = max((i + 1 for i in range(at) if scan.words[i].plain == ","), default=0)
        stop = next((i for i in range(end, len(scan.words)) if scan.words[i].plain == ","), len(scan.words))
        preamble = _end_of_preamble(scan, lead)
        runs_on = lead > max(clause, preamble)
        if (
            scan.sees(_SOMETHING_ELSE, end + (scan.word(end).plain == "the"))
            or scan.finds(CONDITION, 0, at)
            or scan.finds(_NOT_NOW, clause, stop)
            or scan.sees(_NOT_NOW, stop + 1)
            or (runs_on and (scan.finds(_UNSURE, max(clause, lead - 3), lead) or scan.sees(_UNSURE, clause)))
            or (
                runs_on
                and scan.word(lead - 1).plain in ("to", "of", "on", "the", "a", "keeps", "is", "alarm")
            )
            or (runs_on and (meaning in ("new", "call") or not _tells_of_one(scan, meaning, clause, lead)))
        ):
            return None
        asks = any(word.plain == "?" for word in scan.words[clause:stop])
        if asks and not any(word.plain in ("you", "u") for word in scan.words[lead:at]):
            return None
        before, after = scan.text(preamble, lead), scan.text(end)
        if not name and (
            own := _OWN_COMMAND.search(scan.text(0, max(lead, end if meaning == "command" else 0)))
        ):
            name = "" if Scanner(own["name"], scan.lexicon).sees(scan.lexicon.agencies) else own["name"]
            before = before.replace(own[0], "").removesuffix(own["name"]) if name else before
        if meaning == "command" and name and scan.word(end).plain in ("at", "in"):
            after = f"cp {after}"
        # "Establishing Fairview command, activate mutual aid" says it twice.
        if (meaning == "command" or not before) and (again := find_intent(Scanner(after, scan.lexicon))):
            before, after = ", ".join(filter(None, (before, again.before))), again.after
            meaning, name = again.verb, name or again.name
        return Intent(before, after, "incident" if meaning == "new" else meaning, name, asks)
    return None


def _tells_of_one(scan: Scanner, meaning: str, start: int, end: int) -> bool:
    """Words that run on into the verb must be a size-up or an order, and not whoever else is activating."""
    words = Scanner(scan.text(start, end), scan.lexicon)
    told = any(start_of_size_up(words, at) is not None or words.thing(at) for at in range(len(words.words)))
    named = meaning == "activate" and all(is_titled(words, at) for at in range(len(words.words)))
    told = told or (named and len(words.words) > 1)
    return meaning == "command" or told or words.finds(ROADS) or words.finds(ROUTES) or words.finds(_SCENE)


def _verb_at(scan: Scanner, at: int) -> tuple[str, int, str] | None:
    """Its meaning, its end, and any name within it."""
    if scan.word(at).plain == "command" and scan.word(at + 1).plain == "established":
        return "command", at + 2, ""
    if scan.word(at).plain in ("open", "start") and is_titled(scan, at + 1):
        last = next(i for i in range(at + 1, len(scan.words) + 1) if not is_titled(scan, i))
        if scan.word(last).plain == "incident":
            return "incident", last + 1, scan.text(at + 1, last)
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


def _start_of_lead(scan: Scanner, at: int, words: Phrases[str]) -> int:
    for _ in range(MOST_SKIPPED):
        starts = range(max(at - 4, 0), at)
        fits = (i for i in starts if (found := words.match(scan.words[i:at], 0)) and found.end == at - i)
        at = next(fits, at)
    return at


def _end_of_preamble(scan: Scanner, lead: int) -> int:
    """As in "county from Alder 1". It ends at a comma, or else at the verb."""
    at = end = 0
    while at < lead:
        if scan.word(at).plain == ",":
            end = at + 1
        if found := scan.sees(_CALLING, at) or scan.sees(scan.lexicon.agencies, at):
            at = found.end
        elif at and (scan.word(at).number is not None or (scan.word(at - 1).plain in ("chief", "captain"))):
            at += 1
        else:
            return end
    return lead
