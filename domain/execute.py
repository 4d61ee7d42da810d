"""The one way to change state: checks a command's age, incident, exercise and role, then decides it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from domain.commands import COMMAND_TYPES, Command, CountyCommand, IncidentCommand, OpenCommand, SystemCommand
from domain.events.ledger import Ledger
from domain.model.plan import Person
from domain.model.questions import StoredCommand
from domain.model.values import NotEnrolled, Refused, Text


@dataclass(frozen=True)
class Actor:
    person: Person | None = None
    """None for a stranger, and for Toneout itself."""
    old: bool = False
    """They gave the input too long ago for it to act without a tap."""
    for_real: bool = False
    """They said that it is no part of any exercise."""
    is_toneout: bool = False


TONEOUT = Actor(is_toneout=True)


class TooOld(Refused):
    def __init__(self) -> None:
        super().__init__("That message is too old to act on.")


def execute(ledger: Ledger, actor: Actor, command: Command) -> Any:
    """Returns what the decision does. After a Refused, the caller must undo whatever was recorded.

    Age is checked last, so that nobody is asked to confirm what would then be refused.
    """
    recorded = len(ledger.events)
    result = _decide(ledger, actor, command)
    if actor.old and not command.acts_when_old and len(ledger.events) > recorded:
        raise TooOld
    return result


def _decide(ledger: Ledger, actor: Actor, command: Command) -> object:
    if isinstance(command, SystemCommand) and not actor.is_toneout:
        raise Refused("Only Toneout itself does that, so nothing was done.")
    if isinstance(command, OpenCommand | SystemCommand):
        return command.decide(ledger)
    if actor.person is None:
        raise NotEnrolled
    if isinstance(command, CountyCommand):
        command.permit(ledger.county, actor.person)
        return command.decide(ledger, actor.person)
    assert isinstance(command, IncidentCommand)
    incident = command.at(ledger.county)
    if incident.exercise and actor.for_real:
        raise Refused(f"{incident.name} is an exercise, so nothing was done.", "Name the real incident.")
    command.permit(ledger.county, actor.person)
    return command.decide(ledger, actor.person, incident)


def restored(stored: StoredCommand, spell_out: Callable[[Text], str] = str) -> Command:
    kind = COMMAND_TYPES[stored.name]
    return kind.model_validate(stored.with_changed(kind.as_typed, spell_out).fields)
