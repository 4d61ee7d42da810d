"""A call that dispatch must make to another centre."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from domain.model.values import Frozen, Text


class Matter(Frozen):
    """Something that a centre must be told, and that stays open until a person says that it has been."""

    about: Literal["dispatch", "all_call", "travel", "law", "hazmat", "eoc", "support", "channel", "other"]
    party: str
    by: str
    incident: int | None = None
    request: int = 0
    said: Text = ""
    meant: Text = ""
    doubtful: bool = False
    """The words may be a call for help, and a person must judge."""


@dataclass
class Notification:
    number: int
    matter: Matter
    sent_at: datetime
    pages: int = 1
    done_by: str = ""
