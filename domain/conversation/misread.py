"""Lines that were not understood during an incident. One that is left goes to a person as it was typed."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from domain.events.conversation import LineMisread, MisreadEnded
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County
from domain.model.plan import Person
from domain.model.values import Text

LEFT_FOR = timedelta(minutes=1)


def note(ledger: Ledger, person: Person, text: Text, incidents: tuple[int, ...]) -> None:
    """`incidents` are those that it may be about."""
    if incidents:
        ledger.record(LineMisread(person=person.name, text=text, incidents=incidents))


def drop(ledger: Ledger, person: Person) -> None:
    if person.name in ledger.county.conversations.misread:
        ledger.record(MisreadEnded(person=person.name))


def deadlines(county: County) -> Iterator[Deadline]:
    for name, misread in county.conversations.misread.items():
        yield Deadline(misread.since + LEFT_FOR, partial(_pass_on, name=name))


def _pass_on(ledger: Ledger, name: str) -> None:
    county, misread = ledger.county, ledger.county.conversations.misread[name]
    incidents = [i for i in county.open_incidents if i.number in misread.incidents]

    def reachable(names: tuple[str, ...] | list[str]) -> tuple[str, ...]:
        others = (county.people.get(each) for each in names if each != name)
        return tuple(person.name for person in others if person and ledger.reachable(person))

    only = incidents[0] if len(incidents) == 1 else None
    command = reachable(only.commanders) if only and name not in only.commanders else ()
    ledger.record(
        MisreadEnded(
            person=name,
            lines=tuple(misread.lines),
            to=command or reachable(county.directory.coordinators),
            about=only.label if only else "",
        )
    )
