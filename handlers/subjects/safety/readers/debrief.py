"""The private debrief after a release, and asking in private for medical or stress support."""

from collections.abc import Iterator

from domain.conversation import decisions as conversation
from domain.events import scene
from domain.events.units import AssignmentsEnded
from domain.model.values import Refused
from domain.queries import access
from domain.safety.commands import debrief
from handlers.dialogue.questions import ask, choice
from handlers.dialogue.registry import announces, button, command, prompted, shape, tap
from handlers.dialogue.turn import Turn
from handlers.language.phrases import any_of, table
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.wording import contact_of, present
from handlers.subjects.ordering.readers.overheard_orders import order_within

SUPPORT = table(
    {
        "medical": "medical debrief|medical debriefing|medical check|medical evaluation",
        "stress": "stress debrief|stress debriefing|cisd|cism|peer support|critical incident stress",
    }
)
_WANTS = any_of("need|needs|send|request|requesting|want|give me|get me|start")
_GOING_ON = any_of(
    "we have a|we have an|weve got a|we got a|there is a|theres a|got another|we have another|new fire|"
    "another fire|fire at|fire on|on fire|fire in|working fire|fully involved|rekindle|rekindled|"
    "trapped|entrapment|wreck|rollover|crash|mvc|mva|not breathing|need help|send help|right now|asap"
)


@announces(AssignmentsEnded)
def _released(turn: Turn, event: AssignmentsEnded) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"When you have a moment: the debrief on {incident.name}",
        ("It is private, and is a few questions. Support is asked for in private too.",),
        buttons=(
            button("Start debrief", "debrief", incident.number),
            button("Medical check", "support", "medical"),
            button("Stress debriefing", "support", "stress"),
        ),
    )
    due = debrief.to_debrief(turn.ledger, event)
    if leaders := tuple(leader.name for leader in due if not debrief.waiting_for(turn.county, leader)):
        yield Notice(card, incident.number, people=leaders, quiet=True)


@command("debrief")
def begin(turn: Turn, scan: Scanner) -> None:
    scan.eat("on", "for")
    scan.eat("incident")
    number = scan.number()
    scan.finish("debrief, or for an earlier incident: debrief 12")
    theirs = [i.number for i in turn.county.incidents.values() if turn.person.name in i.participants]
    _begin(turn, [str(number or turn.number or max(theirs, default=0))])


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


def ask_if_for_the_debrief(turn: Turn, line: str) -> None:
    commands = access.may_command_any(turn.county, turn.person)
    if access.may_activate(turn.person) and not commands:
        for_help = choice(turn, "Activate an incident", ["activate"])
    else:
        for_help = choice(turn, "Act on it now", [line])
    turn.number = None
    choices = [for_help, choice(turn, "It is my debrief answer", [f"debrief answer {line}"])]
    ask(turn, "a line in a debrief", "NOBODY IS CALLED YET. Do you need help now?", choices)


@command("debrief answer")
def _answer_outright(turn: Turn, scan: Scanner) -> None:
    turn.number = None
    if (question := debrief.waiting_for(turn.county, turn.person)) is None:
        raise Refused("No debrief question is waiting, so that was not recorded.", "To begin, type: debrief")
    conversation.answer(turn.ledger, turn.person, question.number)
    _answered(turn, question.prompt.split(":")[1:], scan.rest())


@tap("debrief")
def _begin(turn: Turn, arguments: list[str]) -> None:
    if not turn.plan.scene.debrief:
        raise Refused("This county's plan has no debrief questions.")
    if not 0 < (number := int(arguments[0])) <= turn.county.last_incident:
        raise Refused("Say which incident, by its number.", "Try: debrief 12")
    turn.number, turn.outcome = None, "asked"
    debrief.ask(turn.ledger, turn.person, number, 0)


@prompted("debrief")
def _answered(turn: Turn, arguments: list[str], words: str) -> None:
    turn.number = None  # or the words would be in the incident's transcript
    if not debrief.answer(turn.ledger, turn.person, int(arguments[0]), int(arguments[1]), turn.keep(words)):
        turn.tell(
            Notice(Card("Thank you. Your debrief is in the record."), people=(turn.person.name,), quiet=True)
        )


@shape()
def _asks_for_support(turn: Turn, scan: Scanner) -> bool:
    """However it is worded, since a line that was refused would stand in the transcript."""
    found = next(filter(None, (SUPPORT.match(scan.words, at) for at in range(len(scan.words)))), None)
    # "2 ambulances for medical evaluation" is an order.
    if (
        found is None
        or scan.finds(scan.lexicon.things, 0, found.end - 2)
        or scan.word().plain in ("note", "say", "set")
    ):
        return False
    here = turn.number
    _support(turn, [found.meanings[0], scan.line])
    # Only the order is shown at the incident. The line itself stays out of its transcript.
    turn.number = here
    offered = order_within(turn, _what_else(scan, found.end), False, ())
    turn.number, turn.outcome = None, "asked" if offered else "done"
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
def _support(turn: Turn, arguments: list[str]) -> None:
    turn.number, text = None, turn.keep("".join(arguments[1:]))
    debrief.ask_for_support(turn.ledger, turn.person, text, medical=arguments[0] == "medical")


@announces(scene.SupportAsked)
def _support_asked(turn: Turn, event: scene.SupportAsked) -> Iterator[Notice]:
    on_call = turn.county.duty.on_call
    told = (on_call,) if on_call and on_call in turn.county.people else turn.approvers
    card = Card(
        f"PRIVATE: {contact_of(turn.view, event.by)} asks for a {event.sort} debriefing", present(event.text)
    )
    yield Notice(card, people=told, urgent=True)
    sent = (
        f"Sent in private to {', '.join(told)}. It is in no incident's channel or transcript."
        if told
        else "NOT SENT: the county has no coordinator."
    )
    yield Notice(Card(sent), people=(event.by,))
