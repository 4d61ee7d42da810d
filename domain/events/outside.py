"""Events of orders from outside the county, and of the teams that go."""

from datetime import date, datetime

from domain.events.base import Event, IncidentEvent
from domain.events.ordering import RequestEvent
from domain.events.units import AssignmentEvent
from domain.model.assignment import Assignment
from domain.model.county import County
from domain.model.deployment import Confirmation, Deployment, SummaryPart
from domain.model.request import Reimbursement, Request
from domain.model.resources import Resource
from domain.model.values import Text


class Approved(RequestEvent, stored_as="request.approved"):
    by: str
    on_word_of: str | None = None

    def change(self, request: Request, at: datetime) -> None:
        request.hold, request.approved_by = None, self.on_word_of or self.by


class HoldChased(RequestEvent, stored_as="request.hold_chased"):
    last: bool

    def change(self, request: Request, at: datetime) -> None:
        if request.hold:
            request.hold.paged_at, request.hold.pages = at, 0 if self.last else request.hold.pages + 1


class ReimbursementConfirmed(IncidentEvent, stored_as="outside.reimbursement_confirmed"):
    reimbursement: Reimbursement
    contact: Text
    by: str

    def apply(self, county: County, at: datetime) -> None:
        incident = county.incidents[self.incident]
        incident.confirmation = Confirmation(
            reimbursement=self.reimbursement, contact=self.contact, by=self.by, at=at
        )
        for request in incident.requests:
            request.reimbursement = self.reimbursement


class RunningLate(AssignmentEvent, stored_as="outside.running_late"):
    def change(self, assignment: Assignment, at: datetime) -> None:
        assignment.late = True


class ReliefDue(IncidentEvent, stored_as="outside.relief_due"):
    resources: tuple[Resource, ...]

    def apply(self, county: County, at: datetime) -> None:
        for resource in self.resources:
            county.incidents[self.incident].assignments[resource.key].relief_called = True


class DeploymentBegan(IncidentEvent, stored_as="deployment.began"):
    deployment: int
    request: int
    name: str
    leader: str
    report_day: date

    def apply(self, county: County, at: datetime) -> None:
        county.last_deployment = self.deployment
        county.deployments[self.deployment] = Deployment(
            self.deployment, self.incident, self.request, self.name, self.leader, self.report_day
        )


class DeploymentEvent(Event):
    outlives_incident = True

    incident: int
    deployment: int

    def apply(self, county: County, at: datetime) -> None:
        county.deployments[self.deployment].changed_at = at
        self.change(county.deployments[self.deployment], at)

    def change(self, deployment: Deployment, at: datetime) -> None:
        raise NotImplementedError


class LeaderRelieved(DeploymentEvent, stored_as="deployment.leader_relieved"):
    """The team stays out."""

    successor: str = ""

    def change(self, deployment: Deployment, at: datetime) -> None:
        deployment.leader, deployment.leaderless = self.successor or deployment.leader, not self.successor
        deployment.relief_place = None


class ReliefOrdered(DeploymentEvent, stored_as="deployment.relief_ordered"):
    place: int
    by: str

    def change(self, deployment: Deployment, at: datetime) -> None:
        deployment.relief_place = self.place


class ReportAskedFor(DeploymentEvent, stored_as="deployment.report_asked_for"):
    def change(self, deployment: Deployment, at: datetime) -> None:
        deployment.reminded = True


class ReportMissed(DeploymentEvent, stored_as="deployment.report_missed"):
    next_day: date

    def change(self, deployment: Deployment, at: datetime) -> None:
        deployment.report_day, deployment.reminded = self.next_day, False
        deployment.missed += 1


class ReportMade(DeploymentEvent, stored_as="deployment.report_made"):
    text: Text
    next_day: date
    by: str

    def change(self, deployment: Deployment, at: datetime) -> None:
        deployment.report_day, deployment.reminded = self.next_day, False
        deployment.last_report_at = at


class DemobExpected(DeploymentEvent, stored_as="deployment.demob_expected"):
    when: datetime
    by: str

    def change(self, deployment: Deployment, at: datetime) -> None:
        deployment.demob_at = self.when


class Returned(DeploymentEvent, stored_as="deployment.returned"):
    def change(self, deployment: Deployment, at: datetime) -> None:
        deployment.returned_at = at


class EvaluationsIn(DeploymentEvent, stored_as="deployment.evaluations_in"):
    by: str

    def change(self, deployment: Deployment, at: datetime) -> None:
        deployment.evaluations_in = True


class SummaryGiven(DeploymentEvent, stored_as="deployment.summary_given"):
    parts: dict[SummaryPart, Text]
    by: str

    def change(self, deployment: Deployment, at: datetime) -> None:
        deployment.summary |= self.parts


class PaperworkChased(DeploymentEvent, stored_as="deployment.paperwork_chased"):
    paper: str
    overdue: bool

    def change(self, deployment: Deployment, at: datetime) -> None:
        deployment.chased.append(f"{self.paper} {'overdue' if self.overdue else 'soon'}")


class DeploymentEnded(DeploymentEvent, stored_as="deployment.ended"):
    def apply(self, county: County, at: datetime) -> None:
        del county.deployments[self.deployment]
