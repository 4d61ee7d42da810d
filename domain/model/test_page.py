"""A test of every officer's phone."""

from dataclasses import dataclass, field
from datetime import datetime

NOT_ON_CHAT = "not on chat"


@dataclass
class PhoneTest:
    """The latest test page."""

    number: int
    by: str
    sent_at: datetime
    due: datetime
    people: tuple[str, ...]
    answered: dict[str, datetime] = field(default_factory=dict)
    undelivered: dict[str, str] = field(default_factory=dict)
    """The cause, by name. It is dropped once they answer."""
    delivered: list[str] = field(default_factory=list)
    reported: bool = False

    def bounced(self, name: str) -> bool:
        """Whether it was sent to their phone and came back."""
        return self.undelivered.get(name, NOT_ON_CHAT) != NOT_ON_CHAT

    @property
    def silent(self) -> list[str]:
        return [name for name in self.people if name not in self.answered and name not in self.undelivered]
