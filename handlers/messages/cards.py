"""Platform-neutral cards, buttons and forms.

Every string here is plain text and may hold what a user typed. Renderers escape all of it.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Literal


@dataclass(frozen=True)
class Button:
    label: str
    action: str
    """Comes back in `Tapped`. At most 64 bytes, which is all that Telegram carries."""
    style: Literal["primary", "danger"] | None = None


@dataclass(frozen=True)
class Section:
    heading: str
    lines: tuple[str, ...]


def non_empty(sections: Iterable[Section]) -> tuple[Section, ...]:
    return tuple(section for section in sections if section.lines)


@dataclass(frozen=True)
class Card:
    title: str
    """The notification line: it alone says what, where and by when."""
    lines: tuple[str, ...] = ()
    sections: tuple[Section, ...] = ()
    footer: str = ""
    buttons: tuple[Button, ...] = ()
    for_real: bool = False
    """It tells of a real emergency, even if its incident is an exercise."""

    @property
    def text(self) -> str:
        parts = [self.title, *self.lines]
        for section in self.sections:
            parts += [section.heading, *section.lines]
        return "\n".join(part for part in [*parts, self.footer] if part)

    def reworded(self, change: Callable[[str], str]) -> "Card":
        return Card(
            change(self.title),
            tuple(map(change, self.lines)),
            tuple(Section(change(s.heading), tuple(map(change, s.lines))) for s in self.sections),
            change(self.footer),
            tuple(replace(button, label=change(button.label)) for button in self.buttons),
            self.for_real,
        )


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    choices: tuple[str, ...] = ()
    """With choices the answer is one of them; without, it is a line of text."""
    required: bool = False
    hint: str = ""
    initial: str = ""


@dataclass(frozen=True)
class Form:
    id: str
    """Comes back in `Submitted`."""
    title: str
    submit: str
    fields: tuple[Field, ...]
    intro: str = ""
