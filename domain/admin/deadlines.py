"""Reports a test page's result when its time is up."""

from collections.abc import Iterator
from functools import partial

from domain.events.admin import PhonesReported, PhoneUnreached
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County
from domain.model.test_page import PhoneTest


def admin_deadlines(county: County) -> Iterator[Deadline]:
    if county.phone_test and not county.phone_test.reported:
        yield Deadline(county.phone_test.due, partial(_report, test=county.phone_test))


def _report(ledger: Ledger, test: PhoneTest) -> None:
    for name in test.silent:
        if name not in test.delivered:
            ledger.record(PhoneUnreached(person=name, reason="the chat service has not taken it yet"))
    ledger.record(PhonesReported())
