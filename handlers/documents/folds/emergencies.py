"""An incident's emergencies and PARs, folded from the journal once for every document."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from domain.events import scene
from domain.events.base import Event
from domain.events.notifications import NotificationDone, NotificationDue
from domain.events.safety import (
    AlarmRaised,
    AlarmsEnded,
    DangerReported,
    DangerSettled,
    ParAnswered,
    SafetyAcknowledged,
    SafetyMessageSent,
)
from domain.model.plan import Plan
from domain.model.resources import Resource
from domain.model.scene import Danger, DangerReport, Settlement
from domain.model.values import Text
from handlers.documents.folds import pars as roll_calls
from handlers.documents.folds.pars import Mark, ParHistory

Kind = Danger | Literal["short", "evacuate", "stop", "evacuation", "law", "withdrawal", "other"]


@dataclass
class Emergency:
    kind: Kind
    began: Mark
    text: Text = ""
    ended: Mark | None = None
    report: int | None = None
    """The possible emergency that it began as."""

    @property
    def stands(self) -> bool:
        """Only an alarm or a short count waits for an end."""
        return self.ended is None and isinstance(self, RaisedAlarm | ShortCrew)


@dataclass(kw_only=True)
class RaisedAlarm(Emergency):
    """It stands until command or safety ends it."""


@dataclass(kw_only=True)
class ShortCrew(Emergency):
    resource: Resource
    counted: int | None
    expected: int | None
    final_count: int | None = None


@dataclass(kw_only=True)
class SafetyOrder(Emergency):
    number: int
    to: tuple[str, ...]
    acknowledged: list[str] = field(default_factory=list)


@dataclass(kw_only=True)
class PublicEvacuation(Emergency):
    """Its text is the area."""

    authority: Text


@dataclass(kw_only=True)
class LawCall(Emergency):
    """It has only the caller's own words, and never what a code means."""

    number: int
    doubtful: bool
    may_be_discreet: bool
    acknowledged: Mark | None = None


@dataclass
class PossibleEmergency:
    report: DangerReport
    heard: Mark
    settlements: list[tuple[Settlement, Mark]] = field(default_factory=list)
    """Command can change its mind, and the last stands."""

    @property
    def outcome(self) -> Settlement | None:
        return self.settlements[-1][0] if self.settlements else None

    @property
    def settled(self) -> Mark | None:
        return self.settlements[-1][1] if self.settlements else None


@dataclass
class SafetyLog:
    declared: list[Emergency] = field(default_factory=list)
    possible: dict[int, PossibleEmergency] = field(default_factory=dict)
    pars: list[ParHistory] = field(default_factory=list)

    @property
    def emergencies(self) -> list[Emergency]:
        """With those that were real but needed no alarm."""
        handled = (
            Emergency(each.report.kind, each.heard, each.report.text, each.settled, number)
            for number, each in self.possible.items()
            if each.outcome == "handled"
        )
        return sorted([*self.declared, *handled], key=lambda emergency: emergency.began)

    def take(self, event: Event, at: datetime, index: int, plan: Plan) -> None:
        mark = Mark(at, index, vars(event).get("by") or "")
        roll_calls.follow(self.pars, event, mark)
        if emergency := self._begun_by(event, mark, plan):
            self.declared.append(emergency)
        elif isinstance(event, DangerReported):
            self.possible[event.report.number] = PossibleEmergency(
                event.report, mark._replace(by=event.report.by)
            )
        elif isinstance(event, DangerSettled) and event.number in self.possible:
            self.possible[event.number].settlements.append((event.outcome, mark))
        elif isinstance(event, AlarmsEnded | ParAnswered | SafetyAcknowledged | NotificationDone):
            for standing in self.declared:
                if standing.ended is None:
                    _follow(standing, event, mark)

    def _begun_by(self, event: Event, mark: Mark, plan: Plan) -> Emergency | None:
        match event:
            case AlarmRaised(alarm=alarm):
                return RaisedAlarm(alarm.kind, mark._replace(by=alarm.by), alarm.text, report=alarm.report)
            case ParAnswered(answer="short", was_short=False):
                return ShortCrew(
                    "short",
                    mark,
                    event.text,
                    resource=event.resource,
                    counted=event.counted,
                    expected=event.expected,
                )
            case SafetyMessageSent():
                raised = (
                    number
                    for number, each in self.possible.items()
                    if each.outcome == "raised" and each.report.text == event.text
                )
                report = next(raised, None)
                return SafetyOrder(
                    event.order, mark, event.text, None, report, number=event.number, to=event.to
                )
            case scene.EvacuationOrdered():
                return PublicEvacuation("evacuation", mark, event.area, authority=event.authority)
            case NotificationDue(matter=matter) if matter.about == "law":
                return LawCall(
                    "law",
                    mark._replace(by=matter.by),
                    matter.said,
                    number=event.number,
                    doubtful=matter.doubtful,
                    # The entry does not say whether a code made it, so any that one could have made counts.
                    may_be_discreet=bool(plan.law.discreet) and not (matter.request or matter.doubtful),
                )
        return None


def _follow(emergency: Emergency, event: Event, mark: Mark) -> None:
    match emergency, event:
        case RaisedAlarm(), AlarmsEnded():
            emergency.ended = mark
        case ShortCrew() as crew, ParAnswered(answer="accounted") as answer:
            if answer.resource.key == crew.resource.key:
                crew.ended, crew.final_count = mark, answer.counted
        case SafetyOrder() as order, SafetyAcknowledged(number=number) if number == order.number:
            order.acknowledged.append(mark.by)
        case LawCall() as call, NotificationDone(number=number) if number == call.number:
            call.acknowledged = mark
