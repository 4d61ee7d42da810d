"""Reads the private debrief, and requests for medical or stress support."""

from typing import Literal

from domain.commands import Command
from domain.conversation.commands import AnswerQuestion
from domain.model.values import Refused
from domain.queries import access
from domain.safety.commands.debrief import AnswerDebrief, AskForSupport, BeginDebrief
from domain.safety.debriefs import debrief_question
from handlers.dialogue.context import Context
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import prompted, shape, tap, verb
from handlers.language.danger import begins_with_a_mayday, hear
from handlers.language.phrases import Match, Phrases, table
from handlers.language.scanner import Scanner
from handlers.language.vocabulary import COURTESY, CRASH, HELP, I_AM, NEED, WANT
from handlers.subjects.ordering.readers.overheard_orders import order_within

SUPPORT: Phrases[Literal["medical", "stress"]] = table(
    {
        "medical": "medical debrief|medical debriefing|medical check|medical evaluation",
        "stress": "stress debrief|stress debriefing|cisd|cism|peer support|critical incident stress",
    }
)
_OWN_OR_PAST = I_AM | "ive|i have|i got|i hurt|was|were|after|earlier|since"
_WANTS = NEED | WANT | "give me|get me"
_GOING_ON = (
    HELP
    | CRASH
    | "we have a|we have an|weve got a|we got a|there is a|theres a|got another|we have another|new fire"
    | "another fire|fire at|fire on|on fire|fire in|working fire|fully involved|rekindle|rekindled"
    | "not breathing|right now|asap"
)


@verb("debrief")
def begin(reading: Reading, scan: Scanner) -> None:
    scan.eat("on", "for")
    scan.eat("incident")
    number = scan.number()
    scan.finish("debrief, or for an earlier incident: debrief 12")
    theirs = [i.number for i in reading.county.incidents.values() if reading.person.name in i.participants]
    _begin(reading, number or reading.number or max(theirs, default=0))


@tap("debrief")
def _tapped(reading: Reading, arguments: list[str]) -> None:
    _begin(reading, int(arguments[0]))


def _begin(reading: Reading, incident: int) -> None:
    reading.number, reading.outcome = None, "asked"
    reading.do(BeginDebrief(incident=incident))


def may_call_for_help(scan: Scanner) -> bool:
    """Nobody reads a debrief until long afterwards."""
    verbs = (at for at in range(len(scan.words)) if _WANTS.match(scan.words, at))
    wanted = (scan.words[at + 1 : at + 5] for at in verbs)
    orders = any(
        (words[0].number or words[0].plain in ("a", "an")) and scan.lexicon.things.match(words, at)
        for words in wanted
        for at in range(len(words))
    )
    return orders or scan.finds(_GOING_ON, 0)


def ask_if_for_the_debrief(context: Context, line: str) -> None:
    commands = access.may_command_any(context.county, context.person)
    if access.may_activate(context.person) and not commands:
        for_help = choice(context, "Activate an incident", ["activate"])
    else:
        for_help = choice(context, "Act on it now", [line])
    context.number = None
    choices = [for_help, choice(context, "It is my debrief answer", _answering(context, line))]
    ask(context, "a line in a debrief", "NOBODY IS CALLED YET. Do you need help now?", choices)


@verb("debrief answer")
def _answer_outright(reading: Reading, scan: Scanner) -> None:
    reading.number = None
    for each in _answering(reading, scan.rest()):
        reading.do(each)


@prompted("debrief")
def _answered(reading: Reading, arguments: list[str], words: str) -> None:
    reading.number = None  # or the words would be in the incident's transcript
    reading.do(_answer(reading, arguments, words))


def _answering(context: Context, words: str) -> list[Command]:
    """For words that did not come as the reply to the waiting question."""
    if (question := debrief_question(context.county, context.person)) is None:
        raise Refused("No debrief question is waiting, so that was not recorded.", "To begin, type: debrief")
    return [AnswerQuestion(number=question.number), _answer(context, question.prompt.split(":")[1:], words)]


def _answer(context: Context, arguments: list[str], words: str) -> AnswerDebrief:
    return AnswerDebrief(incident=int(arguments[0]), index=int(arguments[1]), text=context.keep(words))


def _request_for_support(scan: Scanner) -> Match[Literal["medical", "stress"]] | None:
    """However it is worded, since a line that was refused would stand in the transcript."""
    found = next(filter(None, (SUPPORT.match(scan.words, at) for at in range(len(scan.words)))), None)
    # "2 ambulances for medical evaluation" is an order.
    if found is None or scan.finds(scan.lexicon.things, 0, found.end - 2):
        return None
    return None if scan.word().plain in ("note", "say", "set") else found


def is_private(context: Context, line: str) -> bool:
    """A request for support may tell of any horror, and none of it is for command or the room."""
    scan = context.scan(line)
    scan.skip(COURTESY)
    if (
        context.talk
        or (found := _request_for_support(scan)) is None
        or begins_with_a_mayday(line, scan.lexicon)
    ):
        return False
    # "Need a medical check, my partner is unconscious" cannot wait for the coordinator alone.
    happening = found.meanings[0] == "medical" and not scan.finds(_OWN_OR_PAST)
    return not (happening and any(each.certain for each in hear(line, scan.lexicon)))


@shape(SUPPORT)
def _asks_for_support(reading: Reading, scan: Scanner) -> bool:
    if (found := _request_for_support(scan)) is None:
        return False
    here, reading.number = reading.number, None
    reading.do(AskForSupport(sort=found.meanings[0], text=reading.keep(scan.line)))
    # Only the order is shown at the incident. The line itself stays out of its transcript.
    reading.number = here
    offered = order_within(reading, _what_else(scan, found.end), False, ())
    reading.number, reading.outcome = None, "asked" if offered else "done"
    return True


def _what_else(scan: Scanner, end: int) -> str:
    """What follows the call for support. In "... and an ambulance", the one verb serves both."""
    scan.at = end
    for ahead in range(len(scan.words) - end):
        counted = scan.word(ahead + 1).number is not None or scan.word(ahead + 1).plain in ("a", "an")
        if scan.word(ahead).plain in ("and", ",", "+", "plus") and scan.thing(ahead + 1 + counted):
            return f"{scan.text(end, end + ahead)}, need {scan.text(end + ahead + 1)}"
    return scan.text(end)


@tap("support")
def _support(reading: Reading, arguments: list[str]) -> None:
    reading.number = None
    reading.do(AskForSupport(sort="medical" if arguments[0] == "medical" else "stress"))
