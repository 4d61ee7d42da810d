"""The bot's questions that wait for an answer, and lines that it did not understand."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from domain.model.values import Frozen, Text


class StoredCommand(Frozen):
    """A command as a button holds it. Replay never looks inside."""

    name: str
    fields: dict[str, Any]


class Choice(Frozen):
    label: str
    commands: tuple[StoredCommand, ...] = ()
    """What choosing it does. With none, `lines` are read instead."""
    lines: tuple[Text, ...] = ()
    """Lines to read as if typed. With neither these nor commands, it means "never mind"."""
    incident: int | None = None
    is_yes: bool = False
    """Typing "yes" chooses it."""
    taker: str = ""
    """Names what takes its line, with any arguments after colons, if that is not run as a command."""


class Question(Frozen):
    number: int
    person: str
    incident: int | None
    title: str
    lines: tuple[str, ...] = ()
    choices: tuple[Choice, ...]
    about: Text
    """The line that drew the question."""
    holds_order: bool = False
    names_itself: bool = False
    """Its title says what has not been done, so it needs no NOT ORDERED YET."""
    private: bool = False
    """It is put and answered only by direct message."""
    unasked: bool = False
    """They did not begin it, so what they type next may well be about something else."""
    on_behalf_of: str | None = None
    """The subordinate whose request it is."""
    after_request: int | None = None
    """If it is about an order: how many requests the county had had by then."""
    prompt: str = ""
    """Names what takes a typed reply as the answer."""
    awaits_place: bool = False
    """Giving the incident a place by any means answers it."""
    held: tuple[StoredCommand, ...] = ()
    """What is done once the incident has a place. With none, the lines of `about` are read instead."""
    offers_activation: bool = False
    """It answers a call for help from someone who has no incident."""


@dataclass
class Waiting:
    question: Question
    asked_at: datetime
    escalated: bool = False


@dataclass
class Misread:
    """What one person has typed to the bot that it did not understand."""

    since: datetime
    incidents: tuple[int, ...]
    lines: list[Text] = field(default_factory=list)


@dataclass
class Conversations:
    misread: dict[str, Misread] = field(default_factory=dict)
    waiting: dict[int, Waiting] = field(default_factory=dict)
    last_question: int = 0
    moved_chats: dict[str, str] = field(default_factory=dict)

    def chat_now(self, chat: str) -> str:
        return self.moved_chats.get(chat, chat)
