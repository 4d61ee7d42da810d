"""Files that are sent in chat. Each is made when it is sent, so none is stored."""

from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Protocol

from domain.events import Entry
from handlers.wording import View


class Journal(Protocol):
    def entries(self, incident: int | None = None) -> Iterable[Entry]:
        """An incident's, or else all."""

    def spell_out(self, text: str) -> str: ...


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
