"""Events of a new plan and of test pages."""

from datetime import datetime

from domain.events.base import Event
from domain.model.county import County
from domain.model.plan import Plan
from domain.model.test_page import PhoneTest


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


class PlanAdopted(Event, stored_as="plan.adopted"):
    """A value that was edited in the files replaces one set from chat. Other chat changes stay."""

    concerns_all = True
    plan: Plan

    def apply(self, county: County, at: datetime) -> None:
        county.directory.adopt(old=county.plan.people, new=self.plan.people)
        for setting, chat in self.plan.chat:
            if chat != getattr(county.plan.chat, setting):
                county.directory.county_chats.pop(setting, None)
        for key, said in county.staffing.items():
            old, new = county.plan.unit_by_key.get(key), self.plan.unit_by_key.get(key)
            for fact in ("crew", "cross_staffed"):
                if getattr(old, fact, None) != getattr(new, fact, None):
                    setattr(said, fact, None)
        county.plan = self.plan
