"""Sends and answers test pages, adopts a plan, redacts a line, and records outages and deliveries."""

from datetime import datetime, timedelta

from domain.commands import (
    CountyCommand,
    SystemCommand,
    by_admin,
    by_admin_or_coordinator,
    by_anyone,
)
from domain.events.activation import NotInvited, RoomLost, RoomOpened
from domain.events.admin import (
    PhoneAnswered,
    PhoneReached,
    PhonesPaged,
    PhonesReported,
    PhoneUnreached,
    PlanAdopted,
)
from domain.events.conversation import (
    ChatMoved,
    FileNotSaved,
    FileSaved,
    NotDelivered,
    Redacted,
    SentByGateway,
)
from domain.events.ledger import Ledger
from domain.events.ordering import OffersSilenced
from domain.events.outages import ClockJumped, OutageBegan, OutageEnded
from domain.model.plan import Person, Plan
from domain.model.test_page import NOT_ON_CHAT, PhoneTest
from domain.model.values import Refused
from domain.queries import access


class SendTestPage(CountyCommand, stored_as="test_page.send"):
    """To every phone that an offer or a page would go to."""

    permit = by_admin_or_coordinator("send a test page")

    def decide(self, ledger: Ledger, person: Person) -> None:
        last = ledger.county.phone_test
        if last and not last.reported:
            raise Refused(f"{last.by}'s test page is still being answered.", "Wait for its result.")
        people = [p for p in ledger.county.people.values() if access.gets_test_page(p)]
        if not people:
            raise Refused("The plan has no officer or coordinator to page.", "Add them to people.csv.")
        due = ledger.now + timedelta(minutes=ledger.plan.timing.test_page_minutes)
        names = tuple(each.name for each in people)
        ledger.record(
            PhonesPaged(number=last.number + 1 if last else 1, by=person.name, due=due, people=names)
        )
        for each in people:
            if not ledger.reachable(each):
                NoteTestPageUndelivered(person=each.name, reason=NOT_ON_CHAT).decide(ledger)


class AnswerTestPage(CountyCommand, stored_as="test_page.answer"):
    """A late answer counts, because it still shows that the phone works. One to an older page does not."""

    permit = by_anyone()
    number: int

    def decide(self, ledger: Ledger, person: Person) -> None:
        test = ledger.county.phone_test
        if test is None or test.number != self.number:
            raise Refused(
                "That test page has been followed by a newer one.", "Tap Acknowledge on the newest."
            )
        if person.name in test.people and person.name not in test.answered:
            ledger.record(PhoneAnswered(person=person.name))
            _report_if_complete(ledger, test)


class NoteTestPageDelivered(SystemCommand, stored_as="test_page.note_delivered"):
    person: str

    def decide(self, ledger: Ledger) -> None:
        test = ledger.county.phone_test
        if test and self.person in test.people and self.person not in test.delivered:
            ledger.record(PhoneReached(person=self.person))


class NoteTestPageUndelivered(SystemCommand, stored_as="test_page.note_undelivered"):
    person: str
    reason: str

    def decide(self, ledger: Ledger) -> None:
        test = ledger.county.phone_test
        if test and self.person in test.silent:
            ledger.record(PhoneUnreached(person=self.person, reason=self.reason))
            _report_if_complete(ledger, test)


def _report_if_complete(ledger: Ledger, test: PhoneTest) -> None:
    if not test.silent and not test.reported:
        ledger.record(PhonesReported())


class AdoptPlan(SystemCommand, stored_as="plan.adopt"):
    """The plan that Toneout was started with, or was signalled to read again."""

    plan: Plan

    def decide(self, ledger: Ledger) -> None:
        if self.plan != ledger.plan:
            ledger.record(PlanAdopted(plan=self.plan))


class ReloadPlan(CountyCommand, stored_as="plan.reload"):
    permit = by_admin("reload the plan")
    plan: Plan | None = None
    """The rules read no files, so the caller fills this in before it executes the command."""

    def decide(self, ledger: Ledger, person: Person) -> None:
        if self.plan is None:
            raise Refused("This plan was not read from a folder, so there is nothing to reload.")
        AdoptPlan(plan=self.plan).decide(ledger)


class RedactLine(CountyCommand, stored_as="line.redact"):
    """Records a redaction. The caller has storage remove the words, and fills in what it removed."""

    permit = by_admin("redact a line")
    entry: int
    incident: int | None = None
    texts: tuple[str, ...] = ()
    files: tuple[str, ...] = ()

    def decide(self, ledger: Ledger, person: Person) -> None:
        ledger.record(
            Redacted(
                incident=self.incident, entry=self.entry, by=person.name, texts=self.texts, files=self.files
            )
        )


class BeginOutage(SystemCommand, stored_as="outage.begin"):
    platform: str
    since: datetime
    served: tuple[str, ...]
    """Every platform that the county is on."""
    cause: str

    def decide(self, ledger: Ledger) -> None:
        ledger.record(
            OutageBegan(platform=self.platform, since=self.since, served=self.served, cause=self.cause)
        )


class EndOutage(SystemCommand, stored_as="outage.end"):
    platform: str
    since: datetime

    def decide(self, ledger: Ledger) -> None:
        deliver_by = ledger.now + timedelta(minutes=ledger.plan.timing.delivery_minutes)
        ledger.record(OutageEnded(platform=self.platform, since=self.since, deliver_by=deliver_by))


_OfRoom = RoomOpened | RoomLost | NotInvited | ChatMoved
_OfMessage = NotDelivered | SentByGateway | OffersSilenced | FileSaved | FileNotSaved
Observation = _OfRoom | _OfMessage | ClockJumped
"""What Toneout sees of a platform or its own clock, where that leaves nothing to decide."""


class RecordObservation(SystemCommand, stored_as="observation.record"):
    seen: Observation

    def decide(self, ledger: Ledger) -> None:
        ledger.record(self.seen)
