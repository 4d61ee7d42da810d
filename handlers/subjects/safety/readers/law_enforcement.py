"""Law enforcement, asked for with a code and a nature, or discreetly by a code alone."""

from domain.events.notifications import NotificationDue
from domain.events.ordering import Requested
from domain.model.request import Item, Order
from domain.model.values import Refused
from domain.operations.questions import prompt_for
from domain.operations.requests import place
from domain.queries import access
from handlers.dialogue import talk
from handlers.dialogue.registry import EMERGENCIES, VERBS, emergency, shape
from handlers.dialogue.talk import offer_order_within
from handlers.dialogue.turn import Turn
from handlers.language import distress
from handlers.language.distress import LAW
from handlers.language.phrases import Phrases, any_of
from handlers.language.scanner import COURTESY, Scanner, Unclear
from handlers.language.vocabulary import FILLER, NEGATION, NOW, ORDER_VERBS
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import contact_of, present, sentence
from handlers.subjects.notifications.dispatching import call_dispatch, pass_on
from handlers.subjects.ordering import waiting_orders
from handlers.subjects.ordering.grammar.package_expansion import unquoted
from handlers.subjects.safety.readers.missing import alarm_is_raised

_ASKS_ABOUT_IT = any_of("what|whats|if|does")
_SOME_OTHER_CODE = any_of("gate|door|lock|knox|zip|area|access|entry")
_CALLED_OFF = any_of("cancel|cancelled|canceled|disregard|no|not|dont|over")
_NOT_ASKING = any_of("no|not|dont|wont|never|if|might|may|whether|cancel|disregard")
_SUPPOSING = any_of("if|whether|cancel|disregard")
_ONLY_RECORDS = any_of(
    "note|find|redact|grievance|file grievance|activate|new incident|set|heads up|cancel|disregard|"
    "outside order|daily|summary|objective|objectives|who handles"
)
_PLEADS = any_of("help|where")
_STRIKES = any_of("alarm|all call")
_WE = any_of("we|i|command")
_BEFORE_NATURE = any_of("for|for a|for an|:|note")


@emergency
def _call_for_help(turn: Turn, scan: Scanner) -> bool:
    rules = turn.plan.law
    if not (rules.codes or rules.discreet or rules.danger):
        return False
    if _discreet(turn, scan):
        return True
    in_talk = turn.talk or turn.overheard
    heard = distress.hear(scan)
    if heard is None or (not turn.talk and scan.sees(_ONLY_RECORDS)):
        return turn.talk and _request(turn, turn.scan(scan.line), in_talk=True)
    # "The patient got combative" may be an answer in a debrief.
    if heard.doubtful and not turn.talk and (asked := prompt_for(turn.county, turn.person)) and asked.private:
        return False
    try:
        if _request(turn, turn.scan(scan.line), in_talk=in_talk):
            return True
    except Unclear:
        if not heard.urgent:
            return False
        # Only the code was missing, and dispatch is not kept waiting for it.
        turn.ordering = False
        pass_on(turn, scan, heard)
        if scan.finds(_STRIKES) or distress.names_other_help(scan):
            turn.reply(Card("Nothing else in that line was done. Type it again by itself."))
        return True
    if not (heard.urgent or in_talk):
        return False
    _pass_on(turn, scan, heard, in_talk=in_talk)
    return True


def _pass_on(turn: Turn, scan: Scanner, heard: distress.Distress, *, in_talk: bool) -> None:
    """Dispatch is told, and whatever else the line says is still heard."""
    before = len(turn.events)
    alarmed = _other_emergency(turn, scan.line)
    more = distress.names_other_help(scan) or scan.finds(_STRIKES) or scan.sees(VERBS)
    if more and not (alarmed or turn.talk or scan.sees(_PLEADS)):
        _run_the_rest(turn, scan.line)
    placed = [event for event in turn.events[before:] if isinstance(event, Requested)]
    ordered = [each.request for each in placed if any(item.need == LAW for item in each.order.items)]
    if not any(
        isinstance(event, NotificationDue) and event.matter.about == "law" for event in turn.events[before:]
    ):
        pass_on(turn, scan, heard, ordered[0] if ordered else 0)
    if in_talk and turn.number in turn.county.incidents and not alarmed:
        outcome = turn.outcome
        talk.relay(turn, turn.keep(scan.line))
        turn.outcome = "logged" if turn.talk else outcome
        if turn.talk and distress.names_other_help(scan):
            offer_order_within(turn, scan.line)


def _run_the_rest(turn: Turn, line: str) -> None:
    """A refusal would undo the whole turn, and the call for help with it."""
    before = len(turn.events)
    try:
        if not turn.read(line) and not turn.overheard:
            turn.reply(Card("Nothing else in that line was understood, or done."))
    except Refused as refusal:
        if len(turn.events) > before:
            raise Refused(refusal.cause, "DISPATCH WAS NOT TOLD. Use the radio.") from refusal
        turn.reply(Card(turn.keep(refusal.cause), present(turn.keep(refusal.hint))))


def _other_emergency(turn: Turn, line: str) -> bool:
    others = (takes(turn, turn.scan(line)) for takes in EMERGENCIES if takes is not _call_for_help)
    return any(others) or alarm_is_raised(turn)


def _discreet(turn: Turn, scan: Scanner) -> bool:
    """Nothing that the sender, the room or the transcript is shown says what the code means."""
    forms = turn.plan.law.discreet
    if not forms:
        return False
    kept = [word for word in scan.words if word.plain not in (",", "/", "-")]
    bare = turn.scan(" ".join(word.plain if word.number is None else str(word.number) for word in kept))
    known = Phrases((form, form) for form in forms)
    at, found = next(((i, m) for i in range(len(bare.words)) if (m := known.match(bare.words, i))), (0, None))
    if found is None or len(bare.words) != len(kept):
        return False
    if (
        bare.sees(_ASKS_ABOUT_IT)
        or bare.sees(_SOME_OTHER_CODE, at - 1)
        or bare.word(found.end).digits is not None
    ):
        return False
    if bare.finds(_CALLED_OFF, max(at - 4, 0), at) or bare.finds(
        _CALLED_OFF, found.end, min(found.end + 2, len(kept))
    ):
        return _call_off(turn, scan.line)
    # After "correction", or twice in a hurry, the more urgent stands.
    meanings = [
        forms[found.meanings[0]],
        *(each for each in forms.values() if bare.finds(any_of(each.code), at)),
    ]
    codes = turn.plan.law.codes
    meaning = max(meanings, key=lambda each: codes.index(each.code) if each.code in codes else -1)
    call_dispatch(turn, scan.line, f"{meaning.code.upper()}, {meaning.nature}")
    rest = f"{scan.line[: kept[at].start]} {scan.line[kept[found.end - 1].end :]}".strip(" ,.")
    if not _other_emergency(turn, rest):
        offer_order_within(turn, rest)
    return True


def _call_off(turn: Turn, line: str) -> bool:
    if not any(each.matter.about == "law" for each in turn.county.notifications.values()):
        return False
    card = Card(
        f"{contact_of(turn.view, turn.person.name)} now says: {turn.keep(line)}",
        ("Confirm by radio before you call anyone off.",),
    )
    turn.tell(Notice(card, people=turn.dispatchers, urgent=True))
    turn.reply(Card("Copy. Sent to dispatch."))
    return True


@shape()
def _law_enforcement(turn: Turn, scan: Scanner) -> bool:
    return _request(turn, scan, in_talk=turn.overheard)


def _request(turn: Turn, scan: Scanner, *, in_talk: bool) -> bool:
    codes = turn.plan.law.codes
    if not codes:
        return False
    asks = scan.finds(ORDER_VERBS)
    # What comes before the asking, as in "shots fired, need law enforcement code 3", is the nature.
    start = scan.at
    scan.at = next((at for at in range(start, len(scan.words)) if scan.sees(ORDER_VERBS, at)), start)
    before = turn.scan(scan.text(start, scan.at).strip(" ,.!:"))
    # A "no" in an earlier clause is about something else, as in "no injuries, need law enforcement".
    clause = max((at + 1 for at in range(start, scan.at) if scan.words[at].plain == ","), default=start)
    not_asking = turn.scan(scan.text(clause, scan.at)).finds(_NOT_ASKING) or before.sees(_SUPPOSING)
    other_command = before.sees(VERBS) and before.word().plain != "help"
    scan.skip(ORDER_VERBS, FILLER, COURTESY)
    count = 1 if scan.eat("a", "an", "the") else scan.number()
    found = scan.thing()
    if found is None or found.meanings != (LAW,) or not_asking or other_command:
        return False
    known, code = Phrases((each, each) for each in codes), None
    # "Sheriff is coming code 3" asks for nothing.
    if not asks and scan.sees(distress.TELLS, found.end - scan.at):
        return False
    if in_talk and not (asks or scan.sees(known, found.end + (scan.word(found.end - scan.at).plain == ","))):
        return False
    before.skip(FILLER, COURTESY, _WE)
    lead = [] if before.done else [before.line]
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
    nature, more = _nature_and_rest(turn, ", ".join([*lead, *words]))
    denied = turn.scan(", ".join(words)).sees(NEGATION)
    if not (asks or code) or (more and not code) or denied or "?" in scan.line:
        return False
    if code is None and in_talk:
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
        waiting_orders.drop_those_retyped(turn, incident, orders)
        place(turn.ledger, turn.person, incident, orders)
        if code == codes[-1]:
            # An offer runs out after one reminder, and this must be repeated until it is heard.
            call_dispatch(turn, scan.line, what, request=len(incident.requests))
    else:
        call_dispatch(turn, scan.line, what)
    if more:
        offer_order_within(turn, f"need {more}")
    if not nature.line:
        turn.reply(Card("What is the nature of it? Dispatch needs to know.", ("Type: note NATURE",)))
    return True


def _nature_and_rest(turn: Turn, text: str) -> tuple[Scanner, str]:
    """In "shots fired and 2 ambulances" the ambulances are no part of the nature."""
    scan = turn.scan(text)
    for at, word in enumerate(scan.words):
        if (word.number is not None or word.plain in ("a", "an", "another")) and scan.thing(at + 1):
            end = at
            while end and scan.words[end - 1].plain in (",", "and", "also", "plus", "need", "send"):
                end -= 1
            if end < at or at == 0:
                return turn.scan(scan.text(0, end)), scan.text(at)
    return scan, ""
