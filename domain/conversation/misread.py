"""Lines that were not understood during an incident. One that is left goes to a person as it was typed."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from domain.events.conversation import MisreadEnded
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County

LEFT_FOR = timedelta(minutes=1)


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
