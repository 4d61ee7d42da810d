"""Events of command, organization, passports and risks to the public."""

from datetime import datetime

from domain.events.base import Event, IncidentEvent
from domain.events.units import AssignmentEvent
from domain.model.assignment import Assignment, Member, Staffing, post_in
from domain.model.county import County
from domain.model.resources import Resource
from domain.model.scene import (
    Evacuation,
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
