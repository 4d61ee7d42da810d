"""The duty officers, and an incident's coordinators."""

from dataclasses import dataclass, field
from datetime import datetime

from domain.model.values import Text


@dataclass
class HandOver:
    to: str
    by: str
    asked_at: datetime


@dataclass
class Team:
    """One incident's coordinators."""

    posts: dict[str, str] = field(default_factory=dict)
    """By person, in the order that they acknowledged."""
    command: str | None = None
    placed: dict[str, str] = field(default_factory=dict)
    """Posts that were given by hand, which also overrides a lapse."""
    on_scene: list[str] = field(default_factory=list)
    responders: list[str] = field(default_factory=list)
    """They are working the incident, and so do not coordinate it."""
    designators: dict[str, str] = field(default_factory=dict)
    wanted_as: dict[str, str] = field(default_factory=dict)
    """Operational roles that wait for the command coordinator's consent."""
    consent_due: dict[str, datetime] = field(default_factory=dict)
    """When each of those was asked, until it has been chased."""
    wanted_for: dict[str, int] = field(default_factory=dict)
    """The request that each has been asked for, while it has a place open."""
    spared: list[str] = field(default_factory=list)
    """Those of them who may be offered it."""
    vacant_since: dict[str, datetime | None] = field(default_factory=dict)
    """By unfilled post. None once it has been chased."""
    officers_wanted: int = 1
    released: list[str] = field(default_factory=list)
    released_at_level: int = 0
    """A release of the coordinators at the scene holds until the level changes."""
    scene_released_at: datetime | None = None
    hand_over: HandOver | None = None
    """Of an incident with no level, until it is taken or lapses."""


@dataclass
class Poll:
    reason: Text
    by: str
    began_at: datetime
    answers: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """By agency, the call signs that it can send."""
    chased: bool = False


@dataclass
class Duty:
    on_call: str | None = None
    poll: Poll | None = None
