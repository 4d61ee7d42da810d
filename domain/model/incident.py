"""An incident and its particulars."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from typing import Literal

from domain.model.assignment import Assignment, Readiness
from domain.model.coordination import Team
from domain.model.deployment import Confirmation, Destination
from domain.model.geography import Point
from domain.model.request import Place, Request
from domain.model.scene import Scene
from domain.model.values import Frozen, Refused, Text

Detail = Literal[
    "size_up",
    "command_post",
    "staging",
    "mission",
    "contact",
    "channel",
    "tactical",
    "secondary_staging",
    "substance",
    "wind",
    "zones",
    "evacuation",
    "patients",
    "threatened",
    "warning",
    "rehab",
    "air_supply",
]
Use = Literal["secondary", "air"]
REQUIRED_DETAILS: tuple[Detail, ...] = ("size_up", "command_post", "staging", "mission", "contact")
HAZARDS: tuple[Detail, ...] = (
    "warning",
    "substance",
    "wind",
    "zones",
    "evacuation",
    "patients",
    "threatened",
)
SUPPORT_AREAS: tuple[Detail, ...] = ("rehab", "air_supply")
_UNRECORDED_CARRY_OVER = timedelta(hours=12)
"""What an entry with no count of bottles meant. It is part of the stored format, and never changes."""


class Particulars(Frozen):
    """What an activation says, or what is set afterwards. Anything may be left out."""

    details: dict[Detail, Text] = {}
    agency: str | None = None
    position: Point | None = None
    commander: str | None = None
    level: int | None = None
    destination: Destination | None = None
    assignment: str | None = None
    """The first-alarm assignment that its alarms repeat."""
    pool_channels: tuple[str, ...] = ()
    """Those of the plan's pool that the details name."""


@dataclass
class Room:
    chat: str = ""
    topic: str = ""
    lost: bool = False
    outside: list[str] = field(default_factory=list)
    """Participants who could not be invited."""


@dataclass
class Page:
    count: int = 0
    sent_at: datetime | None = None
    acknowledged_by: list[str] = field(default_factory=list)
    given_up: bool = False


@dataclass
class LiveLocation:
    message: str
    position: Text
    at: datetime


@dataclass
class Incident:
    number: int
    name: str
    activated_by: str
    activated_at: datetime
    exercise: bool = False
    commander: str | None = None
    agency: str | None = None
    position: Point | None = None
    level: int | None = None
    details: dict[Detail, Text] = field(default_factory=dict)
    page: Page = field(default_factory=Page)
    scene: Scene = field(default_factory=Scene)
    team: Team = field(default_factory=Team)
    participants: list[str] = field(default_factory=list)
    rooms: dict[str, Room] = field(default_factory=dict)
    live_locations: dict[str, LiveLocation] = field(default_factory=dict)
    """By person, the latest fix."""
    requests: list[Request] = field(default_factory=list)
    assignments: dict[str, Assignment] = field(default_factory=dict)
    readiness: dict[str, Readiness] = field(default_factory=dict)
    """For an exercise: the units' pretended conditions."""
    closed_at: datetime | None = None
    destination: Destination | None = None
    confirmation: Confirmation | None = None
    assignment: str | None = None
    all_call: list[str] | None = None
    """The regions that have been called."""
    channels: dict[Use, str] = field(default_factory=dict)
    """Empty for a use that no channel was free for."""
    pool_channels: list[str] = field(default_factory=list)
    added_channels: dict[str, Text] = field(default_factory=dict)
    """Those that command has asked for, and what each is for."""
    thresholds_passed: list[str] = field(default_factory=list)

    @property
    def label(self) -> str:
        """Its name, marked if it is an exercise."""
        return f"DRILL {self.name}" if self.exercise else self.name

    @property
    def open(self) -> bool:
        return self.closed_at is None

    @property
    def located(self) -> bool:
        return bool(self.position or self.agency or self.destination)

    @property
    def missing_details(self) -> list[Detail]:
        return [detail for detail in REQUIRED_DETAILS if detail not in self.details and not self.destination]

    @property
    def active_assignments(self) -> list[Assignment]:
        return [assignment for assignment in self.assignments.values() if assignment.ending is None]

    @property
    def live_places(self) -> list[Place]:
        return [place for request in self.requests for place in request.live_places]

    @property
    def commanders(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, (self.commander, *self.scene.unified))))

    @property
    def checked_in(self) -> list[Assignment]:
        """Whatever their condition. Dispatch's first alarm counts, whether or not it has reported."""
        return [a for a in self.active_assignments if a.checked_in or a.sending == "dispatched"]

    def has_units_of(self, agency: str) -> bool:
        return any(a.resource.agency == agency for a in self.active_assignments)

    def sees(self, other: "Incident") -> bool:
        """Whether the other's use of a unit counts here. A real incident ignores an exercise."""
        return self.exercise or not other.exercise

    def add_assignment(self, assignment: Assignment, bottles: int | None) -> None:
        before = self.assignments.get(assignment.resource.key)
        if bottles is not None:
            assignment.bottles = bottles
        elif before and assignment.since - before.since < _UNRECORDED_CARRY_OVER:
            assignment.bottles = before.bottles
        self.assignments[assignment.resource.key] = assignment

    def request(self, number: int) -> Request:
        if not 1 <= number <= len(self.requests):
            raise Refused(f"{self.name} has no request {number}.", "To see its requests, type: board")
        return self.requests[number - 1]

    def request_to_change(self, number: int) -> Request:
        """Every event that changes a request's places, offers or proposals gets it from here."""
        request = self.request(number)
        self._changed_requests.add(number)
        return request

    @property
    def working_requests(self) -> list[Request]:
        """Those changed since they were last settled, so that old requests slow no input."""
        return [self.requests[number - 1] for number in sorted(self._changed_requests)]

    def stop_reviewing_if_settled(self, request: Request) -> None:
        if request.settled:
            self._changed_requests.discard(request.number)

    @cached_property
    def _changed_requests(self) -> set[int]:
        return {request.number for request in self.requests}

    @property
    def ever_commanded_by(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*self.scene.past_commanders, *self.commanders)))

    def pass_command(self, to: str) -> None:
        self.share_command([name for name in self.scene.unified if name != to])
        self.commander, self.scene.transfer = to, None

    def share_command(self, others: list[str]) -> None:
        self.scene.past_commanders, self.scene.unified = list(self.ever_commanded_by), others

    @property
    def warnings(self) -> list[Text]:
        return list(self.scene.warnings.values())

    def set_warnings(self, warnings: dict[int, Text]) -> None:
        """They are also one detail, so that whatever shows the hazards shows them all."""
        self.scene.warnings = warnings
        self.details.pop("warning", None)
        if warnings:
            self.details["warning"] = "; ".join(warnings.values())

    def set_particulars(self, particulars: Particulars) -> None:
        self.details |= particulars.details
        if warning := particulars.details.get("warning"):
            self.scene.last_warning += 1
            self.set_warnings({self.scene.last_warning: warning})
        self.agency = particulars.agency or self.agency
        self.position = particulars.position or self.position
        if particulars.commander:
            self.pass_command(particulars.commander)
        self.level = particulars.level or self.level
        self.destination = particulars.destination or self.destination
        self.assignment = particulars.assignment or self.assignment
        self.pool_channels += particulars.pool_channels
