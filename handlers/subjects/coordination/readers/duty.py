"""Reads `on call`, `heads up`, and the readiness poll with its answers."""

from domain.coordination.commands.duty import AnswerPoll, BeginPoll, EndPoll, SendHeadsUp, SetOnCall
from domain.model.values import Refused
from handlers.dialogue import button_data
from handlers.dialogue.questions import prompt
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import prompted, shape, tap, verb
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner
from handlers.language.vocabulary import CAN_SEND, COURTESY
from handlers.messages.cards import Card
from handlers.messages.notices import Live
from handlers.messages.wording import contact_of
from handlers.subjects.coordination.cards import NOBODY_ON_CALL, free_units, polled_agencies
from handlers.subjects.ordering.readers import answering

_CAN_SEND = CAN_SEND | "we can send|could send|we can spare"
_NOTHING = any_of("nothing|none|no units")


@verb("on call|duty officer|i am on call|im on call|whos on call|who is on call")
def on_call(reading: Reading, scan: Scanner) -> None:
    mine = scan.word(-3).plain in ("am", "im")
    scan.eat("is", ":", "?")
    typed, reading.number = scan.text(scan.at), None
    if scan.done and not mine:
        name = reading.county.duty.on_call
        reading.reply(Card(f"On call: {contact_of(reading.view, name)}" if name else NOBODY_ON_CALL))
        return
    nobody = scan.eat("nobody", "none")
    whom = (
        reading.person if mine or scan.eat("me") else names.read_person(scan, reading.county.people.values())
    )
    if not (whom or nobody) or not scan.done:
        raise NotUnderstood(
            f"Nobody called “{typed}” is enrolled.", "Try: on call NAME, or: on call nobody", quoting=typed
        )
    reading.do(SetOnCall(whom=whom.name if whom else None))


@verb("heads up|headsup")
def heads_up(reading: Reading, scan: Scanner) -> None:
    if reading.overheard or not (words := scan.rest()):
        raise NotUnderstood(
            "Say what the duty officer should know.", "Try: /aid heads up 10 acres near homes on CR 200"
        )
    reading.number = None
    reading.do(SendHeadsUp(text=reading.keep(words)))


@verb("high readiness|readiness high|raise readiness|poll agencies")
def high_readiness(reading: Reading, scan: Scanner) -> None:
    scan.eat("for")
    reading.number = None
    reading.do(BeginPoll(reason=reading.keep(scan.rest())))


@verb("normal readiness|readiness normal|end high readiness")
def normal_readiness(reading: Reading, scan: Scanner) -> None:
    scan.finish("normal readiness")
    reading.number = None
    reading.do(EndPoll())


@verb("poll")
def poll(reading: Reading, scan: Scanner) -> None:
    scan.finish("poll")
    reading.number = None
    reading.reply(Live("poll", 0))


@tap("poll")
def _poll_tapped(reading: Reading, arguments: list[str]) -> None:
    agency = button_data.named(reading.plan.agencies, arguments[0], "agency")
    if arguments[1] == "some":
        prompt(
            reading, f"poll:{arguments[0]}", "Which units could you send? Reply with their call signs.", []
        )
    else:
        units = free_units(reading.view, agency) if arguments[1] == "all" else []
        reading.do(AnswerPoll(agency=agency, units=tuple(units)))


@prompted("poll")
def _units_given(reading: Reading, arguments: list[str], words: str) -> None:
    _read_answer(
        reading, button_data.named(reading.plan.agencies, arguments[0], "agency"), reading.scan(words)
    )


def _read_answer(reading: Reading, agency: str, scan: Scanner) -> None:
    units = (
        []
        if scan.take(_NOTHING)
        else [n.settle(scan, lambda u: u.agency == agency) for n in names.read_units(scan)]
    )
    scan.skip(COURTESY)
    if foreign := next((unit.name for unit in units if unit.agency != agency), scan.rest()):
        raise names.no_such_unit(reading.plan, foreign, agency)
    reading.number = None
    reading.do(AnswerPoll(agency=agency, units=tuple(units)))


@shape(_CAN_SEND)
def _can_send(reading: Reading, scan: Scanner) -> bool:
    if reading.county.duty.poll is None:
        return False
    agency = names.read_agency(scan) or reading.person.agency
    if (
        not scan.take(_CAN_SEND)
        or scan.done
        or any(a.offers[0].pending for a in answering.offers_for(reading, agency))
    ):
        return False
    if agency not in polled_agencies(reading.view):
        raise Refused("Say whose answer it is.", "Try: AGENCY can send UNIT and UNIT")
    _read_answer(reading, agency, scan)
    return True
