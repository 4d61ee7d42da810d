"""Closes an incident: at once, or in two steps where the plan keeps coordination open until cover is back."""

from datetime import timedelta

from domain.commands import IncidentCommand, by_commander
from domain.events.activation import Closed
from domain.events.coordination import SceneReleased
from domain.events.ledger import Ledger
from domain.events.record import Filed
from domain.model.assignment import Readiness
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.reasons import Reason
from domain.model.values import AUTOMATIC, Refused, Text
from domain.operations import filling
from domain.operations.assignments import end_assignments, set_readiness
from domain.operations.questions import withdraw
from domain.operations.requests import cancel_places
from domain.queries.availability import status_of
from domain.queries.par import in_doubt, standing_emergency
from domain.record.record_access import make_folder


class CloseIncident(IncidentCommand, stored_as="incident.close"):
    permit = by_commander("close the incident")
    reason: Text = ""
    """It overrides whatever would keep the incident open."""
    note: Text = ""
    """Why it is over, such as a false alarm. It is for the record, and overrides nothing."""

    def decide(self, ledger: Ledger, person: Person, incident: Incident) -> None:
        if not self.reason:
            _require_accounted_for(incident)
        if ledger.plan.coordination.two_step_close and incident.level:
            if incident.team.scene_released_at is None:
                _release_scene(ledger, person, incident, self.reason, self.note)
                return
            _require_override(ledger.county, person, incident, self.reason)
        _stand_down(ledger, person, incident)
        _end(ledger, person.name, incident, self.reason, self.note)


def _require_accounted_for(incident: Incident) -> None:
    if doubts := in_doubt(incident):
        emergency = standing_emergency(incident)
        raise Refused(
            f"{emergency}{incident.name} was not closed: the PAR has not accounted for {', '.join(doubts)}.",
            "Record each radio answer, as in: UNIT par 4. To close all the same: close anyway, REASON",
        )


def _require_override(county: County, person: Person, incident: Incident, reason: Text) -> None:
    if not reason:
        raise Refused(
            f"Coordination of {incident.name} stays open: {'; '.join(outstanding(county, incident))}.",
            "The command coordinator can override: close anyway, REASON",
        )
    holder = incident.team.command
    if not person.coordinates or holder not in (None, person.name):
        raise Refused(f"Only the command coordinator{f' ({holder})' if holder else ''} can override that.")


def _stand_down(ledger: Ledger, person: Person, incident: Incident) -> None:
    end_assignments(ledger, person.name, incident, incident.active_assignments, "closed")
    for request in incident.requests:
        cancel_places(
            ledger, person.name, incident, request, request.open_places(), Reason(code="incident_closed")
        )
        filling.settle(ledger, incident, request)


def _end(ledger: Ledger, by: str, incident: Incident, reason: Text = "", note: Text = "") -> None:
    _withdraw_questions(ledger, incident.number)
    ledger.record(Closed(incident=incident.number, by=by, reason=reason, note=note))
    ledger.record(Filed(incident=incident.number, folder=make_folder(incident)))


def _withdraw_questions(ledger: Ledger, incident: int) -> None:
    for waiting in list(ledger.county.conversations.waiting.values()):
        if waiting.question.incident == incident:
            withdraw(ledger, waiting.question)


def _release_scene(ledger: Ledger, person: Person, incident: Incident, reason: Text, note: Text) -> None:
    out = [a.resource for a in incident.active_assignments if a.presence and not a.resource.is_person]
    _stand_down(ledger, person, incident)
    minutes = ledger.plan.coordination.return_minutes
    for unit in out if minutes and not incident.exercise else ():
        if ledger.county.readiness_of(unit) == Readiness():
            homeward = Readiness(until=ledger.now + timedelta(minutes=minutes), returning=True)
            set_readiness(ledger, person.name, None, unit, homeward)
    _withdraw_questions(ledger, incident.number)
    ledger.record(SceneReleased(incident=incident.number, by=person.name, reason=reason, note=note))


def close_when_covered(ledger: Ledger) -> None:
    for incident in ledger.county.open_incidents:
        if incident.team.scene_released_at and not outstanding(ledger.county, incident):
            _end(ledger, AUTOMATIC, incident)


def is_anothers_work(person: Person, incident: Incident) -> bool:
    """Whether units are on it or on order, and they may end that only as a coordinator."""
    working = incident.active_assignments or any(request.open_places() for request in incident.requests)
    theirs = person.name in (incident.commanders or (incident.activated_by,))
    return bool(working) and person.coordinates and not theirs


def outstanding(county: County, incident: Incident) -> list[str]:
    """What keeps the departments from answering their own calls in the usual way."""
    waits = [f"{a.resource.label} is still assigned" for a in incident.active_assignments]
    waits += [f"request {request.number} is open" for request in incident.requests if request.open_places()]
    waits += [f"{doubt} is not accounted for" for doubt in in_doubt(incident)]
    if incident.exercise:
        return waits
    waits += [f"{hole.at.label} is uncovered" for hole in county.coverage.holes]
    waits += [
        f"{c.resource.label} is covering {c.to.label}" for c in county.coverage.covers.values() if c.standing
    ]
    uncovered = {hole.at.agency for hole in county.coverage.holes}
    for agency in dict.fromkeys(a.resource.agency for a in incident.assignments.values()):
        engines = [
            unit.resource for unit in county.plan.units if (unit.agency, unit.kind) == (agency, "engine")
        ]
        if (
            engines
            and agency not in uncovered
            and all(status_of(county, each) != "available" for each in engines)
        ):
            waits.append(f"{agency} has no engine back")
    return list(dict.fromkeys(waits))
