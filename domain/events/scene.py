"""Events of command, organization, PARs and safety at the scene."""

from datetime import datetime
from typing import Literal

from domain.events.base import Event, IncidentEvent
from domain.events.units import AssignmentEvent
from domain.model.assignment import Assignment, Member, Staffing, post_in
from domain.model.county import County
from domain.model.resources import Resource
from domain.model.scene import (
    Alarm,
    Answer,
    Evacuation,
    Par,
    Roll,
    SafetyMessage,
    SafetyOrder,
    Scene,
    Transfer,
)
from domain.model.values import Text


class SceneEvent(IncidentEvent):
    def apply(self, county: County, at: datetime) -> None:
        self.change(county.incidents[self.incident].scene, at)

    def change(self, scene: Scene, at: datetime) -> None:
        raise NotImplementedError


class TransferOffered(SceneEvent, stored_as="command.transfer_offered"):
    to: str
    by: str

    def change(self, scene: Scene, at: datetime) -> None:
        scene.transfer = Transfer(self.to, self.by, at)


class TransferChased(SceneEvent, stored_as="command.transfer_chased"):
    def change(self, scene: Scene, at: datetime) -> None:
        if scene.transfer:
            scene.transfer.reminded = True


class TransferDropped(SceneEvent, stored_as="command.transfer_dropped"):
    to: str
    by: str | None

    def change(self, scene: Scene, at: datetime) -> None:
        scene.transfer = None


class CommandAssumed(IncidentEvent, stored_as="command.assumed"):
    by: str
    relieved: str | None

    def apply(self, county: County, at: datetime) -> None:
        county.incidents[self.incident].pass_command(self.by)


class CommandUnified(IncidentEvent, stored_as="command.unified"):
    others: tuple[str, ...]
    by: str

    def apply(self, county: County, at: datetime) -> None:
        county.incidents[self.incident].share_command(list(self.others))


class ObjectivesSet(SceneEvent, stored_as="command.objectives_set"):
    objectives: tuple[Text, ...]
    by: str

    def change(self, scene: Scene, at: datetime) -> None:
        scene.objectives = list(self.objectives)


class RoleGiven(SceneEvent, stored_as="scene.role_given"):
    role: str
    holders: tuple[str, ...]
    """All who now hold it."""
    came: str | None
    went: str | None
    by: str

    def change(self, scene: Scene, at: datetime) -> None:
        scene.roles[self.role] = list(self.holders)


class UnitsAssigned(IncidentEvent, stored_as="scene.units_assigned"):
    resources: tuple[Resource, ...]
    division: str
    by: str
    quadrant: str = ""

    @property
    def post(self) -> str:
        return post_in(self.division, self.quadrant)

    def apply(self, county: County, at: datetime) -> None:
        for resource in self.resources:
            assignment = county.incidents[self.incident].assignments[resource.key]
            assignment.division, assignment.ready_for_task = self.division, False
            assignment.quadrant = self.quadrant
            if assignment.checked_in or assignment.sending == "dispatched":
                assignment.presence, assignment.checked_in_at = "on_scene", assignment.checked_in_at or at


class SpanWidened(SceneEvent, stored_as="scene.span_widened"):
    wide: tuple[str, ...]
    """All the parts of the organization that are past the span."""
    newly: tuple[str, ...]

    def change(self, scene: Scene, at: datetime) -> None:
        scene.wide_spans = list(self.wide)


class StagingLevelSet(SceneEvent, stored_as="scene.staging_level_set"):
    level: int
    by: str

    def change(self, scene: Scene, at: datetime) -> None:
        scene.staging_level = self.level


class PassportChanged(AssignmentEvent, stored_as="scene.passport_changed"):
    members: tuple[Member, ...]
    crew: int
    swapped: bool = False
    joined: Member | None = None
    by: str

    def change(self, assignment: Assignment, at: datetime) -> None:
        assignment.members, assignment.crew, assignment.crew_confirmed = self.members, self.crew, True
        if self.swapped:
            assignment.crew_since, assignment.relief_called = at, False


class ReservePutIn(Event, stored_as="unit.reserve_put_in"):
    incident: int | None
    resource: Resource
    vehicle: Text
    """Empty when its own is back."""
    by: str

    def apply(self, county: County, at: datetime) -> None:
        county.staffing.setdefault(self.resource.key, Staffing()).reserve = self.vehicle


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

    def change_par(self, par: Par, at: datetime) -> None:
        par.alarms = []


class ParChased(ParEvent, stored_as="par.chased"):
    def change_par(self, par: Par, at: datetime) -> None:
        par.chased, par.chase_from = par.chased + 1, at


class ParCompleted(ParEvent, stored_as="par.completed"):
    def change_par(self, par: Par, at: datetime) -> None:
        par.completed_at = at


class ItemTicked(SceneEvent, stored_as="scene.item_ticked"):
    item: str
    by: str

    def change(self, scene: Scene, at: datetime) -> None:
        scene.ticked[self.item] = self.by


class ManagementTold(SceneEvent, stored_as="scene.management_told"):
    def change(self, scene: Scene, at: datetime) -> None:
        scene.management_told = True


class EocActivated(SceneEvent, stored_as="scene.eoc_activated"):
    by: str

    def change(self, scene: Scene, at: datetime) -> None:
        scene.eoc_since = at


class EvacuationOrdered(SceneEvent, stored_as="scene.evacuation_ordered"):
    area: Text
    authority: Text
    by: str

    def change(self, scene: Scene, at: datetime) -> None:
        scene.evacuations.append(
            Evacuation(area=self.area, authority=self.authority, recorded_by=self.by, at=at)
        )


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
