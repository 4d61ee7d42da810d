"""After each change: notifies the region of outside orders, and begins and ends deployments."""

from domain.events import outside
from domain.events.ledger import Ledger
from domain.events.ordering import Requested
from domain.events.outside import Approved
from domain.model.deployment import Deployment
from domain.model.incident import Incident
from domain.model.notification import Matter
from domain.model.values import AUTOMATIC
from domain.operations.assignments import end_assignments
from domain.operations.notifications import notify
from domain.outside.deployments import ids_of, relief_place, tomorrow
from domain.queries import outside_terms


def notify_of_orders(ledger: Ledger) -> None:
    """Starts the calls that the centre must make for an outside order that has just gone out."""
    rules = ledger.plan.outside
    for event in list(ledger.events):
        if not (isinstance(event, Approved) or (isinstance(event, Requested) and not event.held)):
            continue
        incident = ledger.county.incidents[event.incident]
        if incident.destination is None:
            continue
        matter = Matter(
            about="dispatch", party=rules.region, by=event.by, incident=incident.number, request=event.request
        )
        hours = outside_terms.travel_hours(ledger.plan, incident)
        far = hours > rules.check_travel_hours if hours else not incident.destination.adjoining
        if incident.destination.adjoining and rules.region:
            notify(ledger, matter)
        if far and rules.check_travel_hours and incident.request(event.request).order.mode == "immediate":
            notify(ledger, matter.model_copy(update={"about": "travel", "party": ""}))


def review_deployments(ledger: Ledger) -> None:
    _note_reliefs_and_returns(ledger)
    _begin_deployments(ledger)


def _note_reliefs_and_returns(ledger: Ledger) -> None:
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
            ledger.record(ended(**ids_of(deployment)))
        elif leaders or not deployment.leaderless:
            ledger.record(
                outside.LeaderRelieved(**ids_of(deployment), successor=leaders[-1] if leaders else "")
            )


def _begin_deployments(ledger: Ledger) -> None:
    """One for each leader who has gone."""
    county, rules = ledger.county, ledger.plan.deployments
    for incident, request in ((i, r) for i in county.open_incidents if i.destination for r in i.requests):
        for place in request.live_places:
            leader = place.filled_by
            if leader is None or place.need.position not in rules.leaders:
                continue
            assignment = incident.assignments[leader.key]
            away = any(
                (
                    d.leader == leader.name
                    or (
                        d.request == request.number
                        and (request.designator or relief_place(incident, d) is place)
                    )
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
                        report_day=tomorrow(ledger),
                    )
                )


def _relief_has_arrived(incident: Incident, deployment: Deployment) -> bool:
    """At the assembly point they are not yet with the team, so only "on scene" counts."""
    place = relief_place(incident, deployment)
    coming = incident.assignments[place.filled_by.key] if place and place.filled_by else None
    return coming is not None and coming.active and coming.presence == "on_scene"
