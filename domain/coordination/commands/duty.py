"""Between incidents: sets who is on call, sends a heads-up, and runs the county-wide readiness poll."""

from domain.commands import CountyCommand, by_admin_or_coordinator, by_coordinator
from domain.events import coordination
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.values import Refused, Text
from domain.queries import access


class SetOnCall(CountyCommand, stored_as="duty.set_on_call"):
    permit = by_admin_or_coordinator("say who is on call")

    whom: str | None

    def decide(self, ledger: Ledger, person: Person) -> None:
        if self.whom and "coordinator" not in ledger.county.person_named(self.whom).roles:
            raise Refused(f"{self.whom} is not a coordinator, so cannot be on call.", "Name a coordinator.")
        ledger.record(coordination.OnCallSet(person=self.whom, by=person.name))


class SendHeadsUp(CountyCommand, stored_as="duty.send_heads_up"):
    text: Text

    def permit(self, county: County, person: Person) -> None:
        access.require_activation(person)

    def decide(self, ledger: Ledger, person: Person) -> None:
        ledger.record(coordination.HeadsUp(text=self.text, by=person.name))


class BeginPoll(CountyCommand, stored_as="poll.begin"):
    permit = by_coordinator("raise the county's readiness")
    reason: Text = ""

    def decide(self, ledger: Ledger, person: Person) -> None:
        ledger.record(coordination.PollBegan(reason=self.reason, by=person.name))


class EndPoll(CountyCommand, stored_as="poll.end"):
    permit = by_coordinator("end high readiness")

    def decide(self, ledger: Ledger, person: Person) -> None:
        _require_poll(ledger.county)
        ledger.record(coordination.PollEnded(by=person.name))


class AnswerPoll(CountyCommand, stored_as="poll.answer"):
    agency: str
    units: tuple[Resource, ...] = ()
    """Those that it could send."""

    def permit(self, county: County, person: Person) -> None:
        for unit in self.units or [Resource(agency=self.agency, name="on this poll", kind="")]:
            access.require_answer(county, person, unit)

    def decide(self, ledger: Ledger, person: Person) -> None:
        _require_poll(ledger.county)
        names = tuple(unit.name for unit in self.units)
        ledger.record(coordination.PollAnswered(agency=self.agency, units=names, by=person.name))


def _require_poll(county: County) -> None:
    if county.duty.poll is None:
        raise Refused("The county is at normal readiness, and no poll is running.")
