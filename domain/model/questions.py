"""The bot's questions that wait for an answer, and lines that it did not understand."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

from domain.model.values import Frozen, Text


class StoredCommand(Frozen):
    """A command as a button holds it. Replay never looks inside."""

    name: str
    fields: dict[str, Any]

    def with_changed(self, names: Collection[str], change: Callable[[Any], Any]) -> "StoredCommand":
        """Changes the fields with those names, at any depth, unless they are empty."""

        def changed(value: Any) -> Any:
            if isinstance(value, dict):
                return {k: change(v) if v and k in names else changed(v) for k, v in value.items()}
            return [*map(changed, value)] if isinstance(value, list) else value

        return StoredCommand(name=self.name, fields=changed(self.fields)) if names else self


class Choice(Frozen):
    label: str
    commands: tuple[StoredCommand, ...] = ()
    """What choosing it does. With none, it means "never mind"."""
    incident: int | None = None
    is_yes: bool = False
    """Typing "yes" chooses it."""
    skips: bool = False
    """It gives a prompt no words."""
    personal: bool = False
    """It says what its person meant by a message, so nobody else may choose it unless help is waiting."""
    opens: int | None = None
    """How its commands refer to the incident that one of them opens."""
    for_real: bool = False
    is_order: bool = False
    outcome: Literal["done", "asked", "refused", "logged"] = "done"
    """What the sender's app and the transcript are told came of it."""

    lines: tuple[Text, ...] = ()
    taker: str = ""
    """Only releases up to 0.3.0 stored these: lines to read at the tap, and the name of what reads them."""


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
    around_number: tuple[Text, Text] | None = None
    """If it asks how many: the words before and after the number, for a reply that no button has."""
    awaits_place: bool = False
    """Giving the incident a place by any means answers it."""
    held: tuple[StoredCommand, ...] = ()
    """What is done once the incident has a place. Release 0.2.0 held it only as the lines of `about`."""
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
