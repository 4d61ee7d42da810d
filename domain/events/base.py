"""What every event shares."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, ClassVar

from domain.model.county import County
from domain.model.values import Frozen

EVENT_TYPES: dict[str, type["Event"]] = {}


class Event(Frozen):
    """A fact, with all that was decided in it, so that replay needs neither the plan nor the rules."""

    stored_as: ClassVar[str]
    outlives_incident: ClassVar[bool] = False
    """It is announced even when its incident has left live state."""
    concerns_all: ClassVar[bool] = False
    """It can change what other incidents need, such as their radio channels."""

    def __init_subclass__(cls, stored_as: str = "", **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        if stored_as in EVENT_TYPES:
            raise TypeError(f"two events are stored as {stored_as}")
        if stored_as:
            cls.stored_as = stored_as
            EVENT_TYPES[stored_as] = cls

    def apply(self, county: County, at: datetime) -> None:
        """Changes the state. Events that are only for the record leave it alone."""


class IncidentEvent(Event):
    incident: int


def incident_of(event: Event) -> int | None:
    number: int | None = vars(event).get("incident")
    return number


@dataclass(frozen=True)
class Entry:
    at: datetime
    event: Event
