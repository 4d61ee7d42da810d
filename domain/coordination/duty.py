"""Between incidents: who is on call, a heads-up, and the county-wide readiness poll."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from functools import partial

from domain.events import coordination
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.values import Refused, Text
from domain.queries import access

POLL_PATIENCE = timedelta(minutes=30)


def set_on_call(ledger: Ledger, person: Person, whom: Person | None) -> None:
    access.require_admin_or_coordinator(person, "say who is on call")
    if whom and "coordinator" not in whom.roles:
        raise Refused(f"{whom.name} is not a coordinator, so cannot be on call.", "Name a coordinator.")
    ledger.record(coordination.OnCallSet(person=whom.name if whom else None, by=person.name))


def heads_up(ledger: Ledger, person: Person, text: Text) -> None:
    access.require_activation(person)
    ledger.record(coordination.HeadsUp(text=text, by=person.name))


def begin_poll(ledger: Ledger, person: Person, reason: Text) -> None:
    access.require_coordinator(person, "raise the county's readiness")
    ledger.record(coordination.PollBegan(reason=reason, by=person.name))


def end_poll(ledger: Ledger, person: Person) -> None:
    access.require_coordinator(person, "end high readiness")
    _require_poll(ledger.county)
    ledger.record(coordination.PollEnded(by=person.name))


def answer_poll(ledger: Ledger, person: Person, agency: str, units: Sequence[Resource]) -> None:
    _require_poll(ledger.county)
    for unit in units or [Resource(agency=agency, name="on this poll", kind="")]:
        access.require_answer(ledger.county, person, unit)
    ledger.record(
        coordination.PollAnswered(agency=agency, units=tuple(unit.name for unit in units), by=person.name)
    )


def _require_poll(county: County) -> None:
    if county.duty.poll is None:
        raise Refused("The county is at normal readiness, and no poll is running.")


def deadlines(county: County) -> Iterator[Deadline]:
    if (poll := county.duty.poll) and not poll.chased:
        yield Deadline(poll.began_at + POLL_PATIENCE, partial(Ledger.record, event=coordination.PollChased()))
