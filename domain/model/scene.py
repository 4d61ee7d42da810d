"""Command, roles, PARs, alarms and warnings at an incident."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from domain.model.resources import Resource
from domain.model.values import Frozen, Text

Answer = Literal["outstanding", "accounted", "short"]
Danger = Literal["mayday", "missing", "trapped", "injury", "collapse", "crash"]
SafetyOrder = Literal["evacuate", "stop"]
Settlement = Literal["raised", "handled", "unfounded"]
"""`handled` was real but needed no alarm, such as a minor injury."""
SAFETY = "safety officer"
ASSISTANT_SAFETY = "assistant safety officer"
OPERATIONS = "operations chief"
STAGING = "staging officer"
ACCOUNTABILITY = "accountability officer"


@dataclass
class Transfer:
    to: str
    by: str
    offered_at: datetime
    reminded: bool = False


@dataclass
class SafetyMessage:
    number: int
    order: SafetyOrder
    text: Text
    by: str
    sent_at: datetime
    waiting_on: list[str]
    for_real: bool = False
    acknowledged: list[str] = field(default_factory=list)
    chased: int = 0


@dataclass
class Roll:
    """One unit's entry in a PAR."""

    resource: Resource
    answer: Answer = "outstanding"
    counted: int | None = None
    expected: int | None = None
    text: Text = ""
    """What was said of who is missing, beyond the count."""


class Alarm(Frozen):
    """An emergency among the responders. Only command or safety can end it."""

    mayday: bool
    text: Text
    by: str
    danger: Danger | None = None
    """None in entries from when every alarm was a mayday or someone missing."""
    report: int | None = None
    """The possible emergency that it was raised from."""
    said_by: str = ""
    """Who gave that report, where `by` only tapped."""
    for_real: bool = False
    """It was said to be no part of an exercise."""

    @property
    def kind(self) -> Danger:
        return self.danger or ("mayday" if self.mayday else "missing")


class DangerReport(Frozen):
    """A possible emergency: words that command must see, but that raise no alarm by themselves."""

    number: int
    incident: int | None
    kind: Danger | Literal["withdrawal", "other"]
    text: Text
    by: str
    """An enrolled person's name, or else the text of a chat name."""
    account: str = ""
    """For an unverified sender: what their reports are counted by."""
    typed_at: datetime | None = None
    """Given only if the line was too old to act on."""
    for_real: bool = False


@dataclass
class ReportStatus:
    report: DangerReport
    at: datetime
    chased: int = 0
    outcome: Settlement | None = None
    settled_by: str = ""


@dataclass
class Par:
    """A personnel accountability report: a roll call of every crew."""

    number: int
    began_at: datetime
    rolls: dict[str, Roll]
    chased: int = 0
    chase_from: datetime | None = None
    completed_at: datetime | None = None
    alarms: list[Alarm] = field(default_factory=list)
    left: list[Resource] = field(default_factory=list)
    """Those that checked out without answering."""

    @property
    def unaccounted(self) -> list[Roll]:
        return [roll for roll in self.rolls.values() if roll.answer != "accounted"]

    @property
    def short(self) -> list[Roll]:
        return [roll for roll in self.rolls.values() if roll.answer == "short"]

    @property
    def for_real(self) -> bool:
        return any(alarm.for_real for alarm in self.alarms)

    @property
    def someone_missing(self) -> bool:
        return bool(self.short) or any(alarm.kind in ("mayday", "missing") for alarm in self.alarms)


class Evacuation(Frozen):
    area: Text
    authority: Text
    recorded_by: str
    at: datetime


@dataclass
class Scene:
    unified: list[str] = field(default_factory=list)
    """Those who share command with the commander."""
    past_commanders: list[str] = field(default_factory=list)
    """Those who held or shared command before it last changed."""
    transfer: Transfer | None = None
    objectives: list[Text] = field(default_factory=list)
    roles: dict[str, list[str]] = field(default_factory=dict)
    """Who holds each staff position, or supervises each division, exposure or group."""
    staging_level: int | None = None
    safety_messages: list[SafetyMessage] = field(default_factory=list)
    par: Par | None = None
    ticked: dict[str, str] = field(default_factory=dict)
    """The checklist's items that are done, and by whom."""
    evacuations: list[Evacuation] = field(default_factory=list)
    eoc_since: datetime | None = None
    management_told: bool = False
    wide_spans: list[str] = field(default_factory=list)
    warnings: dict[int, Text] = field(default_factory=dict)
    """Those in force. A number is not used again, so that a late "clear warning 1" cannot clear another."""
    last_warning: int = 0

    def holder(self, role: str) -> str | None:
        return next(iter(self.roles.get(role, ())), None)

    def roles_of(self, name: str) -> list[str]:
        return [role for role, holders in self.roles.items() if name in holders]
