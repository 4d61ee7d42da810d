"""What every command shares. A command is a value that asks for one change, and each subject defines its own.

Only `domain.execute` runs one.
"""

from collections.abc import Callable
from typing import Any, ClassVar

from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.questions import StoredCommand
from domain.model.values import Frozen, Text
from domain.queries import access

COMMAND_TYPES: dict[str, type["Command"]] = {}
Permit = Callable[[Any, County, Person], None]
"""A method that raises Refused unless the person's role allows the command. There is no default."""


class Command(Frozen):
    """Buttons store these in the journal, so a stored name never changes and a new field has a default."""

    stored_as: ClassVar[str]
    acts_when_old: ClassVar[bool] = False
    """It only records or passes on words, so input that came late needs no tap."""
    as_typed: ClassVar[tuple[str, ...]] = ()
    """Its fields, at any depth, that hold typed words. While it waits in a button, each is a `Text`."""

    def __init_subclass__(cls, stored_as: str = "", **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        if stored_as in COMMAND_TYPES:
            raise TypeError(f"two commands are stored as {stored_as}")
        if stored_as:
            cls.stored_as = stored_as
            COMMAND_TYPES[stored_as] = cls

    def stored(self, keep: Callable[[str], Text] = str) -> StoredCommand:
        fields = self.model_dump(mode="json", exclude_defaults=True)
        return StoredCommand(name=self.stored_as, fields=fields).with_changed(self.as_typed, keep)


class OpenCommand(Command):
    """It needs no enrolled person: a stranger may give it."""

    def decide(self, ledger: Ledger) -> object:
        raise NotImplementedError


class SystemCommand(Command):
    """Only Toneout itself gives it, so no line or button can, whoever sends it."""

    def decide(self, ledger: Ledger) -> object:
        raise NotImplementedError


class CountyCommand(Command):
    """Given by an enrolled person, and not tied to one open incident."""

    permit: ClassVar[Permit]

    def decide(self, ledger: Ledger, person: Person) -> object:
        raise NotImplementedError


class IncidentCommand(Command):
    """Given by an enrolled person, about an incident that must be open."""

    permit: ClassVar[Permit]
    incident: int

    def at(self, county: County) -> Incident:
        return county.open_incident(self.incident)

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> object:
        raise NotImplementedError


def by_anyone() -> Permit:
    return lambda command, county, person: None


def by_commander(doing: str) -> Permit:
    return lambda command, county, person: access.require_command(person, command.at(county), doing)


def by_safety(doing: str) -> Permit:
    return lambda command, county, person: access.require_safety(person, command.at(county), doing)


def by_coordinator(doing: str) -> Permit:
    return lambda command, county, person: access.require_coordinator(person, doing)


def by_admin(doing: str) -> Permit:
    return lambda command, county, person: access.require_admin(person, doing)


def by_admin_or_coordinator(doing: str) -> Permit:
    return lambda command, county, person: access.require_admin_or_coordinator(person, doing)
