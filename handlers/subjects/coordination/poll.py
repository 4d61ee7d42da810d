"""High readiness: asking every agency what it could send."""

from collections.abc import Iterator

from domain.coordination import duty
from domain.events import coordination
from domain.model.resources import Resource
from domain.model.values import Refused
from domain.queries.availability import is_free
from handlers.dialogue import button_data
from handlers.dialogue.questions import prompt
from handlers.dialogue.registry import announces, button, command, live, prompted, shape, short_name, tap
from handlers.dialogue.turn import Turn
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import COURTESY, Scanner
from handlers.messages.cards import Card, Section
from handlers.messages.notices import Live, Notice
from handlers.messages.recipients import people_of
from handlers.messages.wording import View, listed, present, some_of
from handlers.subjects.ordering.readers import answering

_CAN_SEND = any_of("can send|we can send|could send|can spare|we can spare")
_NOTHING = any_of("nothing|none|no units")


@command("high readiness|readiness high|raise readiness|poll agencies")
def high_readiness(turn: Turn, scan: Scanner) -> None:
    scan.eat("for")
    turn.number = None
    duty.begin_poll(turn.ledger, turn.person, turn.keep(scan.rest()))


@command("normal readiness|readiness normal|end high readiness")
def normal_readiness(turn: Turn, scan: Scanner) -> None:
    scan.finish("normal readiness")
    turn.number = None
    duty.end_poll(turn.ledger, turn.person)


@command("poll")
def poll(turn: Turn, scan: Scanner) -> None:
    scan.finish("poll")
    turn.number = None
    turn.reply(Live("poll", 0))


def _free(view: View, agency: str) -> list[Resource]:
    return [u.resource for u in view.plan.units if u.agency == agency and is_free(view.county, u.resource)]


def _polled(view: View) -> list[str]:
    return list(dict.fromkeys(unit.agency for unit in view.plan.units))


def _officers(turn: Turn, agency: str) -> tuple[str, ...]:
    return people_of(turn.county, [Resource(agency=agency, name="", kind="")])


@live("poll")
def results(view: View, key: Live) -> Card:
    running = view.county.duty.poll
    if running is None:
        return Card(
            "The county is at normal readiness", ("To poll the agencies, type: high readiness REASON",)
        )
    agencies = _polled(view)
    silent = [agency for agency in agencies if agency not in running.answers]
    sections = (
        Section(
            "Can send",
            tuple(f"{agency}: {', '.join(units)}" for agency, units in running.answers.items() if units),
        ),
        Section(
            "Nothing to send",
            present(listed(agency for agency, units in running.answers.items() if not units)),
        ),
        Section("No answer yet", present(some_of(silent, 30))),
    )
    return Card(
        f"High readiness: {len(agencies) - len(silent)} of {len(agencies)} agencies have answered",
        present(running.reason),
        tuple(section for section in sections if section.lines),
        footer="To end it, type: normal readiness",
    )


@live("poll_question")
def question(view: View, key: Live) -> Card:
    running, agency = view.county.duty.poll, key.about
    if running is None:
        return Card("The county is back at normal readiness")
    title = "HIGH READINESS" + (f", {running.reason}" if running.reason else "")
    buttons = tuple(
        button(label, "poll", short_name(agency), how)
        for label, how in (("All of these", "all"), ("Some", "some"), ("Nothing", "none"))
    )
    if agency in running.answers:
        return Card(
            f"{title}. {agency} can send {listed(running.answers[agency]) or 'nothing'}", buttons=buttons
        )
    lines = (
        "This is a poll, not an order. Do not respond.",
        f"Available: {listed(u.name for u in _free(view, agency)) or 'none'}",
    )
    return Card(f"{title}. What could {agency} send if asked?", lines, buttons=buttons)


@tap("poll")
def _answer(turn: Turn, arguments: list[str]) -> None:
    agency = button_data.named(turn.plan.agencies, arguments[0], "agency")
    if arguments[1] == "some":
        prompt(turn, f"poll:{arguments[0]}", "Which units could you send? Reply with their call signs.", [])
    else:
        duty.answer_poll(
            turn.ledger, turn.person, agency, _free(turn.view, agency) if arguments[1] == "all" else []
        )


@prompted("poll")
def _named(turn: Turn, arguments: list[str], words: str) -> None:
    _take(turn, {short_name(each): each for each in turn.plan.agencies}[arguments[0]], turn.scan(words))


def _take(turn: Turn, agency: str, scan: Scanner) -> None:
    units = (
        []
        if scan.take(_NOTHING)
        else [n.settle(scan, lambda u: u.agency == agency) for n in names.read_units(scan)]
    )
    scan.skip(COURTESY)
    if foreign := next((unit.name for unit in units if unit.agency != agency), scan.rest()):
        raise names.no_such_unit(turn.plan, foreign, agency)
    turn.number = None
    duty.answer_poll(turn.ledger, turn.person, agency, units)


@shape()
def _can_send(turn: Turn, scan: Scanner) -> bool:
    if turn.county.duty.poll is None:
        return False
    agency = names.read_agency(scan) or turn.person.agency
    if (
        not scan.take(_CAN_SEND)
        or scan.done
        or any(a.offers[0].pending for a in answering.offers_for(turn, agency))
    ):
        return False
    if agency not in _polled(turn.view):
        raise Refused("Say whose answer it is.", "Try: AGENCY can send UNIT and UNIT")
    _take(turn, agency, scan)
    return True


def _ask(turn: Turn) -> Iterator[Notice]:
    running = turn.county.duty.poll
    for agency in _polled(turn.view):
        if running and agency not in running.answers:
            yield Notice(Live("poll_question", 0, about=agency), people=_officers(turn, agency))


@announces(coordination.PollBegan)
def _began(turn: Turn, event: coordination.PollBegan) -> Iterator[Notice]:
    yield from _ask(turn)
    yield Notice(Live("poll", 0), sender=True, people=turn.others(*turn.coordinators))


@announces(coordination.PollChased)
def _chased(turn: Turn, event: coordination.PollChased) -> Iterator[Notice]:
    yield from _ask(turn)
    yield Notice(Live("poll", 0), people=turn.coordinators)


@announces(coordination.PollAnswered)
def _answered(turn: Turn, event: coordination.PollAnswered) -> Iterator[Notice]:
    yield Notice(
        Card(f"Noted: {event.agency} can send {listed(event.units) or 'nothing'}"), sender=True, quiet=True
    )


@announces(coordination.PollEnded)
def _ended(turn: Turn, event: coordination.PollEnded) -> Iterator[Notice]:
    officers = (name for agency in _polled(turn.view) for name in _officers(turn, agency))
    yield Notice(
        Card("The county is back at normal readiness"),
        sender=True,
        people=turn.others(*officers, *turn.coordinators),
        quiet=True,
    )
