"""Events of life safety: possible emergencies, warnings, safety orders, PARs, alarms and debriefs."""

from datetime import datetime, timedelta
from typing import Literal

from domain.events.base import Event, IncidentEvent
from domain.events.scene import SceneEvent
from domain.model.county import County
from domain.model.resources import Resource
from domain.model.scene import (
    Alarm,
    Answer,
    DangerReport,
    Par,
    ReportStatus,
    Roll,
    SafetyMessage,
    SafetyOrder,
    Scene,
    Settlement,
)
from domain.model.values import Text

KEPT = timedelta(hours=24)


class DangerReported(Event, stored_as="danger.reported"):
    incident: int | None
    report: DangerReport

    def apply(self, county: County, at: datetime) -> None:
        recent = {n: each for n, each in county.danger_reports.items() if at - each.at < KEPT}
        county.danger_reports = recent | {self.report.number: ReportStatus(self.report, at)}


class DangerChased(Event, stored_as="danger.chased"):
    incident: int | None
    number: int

    def apply(self, county: County, at: datetime) -> None:
        if status := county.danger_reports.get(self.number):
            status.chased += 1


class DangerSettled(Event, stored_as="danger.settled"):
    """If it is `raised`, the alarm or the order to evacuate follows as an event of its own."""

    incident: int | None
    number: int
    outcome: Settlement
    by: str

    def apply(self, county: County, at: datetime) -> None:
        if status := county.danger_reports.get(self.number):
            status.outcome, status.settled_by = self.outcome, self.by


class WarningSet(IncidentEvent, stored_as="warning.set"):
    number: int
    text: Text
    by: str

    def apply(self, county: County, at: datetime) -> None:
        incident = county.incidents[self.incident]
        incident.scene.last_warning = max(self.number, incident.scene.last_warning)
        incident.set_warnings(incident.scene.warnings | {self.number: self.text})


class WarningCleared(IncidentEvent, stored_as="warning.cleared"):
    number: int
    text: Text
    by: str

    def apply(self, county: County, at: datetime) -> None:
        incident = county.incidents[self.incident]
        incident.set_warnings({n: text for n, text in incident.scene.warnings.items() if n != self.number})


class SafetyMessageSent(SceneEvent, stored_as="safety.message_sent"):
    number: int
    order: SafetyOrder
    text: Text
    to: tuple[str, ...]
    by: str
    for_real: bool = False

    def change(self, scene: Scene, at: datetime) -> None:
        scene.safety_messages.append(
            SafetyMessage(self.number, self.order, self.text, self.by, at, list(self.to), self.for_real)
        )


class SafetyAcknowledged(SceneEvent, stored_as="safety.acknowledged"):
    number: int
    by: str

    def change(self, scene: Scene, at: datetime) -> None:
        message = scene.safety_messages[self.number - 1]
        message.waiting_on = [name for name in message.waiting_on if name != self.by]
        message.acknowledged.append(self.by)


class SafetyChased(SceneEvent, stored_as="safety.chased"):
    number: int

    def change(self, scene: Scene, at: datetime) -> None:
        scene.safety_messages[self.number - 1].chased += 1


class ParBegan(SceneEvent, stored_as="par.began"):
    number: int
    resources: tuple[Resource, ...]
    by: str

    def change(self, scene: Scene, at: datetime) -> None:
        # Someone who is missing stays missing, whatever roll is called next.
        short = (
            {key: roll for key, roll in scene.par.rolls.items() if roll.answer == "short"}
            if scene.par
            else {}
        )
        rolls = {resource.key: Roll(resource) for resource in self.resources} | short
        scene.par = Par(self.number, at, rolls, chase_from=at, alarms=scene.par.alarms if scene.par else [])


class ParEvent(SceneEvent):
    def change(self, scene: Scene, at: datetime) -> None:
        assert scene.par
        self.change_par(scene.par, at)

    def change_par(self, par: Par, at: datetime) -> None:
        raise NotImplementedError


class RollChanged(ParEvent, stored_as="par.roll_changed"):
    checked_in: tuple[Resource, ...]
    checked_out: tuple[Resource, ...]

    def change_par(self, par: Par, at: datetime) -> None:
        par.rolls |= {resource.key: Roll(resource) for resource in self.checked_in}
        for resource in self.checked_out:
            del par.rolls[resource.key]
        par.left = [unit for unit in (*par.left, *self.checked_out) if unit not in self.checked_in]


class ParAnswered(ParEvent, stored_as="par.answered"):
    resource: Resource
    answer: Answer
    counted: int | None
    expected: int | None
    was_short: bool
    by: str
    text: Text = ""

    def change_par(self, par: Par, at: datetime) -> None:
        earlier = par.rolls.get(self.resource.key)
        text = (self.text or (earlier.text if earlier else "")) if self.answer == "short" else ""
        par.rolls[self.resource.key] = Roll(self.resource, self.answer, self.counted, self.expected, text)
        if self.answer == "short":
            par.completed_at, par.chased, par.chase_from = None, 1, at


class AlarmRaised(ParEvent, stored_as="par.alarm_raised"):
    alarm: Alarm

    def change_par(self, par: Par, at: datetime) -> None:
        par.alarms.append(self.alarm)
        par.chased, par.chase_from = 1, at


class AlarmsEnded(ParEvent, stored_as="par.alarms_ended"):
    by: str
    for_real: bool = False

    def change_par(self, par: Par, at: datetime) -> None:
        par.alarms = []


class ParChased(ParEvent, stored_as="par.chased"):
    def change_par(self, par: Par, at: datetime) -> None:
        par.chased, par.chase_from = par.chased + 1, at


class ParCompleted(ParEvent, stored_as="par.completed"):
    def change_par(self, par: Par, at: datetime) -> None:
        par.completed_at = at


class Debriefed(IncidentEvent, stored_as="debrief.answered"):
    """Private: for the record and the review, and never for the incident's room."""

    by: str
    question: str
    answer: Text


class SupportAsked(Event, stored_as="debrief.support_asked"):
    """Private, and so part of no incident's record."""

    sort: Literal["medical", "stress"]
    text: Text
    by: str
