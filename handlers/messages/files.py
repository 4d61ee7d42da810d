"""Files that are sent in chat. Each is made when it is sent, so none is stored."""

from collections.abc import Callable, Collection, Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Protocol

from domain.events.base import Entry
from handlers.messages.wording import View


class Head(Protocol):
    """The newest entry of the chain. As a string it is what `toneout verify --head` takes."""

    @property
    def seq(self) -> int: ...

    @property
    def hash(self) -> str: ...


class Journal(Protocol):
    def entries(self, chat_of: Collection[int] | None = None) -> Iterable[Entry]:
        """With `chat_of`, other incidents' messages may be left out."""

    def spell_out(self, text: str) -> str: ...

    def file(self, ref: str) -> bytes | None:
        """A shared file's content. None if it was redacted, or could not be fetched."""

    def head(self) -> Head: ...


@dataclass(frozen=True)
class FileAsked:
    view: View
    incident: int | None
    arguments: list[str]
    journal: Callable[[], AbstractContextManager[Journal]]
    """Opens the journal for reading, on any thread."""


@dataclass(frozen=True)
class File:
    name: str
    make: Callable[[], bytes]
    """The slow part. It runs off the engine's thread, so it must not read live state."""
