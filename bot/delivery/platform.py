"""Defines what an adapter for a chat service implements, and the errors that it may raise."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, Protocol

from handlers.messages.cards import Card
from handlers.messages.findings import Finding
from handlers.messages.inbound import Inbound, Receipt

Operation = Literal["send", "edit", "pin", "upload", "open_room", "invite", "remove"]


@dataclass(frozen=True)
class Address:
    chat: str
    """A channel or group, or a person's id for a direct message."""
    topic: str = ""


@dataclass(frozen=True)
class Outgoing:
    key: str
    """Unique to this message and the same on every attempt, so that `find` can recognise it."""
    card: Card
    parent: str = ""
    """The ref of the message that this one goes under."""
    mentions: tuple[str, ...] = ()
    """Ids of the people whom it must notify."""
    quiet: bool = False


@dataclass(frozen=True)
class Chats:
    """The county's standing chats on one platform."""

    group: str
    """Where incidents get their topics."""
    others: Mapping[str, str]
    """By what each is called in a finding."""
    people: Mapping[str, str] = field(default_factory=dict)
    """The ids of those who are paged, by name."""


@dataclass(frozen=True)
class Limit:
    """At most `count` calls in any `seconds`, among the calls that name the same `key`."""

    key: str
    count: int
    seconds: float


class StartError(Exception):
    """The platform cannot be served. The message is one line: the setting at fault and the fix."""


class Unreachable(StartError):
    """The settings may well be right, so the start is worth trying again."""


class TryLater(Exception):
    def __init__(self, reason: str, *, after: float | None = None, maybe_done: bool = False) -> None:
        super().__init__(reason)
        self.after = after
        """The wait that the platform asked for, when it refused for its rate limit."""
        self.maybe_done = maybe_done
        """The call may have taken effect, as after a timeout."""


class Unavailable(TryLater):
    """The platform refuses the bot itself, as for a revoked token: an outage, and no message's fault."""


class NoConnection(TryLater):
    """It is known why no connection could be made, and the message says what to do."""


class Undeliverable(Exception):
    """Trying again will not help. The message is shown to people, so it is in plain words."""

    def __init__(self, reason: str, *, chat_gone: bool = False) -> None:
        super().__init__(reason)
        self.chat_gone = chat_gone
        """Nothing can be sent to that chat: it is archived or deleted, or the bot is shut out."""


class ChatMoved(Exception):
    def __init__(self, new_chat: str) -> None:
        super().__init__(f"the chat is now {new_chat}")
        self.new_chat = new_chat


class Receiver(Protocol):
    """What an adapter may ask of the engine."""

    async def receive(self, inbound: Inbound) -> Receipt:
        """Returns once the input is committed. If it raises, the input must not be acknowledged."""

    def warn_unrecorded(self, inbound: Inbound) -> None:
        """Tells its sender, without the database, that it has not been recorded."""

    async def chat_moved(self, platform: str, old_chat: str, new_chat: str) -> None: ...

    async def home(self, platform: str, user: str) -> Sequence[Card]: ...


class Platform(Protocol):
    """Calls that send make one attempt, and raise only TryLater, Undeliverable or ChatMoved."""

    name: str

    @property
    def trouble(self) -> str:
        """Why nothing is being heard from it, or empty when all is well."""

    @property
    def conflict(self) -> str:
        """Says that another program is taking some of its input, where `trouble` would not show that."""

    async def lead(self, leading: bool) -> None:
        """Says whether this is the instance that does what only one may do at a time."""

    async def download(self, handle: str) -> bytes:
        """An attached file. It may stop once it has more than the largest that is kept."""

    async def start(self, receiver: Receiver) -> None:
        """Checks the tokens and begins to listen, or raises StartError."""

    async def stop(self) -> None:
        """Safe to call whether or not `start` succeeded."""

    async def diagnose(self, chats: Chats) -> list[Finding]:
        """Needs no `start`, posts nothing and takes no input, so it is safe beside a running bot."""

    def limits(self, operation: Operation, chat: str) -> Sequence[Limit]: ...

    async def send(self, address: Address, message: Outgoing) -> str:
        """Returns a ref: the platform's own name for the message, unique across its chats."""

    async def is_silenced(self, user: str) -> bool:
        """Whether it is known that a message would not sound their phone now. It never raises."""

    async def find(self, address: Address, message: Outgoing) -> str | None:
        """The ref of an earlier attempt that arrived, where the platform can tell."""

    async def edit(self, address: Address, ref: str, message: Outgoing) -> str:
        """Returns the ref, which changes if the card now takes more messages or fewer."""

    async def pin(self, address: Address, ref: str) -> None: ...

    async def upload(self, address: Address, message: Outgoing, filename: str, content: bytes) -> None: ...

    async def open_room(self, number: int, name: str, group: str, *, again: bool) -> Address:
        """Makes an incident's channel, or its topic in `group`. `again`: an attempt may have worked."""

    async def invite(self, address: Address, users: Sequence[str]) -> Mapping[str, str]:
        """Returns, by id, why each person who could not be added was not."""

    async def remove(self, user: str, bound: Mapping[str, str]) -> None:
        """Takes someone out of the incidents' channels and the bound ones. Undeliverable names any left."""
