"""Approving a held request, and a deployed leader's reports, relief, return and paperwork."""

from datetime import datetime

from domain.commands import CountyCommand, IncidentCommand, Permit, by_coordinator
from domain.events import outside
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.deployment import Deployment, SummaryPart
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.request import Item
from domain.model.resources import OVERHEAD, Need
from domain.model.values import Refused, Text
from domain.operations.assignments import end_assignments
from domain.operations.requests import add, cancel
from domain.outside.deployments import ids_of, relief_place, require_away, require_no_relief_ordered, tomorrow
from domain.queries import access


class ApproveRequest(IncidentCommand, stored_as="request.approve"):
    permit = by_coordinator("approve a request")
    request: int
    on_word_of: str | None = None
    """The coordinator who approved it by phone."""

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        request, approvers = incident.request(self.request), ledger.county.directory.approvers
        if request.status != "held":
            done = f"was approved by {request.approved_by}" if request.approved_by else f"is {request.status}"
            raise Refused(f"Request {request.number} {done}, and needs no approval now.")
        if (self.on_word_of or person.name) not in (approver.name for approver in approvers):
            raise Refused(
                "Only a coordinator can approve that.",
                f"If one has said so by phone, type: "
                f"approve request {request.number} per {approvers[0].name}",
            )
        ledger.record(
            outside.Approved(
                incident=incident.number, request=request.number, by=person.name, on_word_of=self.on_word_of
            )
        )


def find_deployment(county: County, number: int) -> Deployment:
    if (deployment := county.deployments.get(number)) is None:
        raise Refused("That deployment is over, and nothing more is owed for it.")
    return deployment


class DeploymentCommand(CountyCommand):
    """About one deployment, whose incident may have closed."""

    deployment: int

    def of(self, county: County) -> Deployment:
        return find_deployment(county, self.deployment)


def _by_leader(doing: str) -> Permit:
    """A coordinator may do it for them."""

    def permit(command: DeploymentCommand, county: County, person: Person) -> None:
        if person.name != (leader := command.of(county).leader):
            access.require_coordinator(person, f"{doing} for {leader}")

    return permit


class MakeDailyReport(DeploymentCommand, stored_as="deployment.report"):
    permit = _by_leader("report")
    text: Text

    def decide(self, ledger: Ledger, person: Person) -> None:
        deployment = self.of(ledger.county)
        require_away(deployment)
        ledger.record(
            outside.ReportMade(
                **ids_of(deployment), text=self.text, next_day=tomorrow(ledger), by=person.name
            )
        )


class ExpectDemob(DeploymentCommand, stored_as="deployment.expect_demob"):
    permit = _by_leader("give notice")
    when: datetime

    def decide(self, ledger: Ledger, person: Person) -> None:
        deployment = self.of(ledger.county)
        require_away(deployment)
        ledger.record(outside.DemobExpected(**ids_of(deployment), when=self.when, by=person.name))


class ReportReturn(DeploymentCommand, stored_as="deployment.report_return"):
    permit = _by_leader("report the return")

    def decide(self, ledger: Ledger, person: Person) -> None:
        deployment = self.of(ledger.county)
        require_away(deployment)
        incident = ledger.county.incidents[deployment.incident]
        team = [a for a in incident.active_assignments if a.request == deployment.request]
        end_assignments(ledger, person.name, incident, team, "released")


class OrderRelief(DeploymentCommand, stored_as="deployment.order_relief"):
    """The leader stays until the relief is there, so that the team is never without one."""

    relief: str | None = None
    """With nobody named, the next qualified leader is asked."""

    def permit(self, county: County, person: Person) -> None:
        if person not in county.directory.approvers:
            raise Refused("Only a coordinator can have a leader relieved.", "Raise one by phone.")

    def decide(self, ledger: Ledger, person: Person) -> None:
        county, deployment = ledger.county, self.of(ledger.county)
        require_no_relief_ordered(county, deployment)
        whom = county.person_named(self.relief) if self.relief else None
        incident = county.incidents[deployment.incident]
        request = incident.request(deployment.request)
        held = (p.need for p in request.places if p.filled_by and p.filled_by.name == deployment.leader)
        need = Need(kind=OVERHEAD, position=next(held).position)
        if whom and need.position not in whom.qualifications:
            raise Refused(f"{whom.name} is not qualified as {need.position}, so nothing was ordered.")
        if whom:
            need = need.model_copy(update={"agency": whom.agency, "unit": whom.name})
        if (
            (stuck := relief_place(incident, deployment))
            and stuck.open
            and deployment.relief_place is not None
        ):
            cancel(ledger, person, incident, request, [deployment.relief_place])
        add(ledger, person, incident, request, [Item(need=need)])
        ledger.record(
            outside.ReliefOrdered(**ids_of(deployment), place=len(request.places) - 1, by=person.name)
        )


class HandInEvaluations(DeploymentCommand, stored_as="deployment.hand_in_evaluations"):
    permit = _by_leader("record the evaluations")

    def decide(self, ledger: Ledger, person: Person) -> None:
        ledger.record(outside.EvaluationsIn(**ids_of(self.of(ledger.county)), by=person.name))


class GiveSummary(DeploymentCommand, stored_as="deployment.give_summary"):
    permit = _by_leader("give the summary")
    parts: dict[SummaryPart, Text]

    def decide(self, ledger: Ledger, person: Person) -> None:
        ledger.record(
            outside.SummaryGiven(**ids_of(self.of(ledger.county)), parts=self.parts, by=person.name)
        )


class WaivePaperwork(DeploymentCommand, stored_as="deployment.waive_paperwork"):
    permit = by_coordinator("waive what a leader owes")

    def decide(self, ledger: Ledger, person: Person) -> None:
        deployment = self.of(ledger.county)
        if not deployment.returned_at:
            raise Refused(f"{deployment.name} is still away.", "Release it first.")
        ledger.record(outside.DeploymentEnded(**ids_of(deployment)))
