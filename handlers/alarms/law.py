"""Law enforcement, asked for with a code and a nature, or discreetly by a code alone."""

from domain import access
from domain.notifying import decisions as notifying
from domain.notifying.state import Matter
from domain.ordering import requests
from domain.ordering.state import Item, Order
from domain.resources import Need
from handlers.cards import Card
from handlers.language.phrases import Phrases, any_of
from handlers.language.scanner import COURTESY, Scanner, Unclear
from handlers.ordering import unanswered
from handlers.ordering.make_up import unquoted
from handlers.ordering.vocabulary import FILLER, NEGATION, NOW, ORDER_VERBS
from handlers.registry import emergency, shape
from handlers.turn import Turn
from handlers.wording import present, sentence

LAW = Need(kind="law")
_TALKS_ABOUT_IT = any_of("what|whats|means|mean|cancel|disregard|no|not|if")
_BEFORE_NATURE = any_of("for|for a|for an|:|note")


def _call_dispatch(turn: Turn, said: str, meant: str) -> None:
    """It must never wait on a question, so the incident is given only if it is certain."""
    likely = [turn.number] if turn.number else [incident.number for incident in turn.likely_incidents()]
    turn.number = likely[0] if len(likely) == 1 and likely[0] in turn.county.incidents else None
    here = turn.county.incidents.get(turn.number or 0)
    # A call for help is never played, unless it is made in the exercise's own channel.
    if here and here.exercise and not (turn.source and turn.source.chat):
        turn.number = None
    matter = Matter(
        about="law",
        party="",
        by=turn.person.name,
        incident=turn.number,
        said=turn.keep(said),
        meant=turn.keep(meant),
    )
    notifying.begin(turn.ledger, matter)
    reachable = any(turn.ledger.reachable(person) for person in turn.county.directory.dispatchers)
    turn.reply(Card("Copy. Sent to dispatch." if reachable else "Dispatch is NOT on chat. Use the radio."))


@emergency
def _discreet(turn: Turn, scan: Scanner) -> bool:
    """Nothing that the sender or the room is shown says what the code means."""
    forms = turn.plan.law.discreet
    if not forms:
        return False
    bare = turn.scan(" ".join(word.plain for word in scan.words if word.plain not in (",", "/", "-")))
    known = Phrases((form, form) for form in forms)
    found = next(filter(None, (known.match(bare.words, at) for at in range(len(bare.words)))), None)
    if found is None or bare.sees(_TALKS_ABOUT_IT):
        return False
    meaning = forms[found.meanings[0]]
    _call_dispatch(turn, scan.line, f"{meaning.code.upper()}, {meaning.nature}")
    return True


@shape
def _law_enforcement(turn: Turn, scan: Scanner) -> bool:
    codes = turn.plan.law.codes
    asks = scan.finds(ORDER_VERBS)
    scan.skip(ORDER_VERBS, FILLER, COURTESY)
    count = 1 if scan.eat("a", "an", "the") else scan.number()
    found = scan.thing() if codes else None
    if found is None or found.meanings != (LAW,):
        return False
    known, code = Phrases((each, each) for each in codes), None
    words: list[str] = []
    scan.at = found.end
    while not scan.done:
        if code is None and (code := scan.take(known)):
            continue
        start = scan.at
        if not words and any(scan.match(idle) for idle in (FILLER, COURTESY, NOW, _BEFORE_NATURE)):
            continue
        while not scan.done and not (code is None and scan.sees(known)):
            scan.at += 1
        words.append(scan.text(start, scan.at))
    nature = turn.scan(", ".join(words))
    another_order = nature.word().plain == "and" and nature.finds(scan.lexicon.things)
    if (
        not (asks or code)
        or another_order
        or nature.sees(NEGATION)
        or (turn.overheard and not code)
        or "?" in scan.line
    ):
        return False

    turn.ordering = True
    if code is None:
        choices = (
            (sentence(each), [", ".join(present(f"need {count or 1} law enforcement {each}", nature.line))])
            for each in codes
        )
        raise Unclear(
            "Law enforcement: how urgent?",
            choices,
            [] if nature.line else ["Or type the code and the nature together."],
        )
    what = f"{code}, {nature.line or 'nature not given'}"
    likely = [turn.county.incidents.get(turn.number)] if turn.number else turn.likely_incidents()
    if len(likely) == 1 and likely[0] and likely[0].open and access.may_command(turn.person, likely[0]):
        incident = turn.enter(likely[0].number)
        orders = [
            Order(
                items=(Item(need=LAW, count=1 if count is None else count),), note=turn.keep(unquoted(what))
            )
        ]
        unanswered.drop_those_retyped(turn, incident, orders)
        requests.place(turn.ledger, turn.person, incident, orders)
    else:
        _call_dispatch(turn, scan.line, what)
    if not nature.line:
        turn.reply(Card("What is the nature of it? Dispatch needs to know.", ("Type: note NATURE",)))
    return True
