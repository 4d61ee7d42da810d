"""Reads calls for law enforcement: with a code and a nature, in any other words, or by a discreet code."""

from collections.abc import Callable
from functools import partial

from domain.model.request import Item, Order
from domain.model.values import Refused
from domain.queries import access
from domain.safety.commands.law_enforcement import OrderLawEnforcement
from domain.safety.debriefs import debrief_question
from handlers.dialogue import talk
from handlers.dialogue.context import Context
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import VERBS, shape
from handlers.dialogue.talk import offer_order_within
from handlers.language import distress
from handlers.language.distress import LAW
from handlers.language.phrases import Phrases, any_of
from handlers.language.scanner import Scanner, Unclear
from handlers.language.vocabulary import (
    ACTIVATE,
    ARTICLE,
    CANCEL,
    COURTESY,
    FILLER,
    IF,
    NEGATION,
    NEVER,
    NOT,
    NOW,
    ORDER_VERBS,
    RECORD,
    SEARCH,
    WE,
)
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import contact_of, present, sentence
from handlers.subjects.notifications.law_calls import call_dispatch, pass_on
from handlers.subjects.ordering.grammar.package_expansion import unquoted
from handlers.subjects.safety.readers.findings import Found

_ASKS_ABOUT_IT = any_of("what|whats|if|does")
_SOME_OTHER_CODE = any_of("gate|door|lock|knox|zip|area|access|entry")
_CALLED_OFF = NOT | CANCEL | "cancelled|canceled|over"
_NOT_ASKING = NOT | NEVER | IF | CANCEL | "might|may"
_SUPPOSING = IF | CANCEL
_ONLY_RECORDS = (
    RECORD | SEARCH | ACTIVATE | CANCEL | "grievance|file grievance|heads up|outside order|daily|summary"
)
_PLEADS = any_of("help|where")
_STRIKES = any_of("alarm|all call")
_WE = WE | "command"
_BEFORE_NATURE = any_of("for|for a|for an|:|note")


OtherEmergencies = Callable[[str], Found]
"""Reads what else of life safety those words hold."""
_CALLED = Found.CALL_FOR_LAW | Found.WHOLE_LINE


def read_call(reading: Reading, scan: Scanner, read_others: OtherEmergencies) -> Found:
    rules = reading.plan.law
    if not (rules.codes or rules.discreet or rules.danger):
        return Found.NOTHING
    if found := _read_discreet_code(reading, scan, read_others):
        return found
    in_talk = reading.talk or reading.overheard
    heard = distress.hear(scan)
    if heard is None or (not reading.talk and scan.sees(_ONLY_RECORDS)):
        return (
            _read_request(reading, reading.scan(scan.line), in_talk=True) if reading.talk else Found.NOTHING
        )
    # "The patient got combative" may be an answer in a debrief.
    if heard.doubtful and not reading.talk and debrief_question(reading.county, reading.person):
        return Found.NOTHING
    try:
        if found := _read_request(reading, reading.scan(scan.line), in_talk=in_talk):
            return found
    except Unclear:
        reading.ordering = False
        if not heard.urgent:
            return Found.NOTHING
        # Only the code was missing, and dispatch is not kept waiting for it.
        pass_on(reading, scan, heard)
        if scan.finds(_STRIKES) or distress.names_other_help(scan):
            reading.reply(Card("Nothing else in that line was done. Type it again by itself."))
        return _CALLED
    if not (heard.urgent or in_talk):
        return Found.NOTHING
    others = read_others(scan.line)
    more = distress.names_other_help(scan) or scan.finds(_STRIKES) or scan.sees(VERBS)
    if more and not (others or reading.talk or scan.sees(_PLEADS)):
        reading.then(partial(_read_as_command, line=scan.line))
    county = reading.county
    requests = {incident.number: len(incident.requests) for incident in county.open_incidents}
    reading.then(partial(_tell_dispatch, scan, heard, county.last_notification, requests))
    if in_talk and not others:
        reading.then(partial(_relay, scan))
    return others | _CALLED


def _read_as_command(context: Context, line: str) -> None:
    """A refusal would undo the whole turn, and the call for help with it."""
    try:
        if not context.read(line) and not context.overheard:
            context.reply(Card("Nothing else in that line was understood, or done."))
    except Refused as refusal:
        context.reply(Card(context.keep(refusal.cause), present(context.keep(refusal.hint))))


def _tell_dispatch(
    scan: Scanner,
    heard: distress.Distress,
    last_notification: int,
    requests: dict[int, int],
    context: Context,
) -> None:
    """Unless the line has done so as a command. The numbers are from before it was read as one."""
    county = context.county
    if any(n > last_notification and each.matter.about == "law" for n, each in county.notifications.items()):
        return
    placed = (request for i in county.open_incidents for request in i.requests[requests.get(i.number, 0) :])
    ordered = (each.number for each in placed if any(item.need == LAW for item in each.order.items))
    pass_on(context, scan, heard, next(ordered, 0))


def _relay(scan: Scanner, context: Context) -> None:
    if context.number in context.county.incidents:
        outcome = context.outcome
        talk.relay(context, context.keep(scan.line))
        context.outcome = "logged" if context.talk else outcome
        if context.talk and distress.names_other_help(scan):
            offer_order_within(context, scan.line)


def _read_discreet_code(reading: Reading, scan: Scanner, read_others: OtherEmergencies) -> Found:
    """Nothing that the sender, the room or the transcript is shown says what the code means."""
    forms = reading.plan.law.discreet
    if not forms:
        return Found.NOTHING
    kept = [word for word in scan.words if word.plain not in (",", "/", "-")]
    bare = reading.scan(" ".join(word.plain if word.number is None else str(word.number) for word in kept))
    known = Phrases((form, form) for form in forms)
    at, found = next(((i, m) for i in range(len(bare.words)) if (m := known.match(bare.words, i))), (0, None))
    if found is None or len(bare.words) != len(kept):
        return Found.NOTHING
    if (
        bare.sees(_ASKS_ABOUT_IT)
        or bare.sees(_SOME_OTHER_CODE, at - 1)
        or bare.word(found.end).digits is not None
    ):
        return Found.NOTHING
    if bare.finds(_CALLED_OFF, max(at - 4, 0), at) or bare.finds(
        _CALLED_OFF, found.end, min(found.end + 2, len(kept))
    ):
        return _call_off(reading, scan.line)
    # After "correction", or twice in a hurry, the more urgent stands.
    meanings = [
        forms[found.meanings[0]],
        *(each for each in forms.values() if bare.finds(any_of(each.code), at)),
    ]
    codes = reading.plan.law.codes
    meaning = max(meanings, key=lambda each: codes.index(each.code) if each.code in codes else -1)
    call_dispatch(reading, scan.line, f"{meaning.code.upper()}, {meaning.nature}")
    rest = f"{scan.line[: kept[at].start]} {scan.line[kept[found.end - 1].end :]}".strip(" ,.")
    if not (others := read_others(rest)):
        offer_order_within(reading, rest)
    return others | _CALLED


def _call_off(reading: Reading, line: str) -> Found:
    if not any(each.matter.about == "law" for each in reading.county.notifications.values()):
        return Found.NOTHING
    card = Card(
        f"{contact_of(reading.view, reading.person.name)} now says: {reading.keep(line)}",
        ("Confirm by radio before you call anyone off.",),
    )
    reading.tell(Notice(card, people=reading.dispatchers, urgent=True))
    reading.reply(Card("Copy. Sent to dispatch."))
    return Found.WHOLE_LINE


@shape()
def _addressed(reading: Reading, scan: Scanner) -> bool:
    return bool(_read_request(reading, scan, in_talk=reading.overheard))


def _read_request(reading: Reading, scan: Scanner, *, in_talk: bool) -> Found:
    """In the standard form, as in "need law enforcement code 3, violent subject"."""
    codes = reading.plan.law.codes
    if not codes:
        return Found.NOTHING
    asks = scan.finds(ORDER_VERBS)
    # What comes before the asking, as in "shots fired, need law enforcement code 3", is the nature.
    start = scan.at
    scan.at = next((at for at in range(start, len(scan.words)) if scan.sees(ORDER_VERBS, at)), start)
    before = reading.scan(scan.text(start, scan.at).strip(" ,.!:"))
    # A "no" in an earlier clause is about something else, as in "no injuries, need law enforcement".
    clause = max((at + 1 for at in range(start, scan.at) if scan.words[at].plain == ","), default=start)
    not_asking = reading.scan(scan.text(clause, scan.at)).finds(_NOT_ASKING) or before.sees(_SUPPOSING)
    other_command = before.sees(VERBS) and before.word().plain != "help"
    scan.skip(ORDER_VERBS, FILLER, COURTESY)
    count = 1 if scan.take(ARTICLE) else scan.number()
    found = scan.thing()
    if found is None or found.meanings != (LAW,) or not_asking or other_command:
        return Found.NOTHING
    known, code = Phrases((each, each) for each in codes), None
    # "Sheriff is coming code 3" asks for nothing.
    if not asks and scan.sees(distress.TELLS, found.end - scan.at):
        return Found.NOTHING
    if in_talk and not (asks or scan.sees(known, found.end + (scan.word(found.end - scan.at).plain == ","))):
        return Found.NOTHING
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
    nature, more = _nature_and_rest(reading, ", ".join([*lead, *words]))
    denied = reading.scan(", ".join(words)).sees(NEGATION)
    if not (asks or code) or (more and not code) or denied or "?" in scan.line:
        return Found.NOTHING
    if code is None and in_talk:
        return Found.NOTHING

    reading.ordering = True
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
    called, what = _CALLED, f"{code}, {nature.line or 'nature not given'}"
    likely = [reading.county.incidents.get(reading.number)] if reading.number else reading.likely_incidents()
    if len(likely) == 1 and likely[0] and likely[0].open and access.may_command(reading.person, likely[0]):
        incident = reading.enter(likely[0].number)
        request, items = len(incident.requests) + 1, (Item(need=LAW, count=1 if count is None else count),)
        order = Order(items=items, note=reading.keep(unquoted(what)))
        reading.do(OrderLawEnforcement(incident=incident.number, order=order))
        if code == codes[-1]:
            # An offer runs out after one reminder, and this must be repeated until it is heard.
            call_dispatch(reading, scan.line, what, request)
        else:
            called = Found.WHOLE_LINE
    else:
        call_dispatch(reading, scan.line, what)
    if more:
        offer_order_within(reading, f"need {more}")
    if not nature.line:
        reading.reply(Card("What is the nature of it? Dispatch needs to know.", ("Type: note NATURE",)))
    return called


def _nature_and_rest(reading: Reading, text: str) -> tuple[Scanner, str]:
    """In "shots fired and 2 ambulances" the ambulances are no part of the nature."""
    scan = reading.scan(text)
    for at, word in enumerate(scan.words):
        if (word.number is not None or word.plain in ("a", "an", "another")) and scan.thing(at + 1):
            end = at
            while end and scan.words[end - 1].plain in (",", "and", "also", "plus", "need", "send"):
                end -= 1
            if end < at or at == 0:
                return reading.scan(scan.text(0, end)), scan.text(at)
    return scan, ""
