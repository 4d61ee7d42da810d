from dataclasses import dataclass, field
from datetime import datetime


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
    reported: bool = False

    @property
    def silent(self) -> list[str]:
        return [name for name in self.people if name not in self.answered and name not in self.undelivered]
