"""What people do in chat, as the adapters report it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Literal

from handlers.messages.cards import Form

Outcome = Literal["done", "asked", "refused", "logged", "ignored", "repeat"]
LARGEST_FILE = 20_000_000
"""Bytes, which is also as much as Telegram lets a bot fetch."""
TOO_LARGE = f"it is over the limit of {LARGEST_FILE // 1_000_000} MB"


@dataclass(frozen=True)
class Source:
    platform: str
    user: str
    """The platform's id for the sender. Empty when the platform hides who it was."""
    chat: str = ""
    """The channel or group. Empty in a direct message, and in Slack's App Home and modals."""
    topic: str = ""
    """The Telegram forum topic."""
    message: str = ""
    """The message typed, edited or tapped, as a ref like those that `Platform.send` returns."""
    reply_to: str = ""
    """The ref of the message replied to, or of the thread's first message."""
    display_name: str = ""
    has_forms: bool = False
    """Whether a form can be opened in answer. Without, its fields are asked one at a time."""
    username: str = ""
    """What others type after @ to mention the sender, where such a mention comes with no id."""


@dataclass(frozen=True)
class Inbound:
    key: str
    """The same for every delivery of one input, and for no other input."""
    source: Source


@dataclass(frozen=True)
class Attached:
    name: str
    media_type: str
    size: int
    handle: str
    """What the platform's `download` takes. Empty if it offers no way to the content."""


@dataclass(frozen=True)
class Mention:
    shown: str
    """What follows the @ in the text."""
    user: str = ""
    """Empty where the platform gives only a username."""


@dataclass(frozen=True)
class Typed(Inbound):
    text: str
    """Without the platform's markup, and without the `/aid` or mention that addressed the bot."""
    addressed: bool
    """Whether it had such a prefix. A bare direct message has none."""
    typed_at: datetime | None = None
    files: tuple[Attached, ...] = ()
    late: bool = False
    """It was read from the chat's history after an outage."""
    mentions: tuple[Mention, ...] = ()
    """In the order of the text."""


@dataclass(frozen=True)
class Edited(Inbound):
    text: str
    addressed: bool
    mentions: tuple[Mention, ...] = ()


@dataclass(frozen=True)
class Deleted(Inbound):
    pass


@dataclass(frozen=True)
class Tapped(Inbound):
    action: str
    label: str


@dataclass(frozen=True)
class Submitted(Inbound):
    form: str
    values: Mapping[str, str]


@dataclass(frozen=True)
class Located(Inbound):
    lat: float
    lon: float
    live: bool = False
    """More fixes may follow, under the same message."""
    moved: bool = False
    """It is one of those later fixes."""


def reworded(inbound: Inbound, change: Callable[[str], str]) -> Inbound:
    """The input with `change` applied to every word that its sender chose."""
    inbound = replace(
        inbound, source=replace(inbound.source, display_name=change(inbound.source.display_name))
    )
    if isinstance(inbound, Typed) and inbound.files:
        files = (replace(f, name=change(f.name), media_type=change(f.media_type)) for f in inbound.files)
        inbound = replace(inbound, files=tuple(files))
    if isinstance(inbound, Typed | Edited):
        return replace(inbound, text=change(inbound.text))
    if isinstance(inbound, Tapped):
        return replace(inbound, action=change(inbound.action), label=change(inbound.label))
    if isinstance(inbound, Submitted):
        return replace(
            inbound, values={change(name): change(value) for name, value in inbound.values.items()}
        )
    return inbound


@dataclass(frozen=True)
class Receipt:
    """What an adapter may show as it acknowledges. The full reply goes through the outbox."""

    outcome: Outcome
    text: str = ""
    form: Form | None = None
    errors: Mapping[str, str] = field(default_factory=dict)
    """By field name, for a submitted form that should stay open."""
    wants_checks: bool = False
