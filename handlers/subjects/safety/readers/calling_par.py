"""Reads the call for a PAR."""

from domain.queries import access
from domain.queries.par import open_par
from domain.safety.commands.par import CallPar
from handlers.dialogue import talk
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape
from handlers.dialogue.talk import offer_order_within
from handlers.language.danger_words import words_in
from handlers.language.phrases import any_of
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import COURTESY, IF, MAYBE, NEGATION, NOW
from handlers.messages.notices import Live
from handlers.subjects.safety.readers import counts
from handlers.subjects.safety.readers.findings import Found
from handlers.subjects.scene.grammar import own_units

_A_PAR = any_of(
    "par|pars|parr|roll call|rollcall|role call|head count|headcount|accountability (check|report)|"
    "(need|want|get|do|run) accountability|count off|count (heads|noses)|"
    "(count|account for) (your|all your|all) (people|crew|crews|guys|personnel)|"
    "account for (everyone|everybody)"
)
_IN_A_CALL = words_in(
    "i|we|im|me|us|need|want|get|give|gimme|start|call|calling|do|run|take|conduct|initiate|request|requesting|"
    "lets|let|have|time|its|can|could|go ahead and|a|an|another|new|full|quick|immediate|emergency|personnel|"
    "check|in|report|on|from|for|of|to|the|your|all|every|each|everyone|everybody|unit(s/)|crew(s/)|company|"
    "companies|division(s/)|hands|interior|inside|scene|fireground|working|operating|command|attention|"
    "this is|stand by|standby|with|right|again|around|,|:"
)
_ASKS_FOR = words_in("need|want|get|give|gimme|lets|let")
_HEDGES = IF | MAYBE | "when|once|after|until|later|from now|(in|every) (5|10|15|20|five|ten)"
_BEGINS_A_CALL = any_of("give me|get me|i need|i want|lets")
_GOVERNS = NEGATION | "to|will|would|can|they|you|do|did"


def is_a_call(scan: Scanner) -> bool:
    """Whether it asks every crew for its count, and says nothing else."""
    scan, named, words = scan.with_words(scan.words), False, set[str]()
    while not scan.done:
        if found := scan.take(_A_PAR):
            named, words = True, words | (_ASKS_FOR & {*found.split()})
        elif not (scan.match(NOW) or scan.match(COURTESY)):
            words.add(scan.word().plain)
            scan.at += 1
    asks = not words.isdisjoint(_ASKS_FOR)
    # "We have par" is an answer.
    return named and words <= _IN_A_CALL | ({"?"} if asks else set()) and (asks or "have" not in words)


def _beside_a_call(reading: Reading, scan: Scanner) -> str | None:
    """The rest of a line such as "roof is in, give me a par". None if it calls for no PAR."""
    if is_a_call(scan):
        return ""
    starts = [
        at
        for at in range(1, len(scan.words))
        if scan.word(at - 1).plain == ","
        or (scan.sees(_BEGINS_A_CALL, at) and not scan.sees(_GOVERNS, at - 1))
    ]
    for at in () if scan.finds(_HEDGES, 0) else (*starts[:1], *starts[-1:]):
        halves = scan.text(0, at), scan.text(at)
        for call, rest in (halves, halves[::-1]):
            words = reading.scan(call)
            if is_a_call(words) and words.bare_words & _ASKS_FOR and not counts.units_in(reading.scan(rest)):
                return rest
    return None


@shape(_A_PAR)
def _call(reading: Reading, scan: Scanner) -> bool:
    asks = scan.word(len(scan.words) - scan.at - 1).plain in ("?", "status") and not is_a_call(scan)
    rest = _beside_a_call(reading, scan.with_words(scan.words[scan.at : -1 if asks else None]))
    if rest is None or (asks and rest):
        return False
    incident = reading.incident(lambda i: bool(i.checked_in))
    answers = (
        open_par(incident) and not access.may_act_for_safety(reading.person, incident) and own_units(reading)
    )
    if asks:
        reading.reply(Live("par", incident.number))
    elif answers:
        reading.reply(Live("roll", incident.number, about=reading.person.name))
    else:
        reading.do(CallPar(incident=incident.number))
    if rest:
        talk.relay(reading, reading.keep(scan.line))
        reading.outcome = "done"
        offer_order_within(reading, rest)
    return True


def offer_in_talk(reading: Reading, scan: Scanner) -> Found:
    """Command may call for a PAR to the crews and not to the bot, and talk starts nothing by itself."""
    incident = reading.county.incidents.get(reading.number or 0)
    if not (reading.talk and incident and incident.checked_in and scan.finds(_A_PAR)) or open_par(incident):
        return Found.NOTHING
    if not access.may_act_for_safety(reading.person, incident) or _beside_a_call(reading, scan) is None:
        return Found.NOTHING
    talk.relay(reading, reading.keep(scan.line))
    start = choice(reading, "Start PAR", [CallPar(incident=incident.number)], incident.number)
    ask(reading, scan.line, "That was passed on as talk. Start a PAR?", [start])
    return Found.WHOLE_LINE
