from datetime import datetime

from domain.county import County
from domain.events import Event
from domain.upkeep.state import PhoneTest


class PhonesPaged(Event, stored_as="test_page.sent"):
    number: int
    by: str
    due: datetime
    people: tuple[str, ...]

    def apply(self, county: County, at: datetime) -> None:
        county.phone_test = PhoneTest(self.number, self.by, at, self.due, self.people)


class PhoneAnswered(Event, stored_as="test_page.answered"):
    person: str

    def apply(self, county: County, at: datetime) -> None:
        if county.phone_test:
            county.phone_test.answered[self.person] = at
            county.phone_test.undelivered.pop(self.person, None)


class PhoneReached(Event, stored_as="test_page.delivered"):
    person: str

    def apply(self, county: County, at: datetime) -> None:
        if county.phone_test:
            county.phone_test.delivered.append(self.person)
            county.phone_test.undelivered.pop(self.person, None)


class PhoneUnreached(Event, stored_as="test_page.undelivered"):
    person: str
    reason: str

    def apply(self, county: County, at: datetime) -> None:
        if county.phone_test:
            county.phone_test.undelivered[self.person] = self.reason


class PhonesReported(Event, stored_as="test_page.reported"):
    def apply(self, county: County, at: datetime) -> None:
        if county.phone_test:
            county.phone_test.reported = True
