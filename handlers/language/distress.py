"""Hears a call for law enforcement that is not in the standard form. It errs towards telling dispatch."""

from dataclasses import dataclass
from functools import lru_cache

from domain.model.resources import Need
from handlers.language.phrases import Phrases, any_of
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import (
    CANCEL,
    EN_ROUTE,
    IF,
    IS,
    MAYBE,
    NEGATIVE,
    NEVER,
    NOT,
    NOW,
    ORDER_VERBS,
    ROAD,
)
from handlers.language.words import split

LAW = Need(kind="law")
# After the name of an agency, these tell of it and ask for nothing.
TELLS = (
    IS
    | EN_ROUTE
    | "was|were|had|on scene|here|coming|arrived|says|said|wants|needs|requests|requested|advises|notified"
    | "cancelled|canceled|not needed|not required|no longer|can cancel"
)
_STILL_WANTED = any_of("is needed|are needed|here now|here asap|here code")
_URGING = any_of(
    "expedite|step up|upgrade|hurry|urgent|urgently|emergency|help|quick|fast|911|not safe|unsafe"
)
_MENTIONS = any_of("with|meet|per|from|assist|talked to|spoke to|told|tell|by|at|as|near|behind")
_OF_SOMETHING_ELSE = ROAD | "chief|station|substation|lot|range"
_UNNAMED = any_of("backup|back up|so code|help|assistance|officers|security")
_DENYING = NOT | NEVER | NEGATIVE | CANCEL | "without"
_SUPPOSING = IF | MAYBE | "may|should"
_ROUTINE = any_of("traffic|later|eventually|tomorrow|report|closure|close|evacuation|evacuations")
_PAST = any_of("was|earlier|yesterday|training|drill")


@dataclass(frozen=True)
class Distress:
    code: str
    urgent: bool
    """If not, it is only a request with no code."""
    doubtful: bool


@lru_cache(maxsize=8)
def _phrases(phrases: tuple[str, ...]) -> Phrases[str]:
    return Phrases((each, each) for each in phrases)


def hear(line: Scanner) -> Distress | None:
    """As typed too, so that no local word hides a call."""
    typed = split(line.line)
    heard = _hear(line)
    if typed != line.words and not (heard and heard.urgent):
        return _hear(line.with_words(typed)) or heard
    return heard


def _hear(line: Scanner) -> Distress | None:
    rules = line.plan.law
    plain = " ".join(word.plain if word.number is None else str(word.number) for word in line.words)
    scan = Scanner(plain, line.lexicon, split(plain))
    places = range(len(scan.words))
    code = next((each for each in reversed(rules.codes) if scan.finds(_phrases((each,)))), "")
    highest = bool(code) and code == rules.codes[-1]
    danger = any(
        scan.sees(_phrases(rules.danger), at)
        and not (_denied(scan, at) or scan.finds(_PAST, _clause(scan, at), at))
        for at in places
    )
    named = [at for at in places if _names_law(scan, at)]
    wanted = [at for at in named if _wanted(scan, at)]
    if not wanted:
        unnamed = highest and any(scan.sees(_UNNAMED, at) and not _denied(scan, at) for at in places)
        return Distress(code, True, True) if danger or (unnamed and not names_other_help(scan)) else None
    at = wanted[0]
    asks = scan.finds(ORDER_VERBS)
    urgent = danger or highest or (not code and (scan.finds(NOW) or scan.finds(_URGING)))
    if not (urgent or code or (asks and not scan.finds(_ROUTINE))):
        return None
    hedged = scan.finds(_DENYING, _clause(scan, at), at) or scan.finds(_SUPPOSING, 0, at)
    # In "PD at the gate, need 2 engines code 3" the code is the engines'.
    listed = scan.word(at - 1).plain == "and" or scan.finds(ORDER_VERBS, max(at - 3, 0), at)
    hedged = hedged or (names_other_help(scan) and not listed)
    return Distress(code, urgent, hedged or not (asks or code))


def names_other_help(scan: Scanner) -> bool:
    things = (scan.thing(at - scan.at) for at in range(len(scan.words)))
    return any(thing and thing.meanings != (LAW,) for thing in things)


def _names_law(scan: Scanner, at: int) -> bool:
    found = scan.thing(at)
    return found is not None and found.meanings == (LAW,) and not scan.sees(_OF_SOMETHING_ELSE, found.end)


def _wanted(scan: Scanner, at: int) -> bool:
    found = scan.thing(at)
    assert found
    start = _clause(scan, at)
    verb = next((i for i in reversed(range(start, at)) if scan.sees(ORDER_VERBS, i)), None)
    asked = verb is not None and at - verb <= 3
    tells = scan.sees(TELLS, found.end) and not (asked or scan.sees(_STILL_WANTED, found.end))
    lead = at - (scan.word(at - 1).plain == "the")
    mentions = any((m := scan.sees(_MENTIONS, i)) and m.end == lead for i in range(max(lead - 2, 0), lead))
    mentions = mentions or (scan.word(lead - 1).plain == "to" and names_other_help(scan))
    return not (
        tells or (mentions and not asked) or _denied(scan, verb if asked and verb is not None else at)
    )


def _clause(scan: Scanner, at: int) -> int:
    return max((i + 1 for i in range(at) if scan.words[i].plain in (",", "?")), default=0)


def _denied(scan: Scanner, at: int) -> bool:
    """Only a "no" that stands right before it, since "he won't drop the knife" denies nothing."""
    at -= scan.word(at - 1).plain in ("the", "longer", "really")
    return at > 0 and scan.sees(_DENYING, at - 1) is not None
