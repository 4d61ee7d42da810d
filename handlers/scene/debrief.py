"""The private debrief after a release, and asking in private for medical or stress support."""

from collections.abc import Iterator

from domain.scene import debrief, events
from domain.units.events import AssignmentsEnded
from domain.values import Refused
from handlers.cards import Card
from handlers.language.phrases import table
from handlers.language.scanner import Scanner
from handlers.notices import Notice
from handlers.registry import announces, button, command, prompted, shape, tap
from handlers.turn import Turn
from handlers.wording import contact_of, present

SUPPORT = table(
    {
        "medical": "medical debrief|medical debriefing|medical check|medical evaluation",
        "stress": "stress debrief|stress debriefing|cisd|cism|peer support|critical incident stress",
    }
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
    if leaders := tuple(leader.name for leader in debrief.to_debrief(turn.ledger, event)):
        yield Notice(card, incident.number, people=leaders, quiet=True)


@command("debrief")
def begin(turn: Turn, scan: Scanner) -> None:
    scan.eat("on", "for")
    scan.eat("incident")
    number = scan.number()
    scan.finish("debrief, or for an earlier incident: debrief 12")
    theirs = [i.number for i in turn.county.incidents.values() if turn.person.name in i.participants]
    _begin(turn, [str(number or turn.number or max(theirs, default=0))])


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
        turn.errands.append(
            Notice(Card("Thank you. Your debrief is in the record."), people=(turn.person.name,), quiet=True)
        )


@shape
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
    _support(turn, [found.meanings[0], scan.line])
    return True


@tap("support")
def _support(turn: Turn, arguments: list[str]) -> None:
    turn.number, text = None, turn.keep("".join(arguments[1:]))
    turn.ledger.record(
        events.SupportAsked(
            sort="medical" if arguments[0] == "medical" else "stress", text=text, by=turn.person.name
        )
    )


@announces(events.SupportAsked)
def _support_asked(turn: Turn, event: events.SupportAsked) -> Iterator[Notice]:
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
