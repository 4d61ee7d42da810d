"""Days away: the leader's reports, the crews' relief, and the papers that are owed afterwards."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from functools import partial
from typing import TypedDict, get_args

from domain.events import outside
from domain.events.ledger import Deadline, Ledger
from domain.model.assignment import Assignment
from domain.model.county import County
from domain.model.deployment import Deployment, SummaryPart
from domain.model.incident import Incident
from domain.model.plan import Person, Plan
from domain.model.request import Item, Place
from domain.model.resources import OVERHEAD, Need
from domain.model.values import AUTOMATIC, Refused, Text
from domain.operations.assignments import end_assignments
from domain.operations.requests import add, cancel
from domain.queries import access

SUMMARY_PARTS: tuple[SummaryPart, ...] = get_args(SummaryPart)
WARNING = timedelta(days=1)
_SAME_RELIEF = timedelta(hours=3)
"""Crews that left together are relieved together, though they accepted minutes apart."""


class _Ids(TypedDict):
    incident: int
    deployment: int


def _ids(deployment: Deployment) -> _Ids:
    return {"incident": deployment.incident, "deployment": deployment.number}


def _tomorrow(ledger: Ledger) -> date:
    return ledger.now.astimezone(ledger.plan.zone).date() + timedelta(days=1)


def keep_up(ledger: Ledger) -> None:
    """Begins a deployment for each leader who has gone, and notes those who are relieved or back."""
    county, rules = ledger.county, ledger.plan.deployments
    for deployment in [each for each in county.deployments.values() if not each.returned_at]:
        incident = county.incidents[deployment.incident]
        led = next(
            a
            for a in incident.assignments.values()
            if a.resource.is_person and a.resource.name == deployment.leader
        )
        if led.active and _relief_has_arrived(incident, deployment):
            end_assignments(ledger, AUTOMATIC, incident, [led], "released")
        if led.active and not deployment.leaderless:
            continue
        went = led.active or led.ending in ("released", "closed")
        team = [a.resource for a in incident.active_assignments if a.request == deployment.request]
        leaders = [
            place.filled_by.name
            for place in incident.request(deployment.request).live_places
            if place.filled_by in team and place.filled_by and place.need.position in rules.leaders
        ]
        if not (went and (leaders or any(not each.is_person for each in team))):
            ended = outside.Returned if went and not incident.exercise else outside.DeploymentEnded
            ledger.record(ended(**_ids(deployment)))
        elif leaders or not deployment.leaderless:
            ledger.record(
                outside.LeaderRelieved(**_ids(deployment), successor=leaders[-1] if leaders else "")
            )
    for incident, request in ((i, r) for i in county.open_incidents if i.destination for r in i.requests):
        for place in request.live_places:
            leader = place.filled_by
            if leader is None or place.need.position not in rules.leaders:
                continue
            assignment = incident.assignments[leader.key]
            away = any(
                (
                    d.leader == leader.name
                    or (d.request == request.number and (request.designator or _relief(incident, d) is place))
                )
                and not d.returned_at
                for d in county.deployments.values()
                if d.incident == incident.number
            )
            if assignment.active and assignment.request == request.number and not (assignment.booked or away):
                ledger.record(
                    outside.DeploymentBegan(
                        incident=incident.number,
                        deployment=county.last_deployment + 1,
                        request=request.number,
                        name=f"{request.designator or leader.name} to {incident.name}",
                        leader=leader.name,
                        report_day=_tomorrow(ledger),
                    )
                )


def _relief(incident: Incident, deployment: Deployment) -> Place | None:
    index = deployment.relief_place
    place = None if index is None else incident.request(deployment.request).places[index]
    return place if place and not place.cancelled else None


def _relief_has_arrived(incident: Incident, deployment: Deployment) -> bool:
    """At the assembly point they are not yet with the team, so only "on scene" counts."""
    place = _relief(incident, deployment)
    coming = incident.assignments[place.filled_by.key] if place and place.filled_by else None
    return coming is not None and coming.active and coming.presence == "on_scene"


def require_asking_relief(county: County, person: Person, deployment: Deployment) -> None:
    leader = county.people.get(deployment.leader)
    their_chief = leader and leader.agency == person.agency and "officer" in person.roles
    if not (person.coordinates or their_chief or person.name == deployment.leader):
        raise Refused(f"Only {deployment.leader}, their own officer or the centre can ask for that.")


def check_relief(county: County, deployment: Deployment) -> None:
    _require_away(deployment)
    incident = county.incidents[deployment.incident]
    place = _relief(incident, deployment)
    coming = place and place.filled_by and incident.assignments[place.filled_by.key].active
    if coming or (place and place.open and not place.unable):
        raise Refused(
            f"A relief for {deployment.leader} is already on order.",
            f"To see where it stands, type: roster {deployment.request}",
        )


def order_relief(ledger: Ledger, person: Person, deployment: Deployment, whom: Person | None) -> None:
    """The leader stays until the relief is there, so that the team is never without one."""
    county = ledger.county
    check_relief(county, deployment)
    if person not in county.directory.approvers:
        raise Refused("Only a coordinator can have a leader relieved.", "Raise one by phone.")
    incident = county.incidents[deployment.incident]
    request = incident.request(deployment.request)
    held = (p.need for p in request.places if p.filled_by and p.filled_by.name == deployment.leader)
    need = Need(kind=OVERHEAD, position=next(held).position)
    if whom and need.position not in whom.qualifications:
        raise Refused(f"{whom.name} is not qualified as {need.position}, so nothing was ordered.")
    if whom:
        need = need.model_copy(update={"agency": whom.agency, "unit": whom.name})
    if (stuck := _relief(incident, deployment)) and stuck.open and deployment.relief_place is not None:
        cancel(ledger, person, incident, request, [deployment.relief_place])
    add(ledger, person, incident, request, [Item(need=need)])
    ledger.record(outside.ReliefOrdered(**_ids(deployment), place=len(request.places) - 1, by=person.name))


def _require_leader(person: Person, deployment: Deployment, doing: str) -> None:
    if person.name != deployment.leader:
        access.require_coordinator(person, f"{doing} for {deployment.leader}")


def _require_away(deployment: Deployment) -> None:
    if deployment.returned_at:
        raise Refused(f"{deployment.name} is already back.", "To see what is still owed, type: deployments")


def report(ledger: Ledger, person: Person, deployment: Deployment, text: Text) -> None:
    _require_leader(person, deployment, "report")
    _require_away(deployment)
    ledger.record(
        outside.ReportMade(**_ids(deployment), text=text, next_day=_tomorrow(ledger), by=person.name)
    )


def expect_demob(ledger: Ledger, person: Person, deployment: Deployment, when: datetime) -> None:
    _require_leader(person, deployment, "give notice")
    _require_away(deployment)
    ledger.record(outside.DemobExpected(**_ids(deployment), when=when, by=person.name))


def come_home(ledger: Ledger, person: Person, deployment: Deployment) -> None:
    _require_leader(person, deployment, "report the return")
    _require_away(deployment)
    incident = ledger.county.incidents[deployment.incident]
    team = [a for a in incident.active_assignments if a.request == deployment.request]
    end_assignments(ledger, person.name, incident, team, "released")


def hand_in_evaluations(ledger: Ledger, person: Person, deployment: Deployment) -> None:
    _require_leader(person, deployment, "record the evaluations")
    ledger.record(outside.EvaluationsIn(**_ids(deployment), by=person.name))


def give_summary(
    ledger: Ledger, person: Person, deployment: Deployment, parts: dict[SummaryPart, Text]
) -> None:
    _require_leader(person, deployment, "give the summary")
    ledger.record(outside.SummaryGiven(**_ids(deployment), parts=parts, by=person.name))


def waive(ledger: Ledger, person: Person, deployment: Deployment) -> None:
    access.require_coordinator(person, "waive what a leader owes")
    if not deployment.returned_at:
        raise Refused(f"{deployment.name} is still away.", "Release it first.")
    ledger.record(outside.DeploymentEnded(**_ids(deployment)))


def owed(plan: Plan, deployment: Deployment) -> dict[str, datetime]:
    """The papers that have not come, and when each is due."""
    back, rules = deployment.returned_at, plan.deployments
    papers = {}
    if back and rules.evaluation_hours and not deployment.evaluations_in:
        papers["evaluations"] = back + timedelta(hours=rules.evaluation_hours)
    if back and rules.summary_days and len(deployment.summary) < len(SUMMARY_PARTS):
        papers["summary"] = back + timedelta(days=rules.summary_days)
    return papers


def deadlines(county: County) -> Iterator[Deadline]:
    plan, rules = county.plan, county.plan.deployments

    def on_report_day(deployment: Deployment, clock: time) -> datetime:
        return datetime.combine(deployment.report_day, clock, plan.zone).astimezone(UTC)

    for deployment in county.deployments.values():
        papers, ids = owed(plan, deployment), _ids(deployment)
        if deployment.returned_at is None:
            clock = rules.report_by if deployment.reminded else rules.report_from
            yield Deadline(on_report_day(deployment, clock), partial(_chase_report, deployment=deployment))
        elif not papers:
            # Kept for a moment after the last paper, so that its arrival can be announced.
            ended = partial(Ledger.record, event=outside.DeploymentEnded(**ids))
            yield Deadline(deployment.changed_at or deployment.returned_at, ended)
        for paper, due in papers.items():
            if f"{paper} overdue" not in deployment.chased:
                overdue = f"{paper} soon" in deployment.chased
                chased = outside.PaperworkChased(**ids, paper=paper, overdue=overdue)
                yield Deadline(due if overdue else due - WARNING, partial(Ledger.record, event=chased))
    for incident in county.open_incidents if rules.relief_days else ():
        if crews := _unrelieved(incident):
            due = min(map(_crew_since, crews)) + timedelta(days=rules.relief_days)
            yield Deadline(due, partial(_call_relief, incident=incident))


def _chase_report(ledger: Ledger, deployment: Deployment) -> None:
    if deployment.reminded:
        ledger.record(outside.ReportMissed(**_ids(deployment), next_day=_tomorrow(ledger)))
    else:
        ledger.record(outside.ReportAskedFor(**_ids(deployment)))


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
