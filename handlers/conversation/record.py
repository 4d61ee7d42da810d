"""The incident's record in chat: talk, notes and the transcript."""

from collections.abc import Iterator

from domain.activation.participants import join
from domain.conversation.events import NotDelivered
from domain.plan import Person
from domain.values import Refused, Text
from handlers.cards import Card
from handlers.files import File, FileAsked
from handlers.language.scanner import Scanner
from handlers.notices import Notice
from handlers.record.transcript import transcript
from handlers.registry import announces, attaches, command, tap
from handlers.turn import Turn
from handlers.wording import contact_of


def talk_card(person: Person, words: Text, incident: str = "") -> Card:
    return Card(f"{person.name} ({person.agency}){f' on {incident}' if incident else ''}:", (words,))


def relay(turn: Turn, words: Text) -> None:
    incident = turn.county.incidents[turn.number or 0]
    if incident.open:
        join(turn.ledger, incident, [turn.person.name])
    several = len(turn.county.open_incidents) > 1
    card = talk_card(turn.person, words, incident.name if several else "")
    turn.errands.append(Notice(card, incident.number, room=True, relay=True, journaled=False))
    turn.outcome = "logged"


@command("say")
def say(turn: Turn, scan: Scanner) -> None:
    if not (words := scan.rest()):
        raise Refused("There is nothing to pass on.", "Try: say wind is picking up")
    turn.incident()
    relay(turn, turn.keep(words))


@command("note")
def note(turn: Turn, scan: Scanner) -> None:
    if not (words := scan.rest()):
        raise Refused("A note needs its text.", "Try: note power lines down on the north side")
    incident = turn.incident()
    card = Card(f"Note from {turn.person.name} on {incident.name}:", (turn.keep(words),))
    turn.errands.append(Notice(card, incident.number, sender=True, room=True, quiet=True))


@command("log|transcript")
def log(turn: Turn, scan: Scanner) -> None:
    scan.eat("for", "of")
    scan.eat("incident", "#")
    number = scan.number()
    scan.finish("log, or for a closed incident: log 12")
    if number is None and turn.number is None and turn.county.open_incidents:
        turn.incident()
    _log(turn, [str(number if number is not None else turn.number or turn.county.last_incident)])


@tap("log")
def _log(turn: Turn, arguments: list[str]) -> None:
    number = int(arguments[0])
    if not 0 < number <= turn.county.last_incident:
        last = turn.county.last_incident
        raise Refused(
            f"There is no incident {number}." if last else "There has been no incident yet.",
            f"The latest is {last}." if last else "",
        )
    turn.number = number
    incident = turn.county.incidents.get(number)
    card = Card(f"Transcript of {incident.name if incident else f'incident {number}'}")
    turn.errands.append(Notice(card, number, sender=True, file="transcript"))


@attaches("transcript")
def _transcript(asked: FileAsked) -> File:
    plan = asked.view.plan

    def make() -> bytes:
        with asked.journal() as journal:
            return transcript(plan, journal.entries(asked.incident), journal.spell_out).encode()

    return File(f"incident-{asked.incident}-transcript.txt", make)


@announces(NotDelivered)
def _not_delivered(turn: Turn, event: NotDelivered) -> Iterator[Notice]:
    card = Card(
        f"Not delivered to {contact_of(turn.view, event.person)}: phone them",
        (f"The message: {event.title}", f"Cause: {event.reason}."),
    )
    yield Notice(
        card, event.incident, people=tuple(name for name in turn.coordinators if name != event.person)
    )
