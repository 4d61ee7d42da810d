"""Binds a chat to an agency or to the county, and notes the usernames that people go by in chat."""

from domain.commands import CountyCommand, OpenCommand, by_admin
from domain.events import people
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.plan import Person
from domain.queries import access


class BindAgencyChat(CountyCommand, stored_as="chat.bind_agency"):
    agency: str
    platform: str
    chat: str
    """Empty to unbind."""

    def permit(self, county: County, person: Person) -> None:
        access.require_managing(person, self.agency, ())

    def decide(self, ledger: Ledger, person: Person) -> None:
        ledger.record(
            people.AgencyChatBound(agency=self.agency, platform=self.platform, chat=self.chat, by=person.name)
        )


class BindCountyChat(CountyCommand, stored_as="chat.bind_county"):
    permit = by_admin("choose the county's chats")
    setting: str
    chat: str
    """Empty to unbind."""

    def decide(self, ledger: Ledger, person: Person) -> None:
        ledger.record(people.CountyChatBound(setting=self.setting, chat=self.chat, by=person.name))


class NoteUsername(OpenCommand, stored_as="person.note_username"):
    """Telegram gives no id with an @username, and a bot cannot look one up."""

    acts_when_old = True
    platform: str
    user: str
    username: str
    enrolled: bool

    def decide(self, ledger: Ledger) -> None:
        known, username = ledger.county.directory.usernames.get(self.platform, {}), self.username.casefold()
        if username:
            # A stranger's is noted only if it was someone else's before.
            changed = known.get(username) != self.user and (self.enrolled or username in known)
        else:
            changed = self.user in known.values()
        if changed:
            ledger.record(people.UsernameSeen(platform=self.platform, user=self.user, username=username))
