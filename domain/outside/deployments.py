"""Queries and checks about a deployment, which its commands and deadlines share."""

from datetime import date, datetime, timedelta
from typing import TypedDict, get_args

from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.deployment import Deployment, SummaryPart
from domain.model.incident import Incident
from domain.model.plan import Person, Plan
from domain.model.request import Place
from domain.model.values import Refused

SUMMARY_PARTS: tuple[SummaryPart, ...] = get_args(SummaryPart)


class _Ids(TypedDict):
    incident: int
    deployment: int


def ids_of(deployment: Deployment) -> _Ids:
    return {"incident": deployment.incident, "deployment": deployment.number}


def tomorrow(ledger: Ledger) -> date:
    return ledger.now.astimezone(ledger.plan.zone).date() + timedelta(days=1)


def relief_place(incident: Incident, deployment: Deployment) -> Place | None:
    index = deployment.relief_place
    place = None if index is None else incident.request(deployment.request).places[index]
    return place if place and not place.cancelled else None


def require_away(deployment: Deployment) -> None:
    if deployment.returned_at:
        raise Refused(f"{deployment.name} is already back.", "To see what is still owed, type: deployments")


def require_asking_relief(county: County, person: Person, deployment: Deployment) -> None:
    leader = county.people.get(deployment.leader)
    their_chief = leader and leader.agency == person.agency and "officer" in person.roles
    if not (person.coordinates or their_chief or person.name == deployment.leader):
        raise Refused(f"Only {deployment.leader}, their own officer or the centre can ask for that.")


def require_no_relief_ordered(county: County, deployment: Deployment) -> None:
    require_away(deployment)
    incident = county.incidents[deployment.incident]
    place = relief_place(incident, deployment)
    coming = place and place.filled_by and incident.assignments[place.filled_by.key].active
    if coming or (place and place.open and not place.unable):
        raise Refused(
            f"A relief for {deployment.leader} is already on order.",
            f"To see where it stands, type: roster {deployment.request}",
        )


def owed(plan: Plan, deployment: Deployment) -> dict[str, datetime]:
    """The paperwork that has not come in, and when each item is due."""
    back, rules = deployment.returned_at, plan.deployments
    papers = {}
    if back and rules.evaluation_hours and not deployment.evaluations_in:
        papers["evaluations"] = back + timedelta(hours=rules.evaluation_hours)
    if back and rules.summary_days and len(deployment.summary) < len(SUMMARY_PARTS):
        papers["summary"] = back + timedelta(days=rules.summary_days)
    return papers


def leaders_away(county: County, incident: int) -> tuple[str, ...]:
    return tuple(
        d.leader for d in county.deployments.values() if d.incident == incident and not d.returned_at
    )
