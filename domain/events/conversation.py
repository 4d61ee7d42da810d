"""Events of what was said and sent, and of the bot's questions."""

from datetime import datetime
from typing import Literal

from domain.events.base import Event
from domain.model.county import County
from domain.model.questions import Misread, Question, Waiting
from domain.model.values import Frozen, Text


class SharedFile(Frozen):
    """A photo, file or voice note that came with a message."""

    name: Text
    media_type: str
    size: int
    """In bytes, as the platform gave it."""
    ref: str = ""
    """What the journal's `file` takes. Empty if it was not saved."""
    not_saved: str = ""
    """The reason, in plain words."""


class Heard(Event, stored_as="chat.heard"):
    """An input from chat, for the transcript."""

    incident: int | None
    how: Literal["talk", "command", "tap", "form", "location", "edit", "deletion"]
    speaker: str
    agency: str | None
    """None for someone who is not enrolled."""
    platform: str
    text: Text
    message: str = ""
    reply_to: str = ""
    typed_at: datetime | None = None
    files: tuple[SharedFile, ...] = ()
    late: bool = False
    """It was read back after an outage, so it changed nothing without a tap."""


class FileSaved(Event, stored_as="file.saved"):
    incident: int
    ref: str
    sha256: str


class FileNotSaved(Event, stored_as="file.not_saved"):
    """A file that had been given a reference could not be fetched after all."""

    incident: int
    ref: str
    reason: str


class Redacted(Event, stored_as="chat.redacted"):
    outlives_incident = True

    incident: int | None
    entry: int
    """The line's number in the journal."""
    by: str
    texts: tuple[str, ...]
    """The hashes of what was removed, so that its absence is accounted for."""
    files: tuple[str, ...] = ()


class Told(Event, stored_as="chat.told"):
    """A message that the bot sent, for the transcript."""

    incident: int | None
    to: tuple[str, ...]
    text: str
    buttons: tuple[str, ...] = ()


class NotDelivered(Event, stored_as="chat.not_delivered"):
    incident: int | None
    person: str
    title: str
    reason: str


class SentByGateway(Event, stored_as="chat.sent_by_gateway"):
    """A text, e-mail or pager gateway took an urgent message that chat had not got an answer to."""

    incident: int | None
    person: str


class ChatMoved(Event, stored_as="chat.moved"):
    old: str
    new: str

    def apply(self, county: County, at: datetime) -> None:
        county.conversations.moved_chats[self.old] = self.new


class Asked(Event, stored_as="question.asked"):
    incident: int | None
    question: Question

    def apply(self, county: County, at: datetime) -> None:
        county.conversations.waiting[self.question.number] = Waiting(self.question, at)
        county.conversations.last_question = self.question.number


class QuestionEscalated(Event, stored_as="question.escalated"):
    incident: int | None
    number: int

    def apply(self, county: County, at: datetime) -> None:
        county.conversations.waiting[self.number].escalated = True


class QuestionEnded(Event, stored_as="question.ended"):
    incident: int | None
    question: Question
    how: Literal["answered", "expired", "closed"]

    def apply(self, county: County, at: datetime) -> None:
        del county.conversations.waiting[self.question.number]


class LineMisread(Event, stored_as="line.misread"):
    """It belongs to no incident's record, because the line may have been private."""

    person: str
    text: Text
    incidents: tuple[int, ...]

    def apply(self, county: County, at: datetime) -> None:
        if self.incidents:
            misread = county.conversations.misread.setdefault(self.person, Misread(at, self.incidents))
            misread.lines.append(self.text)


class MisreadEnded(Event, stored_as="line.misread_ended"):
    person: str
    lines: tuple[Text, ...] = ()
    """Those that were passed on. None if the sender put it right."""
    to: tuple[str, ...] = ()
    about: str = ""
    """The incident's name, if it could be about only one."""

    def apply(self, county: County, at: datetime) -> None:
        del county.conversations.misread[self.person]
