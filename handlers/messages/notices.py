"""Who is told what. Handlers name people and rooms; delivery finds their addresses."""

from dataclasses import dataclass

from handlers.messages.cards import Card, Form


@dataclass(frozen=True)
class Live:
    """A card that is drawn when it is sent, and drawn again whenever its subject changes."""

    kind: str
    incident: int
    """Zero for a card that is drawn from the county's state."""
    request: int = 0
    about: str = ""

    @property
    def key(self) -> str:
        return f"{self.kind}:{self.incident}:{self.request}:{self.about}"

    @classmethod
    def parse(cls, key: str) -> "Live":
        kind, incident, request, about = key.split(":", 3)
        return cls(kind, int(incident), int(request), about)


@dataclass(frozen=True)
class Notice:
    card: Card | Live
    incident: int | None = None
    """Whose transcript it belongs in, and whose room is meant. A live card gives its own."""

    sender: bool = False
    """To whoever gave the input, where they gave it."""
    people: tuple[str, ...] = ()
    """To each of them directly, on every platform that they have."""
    account: tuple[str, str] | None = None
    """To a platform's id, for a chat or someone who is not enrolled."""
    room: bool = False
    alert: tuple[str, ...] = ()
    """With `room`: those whose phones must sound. For the rest it is silent, unless urgent or talk."""
    newcomers: tuple[str, ...] = ()
    """To those of them who follow the room by direct message, unless they have it already."""
    alerts_channel: bool = False

    under: Live | None = None
    urgent: bool = False
    first: bool = False
    """For life safety: it overtakes all that is waiting, offers included."""
    quiet: bool = False
    pin: bool = False
    relay: bool = False
    """What the sender said, so it is not sent back to them or to where they said it."""
    journaled: bool = True
    """False for talk, which is in the transcript already."""
    newest_offer: int = 0
    """For an offer card: its delivery starts the clock on the offers up to this one."""
    file: str = ""
    """Names what `attaches` makes, with any arguments after colons. The card is its caption."""

    def __post_init__(self) -> None:
        if self.incident is None and isinstance(self.card, Live) and self.card.incident:
            object.__setattr__(self, "incident", self.card.incident)


@dataclass(frozen=True)
class OpenRoom:
    incident: int


@dataclass(frozen=True)
class Invite:
    incident: int
    people: tuple[str, ...]


@dataclass(frozen=True)
class RemoveFromChannels:
    user: str
    """The Slack id of someone who is no longer enrolled."""
    name: str
    report_to: tuple[str, ...]
    """Who is told if it cannot be done."""
    incident: None = None


@dataclass(frozen=True)
class FieldError:
    """Keeps a submitted form open."""

    field: str
    problem: str


@dataclass(frozen=True)
class CheckPlatforms:
    """The answer needs the platforms to be asked, which is done outside the transaction."""


ForReceipt = Form | FieldError | CheckPlatforms
"""What goes back with the acknowledgement, and not through the outbox."""

Effect = Notice | OpenRoom | Invite | RemoveFromChannels
