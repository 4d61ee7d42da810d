"""Reads `hand over` and `take over`, and the answer to a hand-over."""

from domain.coordination.commands.handover import (
    AskToTakeOver,
    DeclineHandOver,
    HandOverCoordination,
    TakeOver,
)
from domain.coordination.posts import acting_coordinator, level_of
from domain.model.values import Refused
from handlers.dialogue.incident_names import read_incident
from handlers.dialogue.reading import Reading
from handlers.dialogue.registry import shape, tap, verb
from handlers.language import names
from handlers.language.phrases import any_of
from handlers.language.scanner import NotUnderstood, Scanner

_USAGE = "hand over INCIDENT to NAME"


@verb("hand over|handover|hand off|hand over coordination|transfer coordination|transfer command coordinator")
def hand_over(reading: Reading, scan: Scanner) -> None:
    if scan.word().plain != "to":
        read_incident(reading, scan)
    scan.eat("over", "off")
    scan.eat("to")
    typed = scan.text(scan.at)
    to = names.read_person(scan, reading.county.people.values())
    if to:
        read_incident(reading, scan)
    if to is None or not scan.done:
        cause = f"“{typed}” names no open incident or enrolled person." if typed else "Say who takes it."
        raise NotUnderstood(cause, f"Try: {_USAGE}")
    name = reading.person.name
    incident = reading.incident(lambda i: name == (i.team.command or acting_coordinator(reading.county, i)))
    kind = HandOverCoordination if level_of(reading.county, incident) else AskToTakeOver
    reading.do(kind(incident=incident.number, to=to.name))


@shape(any_of("hand|give|pass"))
def _hand_incident_to(reading: Reading, scan: Scanner) -> bool:
    """As in "hand Mill Road to NAME". Hand crews begin with the same word."""
    if not (reading.person.coordinates and scan.eat("hand", "give", "pass")):
        return False
    start = scan.at
    named = scan.word().plain != "to" and scan.word().number is None and read_incident(reading, scan)
    scan.eat("over", "off")
    if not (named and scan.eat("to")):
        return False
    scan.at = start
    hand_over(reading, scan)
    return True


@verb("take over|take over coordination")
def take_over(reading: Reading, scan: Scanner) -> None:
    read_incident(reading, scan)
    scan.finish("take over INCIDENT")
    if not reading.person.coordinates:
        raise NotUnderstood("Only a coordinator can take over coordination.", "For command: assume command")
    name = reading.person.name
    asked = [i for i in reading.county.open_incidents if i.team.hand_over and i.team.hand_over.to == name]
    incident = (
        reading.enter(asked[0].number) if len(asked) == 1 and reading.number is None else reading.incident()
    )
    if level_of(reading.county, incident):
        raise Refused(
            f"{incident.name} has posts, so its command coordinator or dispatch passes it on.",
            f"They type: hand over to {name}",
        )
    reading.do(TakeOver(incident=incident.number))


@tap("take_over")
def _hand_over_tapped(reading: Reading, arguments: list[str]) -> None:
    number = reading.enter(int(arguments[0])).number
    if arguments[1] == "yes":
        reading.do(TakeOver(incident=number, only_if_asked=True))
    else:
        reading.do(DeclineHandOver(incident=number))
