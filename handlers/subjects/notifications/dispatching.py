"""Puts a call for law enforcement in front of dispatch, whoever makes it."""

from domain.model.notification import Matter
from domain.operations.notifications import notify
from handlers.dialogue.turn import Turn
from handlers.language import distress
from handlers.language.scanner import Scanner
from handlers.messages.cards import Card


def call_dispatch(turn: Turn, said: str, meant: str, request: int = 0, *, doubtful: bool = False) -> None:
    """It must never wait on a question, so the incident is given only if it is certain."""
    likely = [turn.number] if turn.number else [incident.number for incident in turn.likely_incidents()]
    turn.number = likely[0] if len(likely) == 1 and likely[0] in turn.county.incidents else None
    here = turn.county.incidents.get(turn.number or 0)
    # A call for help is never played, unless it is made in the exercise's own channel.
    if here and here.exercise and not (request or (turn.source and turn.source.chat)):
        turn.number = None
    matter = Matter(
        about="law",
        party="",
        by=turn.person.name,
        incident=turn.number,
        request=request,
        said=turn.when_typed + turn.keep(said),
        meant=turn.keep(meant),
        doubtful=doubtful,
    )
    notify(turn.ledger, matter)
    reachable = any(turn.reachable(person) for person in turn.county.directory.dispatchers)
    turn.reply(Card("Copy. Sent to dispatch." if reachable else "Dispatch is NOT on chat. Use the radio."))


def pass_on(turn: Turn, scan: Scanner, heard: distress.Distress, request: int = 0) -> None:
    call_dispatch(turn, scan.line, heard.code or "with no code given", request, doubtful=heard.doubtful)


def instead_of_refusing(turn: Turn, scan: Scanner) -> bool:
    """For an order that its sender may not give. Under any plan, a call for the police is not turned away."""
    heard = distress.hear(scan)
    if heard is None:
        return False
    pass_on(turn, scan, heard)
    if distress.names_other_help(scan):
        turn.reply(Card("NOTHING ELSE IS ORDERED. Ask the commander or a coordinator."))
    return True
