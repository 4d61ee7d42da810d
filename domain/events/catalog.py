"""Every kind of event, by its stored name, for reading the journal."""

from domain.events import (  # noqa: F401
    activation,
    admin,
    alarms,
    conversation,
    coordination,
    coverage,
    notifications,
    ordering,
    outages,
    outside,
    people,
    radio,
    record,
    rotation,
    safety,
    scene,
    units,
)
from domain.events.base import EVENT_TYPES

__all__ = ["EVENT_TYPES"]
