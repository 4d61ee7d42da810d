"""A test page: every phone that an offer or a page would go to, and who answers."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from domain.events import outages  # noqa: F401  (a journal cannot be read without them)
from domain.events.admin import PhoneAnswered, PhoneReached, PhonesPaged, PhonesReported, PhoneUnreached
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County
from domain.model.plan import Person
from domain.model.test_page import NOT_ON_CHAT, PhoneTest
from domain.model.values import Refused
from domain.queries import access
from domain.queries.access import gets_test_page


def send(ledger: Ledger, person: Person) -> None:
    access.require_upkeep(person, "send a test page")
    last = ledger.county.phone_test
    if last and not last.reported:
        raise Refused(f"{last.by}'s test page is still being answered.", "Wait for its result.")
    people = [p for p in ledger.county.people.values() if gets_test_page(p)]
    if not people:
        raise Refused("The plan has no officer or coordinator to page.", "Add them to people.csv.")
    due = ledger.now + timedelta(minutes=ledger.plan.timing.test_page_minutes)
    names = tuple(each.name for each in people)
    ledger.record(PhonesPaged(number=last.number + 1 if last else 1, by=person.name, due=due, people=names))
    for each in people:
        if not ledger.reachable(each):
            not_delivered(ledger, each.name, NOT_ON_CHAT)


def answer(ledger: Ledger, person: Person, number: int) -> None:
    """A late answer counts, because it still shows that the phone works. One to an older page does not."""
    test = ledger.county.phone_test
    if test is None or test.number != number:
        raise Refused("That test page has been followed by a newer one.", "Tap Acknowledge on the newest.")
    if person.name in test.people and person.name not in test.answered:
        ledger.record(PhoneAnswered(person=person.name))
        _report_if_complete(ledger, test)


def delivered(ledger: Ledger, name: str) -> None:
    test = ledger.county.phone_test
    if test and name in test.people and name not in test.delivered:
        ledger.record(PhoneReached(person=name))


def not_delivered(ledger: Ledger, name: str, reason: str) -> None:
    test = ledger.county.phone_test
    if test and name in test.silent:
        ledger.record(PhoneUnreached(person=name, reason=reason))
        _report_if_complete(ledger, test)


def deadlines(county: County) -> Iterator[Deadline]:
    if county.phone_test and not county.phone_test.reported:
        yield Deadline(county.phone_test.due, partial(_time_is_up, test=county.phone_test))


def _time_is_up(ledger: Ledger, test: PhoneTest) -> None:
    for name in test.silent:
        if name not in test.delivered:
            ledger.record(PhoneUnreached(person=name, reason="the chat service has not taken it yet"))
    ledger.record(PhonesReported())


def _report_if_complete(ledger: Ledger, test: PhoneTest) -> None:
    if not test.silent and not test.reported:
        ledger.record(PhonesReported())
