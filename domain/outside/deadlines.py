"""What falls due on outside orders: approval, assembly, daily reports, paperwork and crew relief."""

from collections.abc import Iterator
from datetime import UTC, datetime, time, timedelta
from functools import partial
from itertools import chain

from domain.events import outside
from domain.events.ledger import Deadline, Ledger
from domain.events.outside import HoldChased, RunningLate
from domain.model.assignment import Assignment
from domain.model.county import County
from domain.model.deployment import Deployment
from domain.model.incident import Incident
from domain.model.plan import Plan
from domain.model.request import Request
from domain.outside.deployments import (
    ids_of,
    owed,
    tomorrow,
)

_PAPERWORK_WARNING = timedelta(days=1)
_SAME_RELIEF = timedelta(hours=3)
"""Crews that left together are relieved together, though they accepted minutes apart."""


def outside_deadlines(county: County) -> Iterator[Deadline]:
    return chain(
        _approvals(county), _late_units(county), _reports_and_paperwork(county), _crew_reliefs(county)
    )


def due_by(plan: Plan, request: Request, assignment: Assignment) -> datetime | None:
    """When it must be rolling, for initial attack, or else at the assembly point."""
    rules, mode = plan.outside, request.order.mode
    if mode == "planned":
        return request.forms_up_at or request.order.report_at if rules.assemble_minutes else None
    minutes = rules.rolling_minutes if mode == "initial_attack" else rules.assemble_minutes
    return assignment.since + timedelta(minutes=minutes) if minutes else None


def _approvals(county: County) -> Iterator[Deadline]:
    timing = county.plan.timing
    for incident, request in county.working_requests():
        if request.hold and request.hold.pages and request.live_places:
            chased = HoldChased(
                incident=incident.number, request=request.number, last=request.hold.pages >= timing.pages
            )
            yield Deadline(request.hold.paged_at + timedelta(minutes=timing.page_minutes), chased)


def _late_units(county: County) -> Iterator[Deadline]:
    for incident in county.open_incidents:
        for assignment in incident.active_assignments if incident.destination else ():
            if assignment.request and not assignment.late:
                request = incident.request(assignment.request)
                rolling_will_do = request.order.mode == "initial_attack" or request.order.form_at_scene
                met = assignment.presence if rolling_will_do else assignment.arrived
                if not met and (due := due_by(county.plan, request, assignment)):
                    late = RunningLate(incident=incident.number, resource=assignment.resource)
                    yield Deadline(due, late)


def _reports_and_paperwork(county: County) -> Iterator[Deadline]:
    plan, rules = county.plan, county.plan.deployments

    def on_report_day(deployment: Deployment, clock: time) -> datetime:
        return datetime.combine(deployment.report_day, clock, plan.zone).astimezone(UTC)

    for deployment in county.deployments.values():
        papers, ids = owed(plan, deployment), ids_of(deployment)
        if deployment.returned_at is None:
            clock = rules.report_by if deployment.reminded else rules.report_from
            yield Deadline(on_report_day(deployment, clock), partial(_chase_report, deployment=deployment))
        elif not papers:
            # Kept for a moment after the last paperwork comes in, so that it can be announced.
            ended = outside.DeploymentEnded(**ids)
            yield Deadline(deployment.changed_at or deployment.returned_at, ended)
        for paper, due in papers.items():
            if f"{paper} overdue" not in deployment.chased:
                overdue = f"{paper} soon" in deployment.chased
                chased = outside.PaperworkChased(**ids, paper=paper, overdue=overdue)
                yield Deadline(due if overdue else due - _PAPERWORK_WARNING, chased)


def _crew_reliefs(county: County) -> Iterator[Deadline]:
    rules = county.plan.deployments
    for incident in county.open_incidents if rules.relief_days else ():
        if crews := _unrelieved(incident):
            due = min(map(_crew_since, crews)) + timedelta(days=rules.relief_days)
            yield Deadline(due, partial(_call_relief, incident=incident))


def _chase_report(ledger: Ledger, deployment: Deployment) -> None:
    if deployment.reminded:
        ledger.record(outside.ReportMissed(**ids_of(deployment), next_day=tomorrow(ledger)))
    else:
        ledger.record(outside.ReportAskedFor(**ids_of(deployment)))


def _unrelieved(incident: Incident) -> list[Assignment]:
    away = incident.active_assignments if incident.destination else []
    return [a for a in away if a.request and not (a.resource.is_person or a.booked or a.relief_called)]


def _crew_since(assignment: Assignment) -> datetime:
    return assignment.crew_since or assignment.since


def _call_relief(ledger: Ledger, incident: Incident) -> None:
    crews = _unrelieved(incident)
    first = min(map(_crew_since, crews))
    due = tuple(a.resource for a in crews if _crew_since(a) - first <= _SAME_RELIEF)
    ledger.record(outside.ReliefDue(incident=incident.number, resources=due))
