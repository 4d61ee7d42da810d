"""Events of enrolment, roles and bound chats."""

from datetime import datetime, timedelta
from typing import Literal

from domain.events.base import Event
from domain.model.county import County
from domain.model.directory import Invitation, JoinOutcome, JoinRequest
from domain.model.plan import Person

WRONG_CODES_COUNT_FOR = timedelta(minutes=15)


class PlatformSwitched(Event, stored_as="person.platform_switched"):
    person: str
    platform: str

    def apply(self, county: County, at: datetime) -> None:
        county.directory.last_platform[self.person] = self.platform


class UsernameSeen(Event, stored_as="person.username_seen"):
    platform: str
    user: str
    username: str
    """Empty if they no longer have one."""

    def apply(self, county: County, at: datetime) -> None:
        known = county.directory.usernames.get(self.platform, {})
        others = {name: user for name, user in known.items() if user != self.user}
        county.directory.usernames[self.platform] = others | (
            {self.username: self.user} if self.username else {}
        )


class Enrolled(Event, stored_as="person.enrolled"):
    person: Person
    platform: str
    by: str | None
    """Who invited or approved them."""

    def apply(self, county: County, at: datetime) -> None:
        county.directory.put(self.person)
        county.directory.last_platform[self.person.name] = self.platform


class PersonChanged(Event, stored_as="person.changed"):
    person: Person
    by: str

    def apply(self, county: County, at: datetime) -> None:
        county.directory.put(self.person)


class Removed(Event, stored_as="person.removed"):
    person: Person
    by: str

    def apply(self, county: County, at: datetime) -> None:
        county.directory.remove(self.person.name)


class Invited(Event, stored_as="invitation.made"):
    invitation: Invitation

    def apply(self, county: County, at: datetime) -> None:
        county.directory.enrolment.invitations[self.invitation.code_hash] = self.invitation


class InvitationEnded(Event, stored_as="invitation.ended"):
    code_hash: str
    how: Literal["used", "withdrawn", "expired"]

    def apply(self, county: County, at: datetime) -> None:
        del county.directory.enrolment.invitations[self.code_hash]


class WrongCode(Event, stored_as="invitation.wrong_code"):
    account: str

    def apply(self, county: County, at: datetime) -> None:
        enrolment, since = county.directory.enrolment, at - WRONG_CODES_COUNT_FOR
        recent = {account: times for account, times in enrolment.wrong_codes.items() if times[-1] > since}
        recent[self.account] = [*(time for time in recent.get(self.account, ()) if time > since), at]
        enrolment.wrong_codes = recent


class JoinRequested(Event, stored_as="join.requested"):
    join: JoinRequest

    def apply(self, county: County, at: datetime) -> None:
        county.directory.enrolment.requests[self.join.number] = self.join
        county.directory.enrolment.last_request = self.join.number


class JoinDecided(Event, stored_as="join.decided"):
    number: int
    approved: bool
    by: str

    def apply(self, county: County, at: datetime) -> None:
        county.directory.enrolment.outcomes[self.number] = JoinOutcome(approved=self.approved, by=self.by)


class JoinForgotten(Event, stored_as="join.forgotten"):
    number: int

    def apply(self, county: County, at: datetime) -> None:
        del county.directory.enrolment.requests[self.number]
        county.directory.enrolment.outcomes.pop(self.number, None)


class AgencyChatBound(Event, stored_as="chat.agency_bound"):
    agency: str
    platform: str
    chat: str
    """Empty to undo it."""
    by: str

    def apply(self, county: County, at: datetime) -> None:
        chats = county.directory.agency_chats
        now = chats.get(self.agency, {}) | {self.platform: self.chat}
        chats[self.agency] = {platform: chat for platform, chat in now.items() if chat}


class CountyChatBound(Event, stored_as="chat.county_bound"):
    setting: str
    chat: str
    by: str

    def apply(self, county: County, at: datetime) -> None:
        county.directory.county_chats[self.setting] = self.chat
