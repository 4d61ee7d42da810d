"""The county as JSON. Programs rely on these names: add to them, and never rename one."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime

from domain.alarms import levels
from domain.events.safety import Debriefed
from domain.model.coordination import Team
from domain.model.county import County
from domain.model.deployment import Confirmation, Deployment
from domain.model.incident import Incident
from domain.model.plan import Unit
from domain.model.request import Offer, Place
from domain.model.scene import Scene
from domain.queries import rotation_lists
from domain.queries.availability import status_of
from handlers.documents.exports.json_safety import SafetyExport
from handlers.documents.exports.json_values import Json, named
from handlers.documents.folds.grievances import Case, cases
from handlers.documents.folds.history import History
from handlers.documents.folds.incident_record import periods_of
from handlers.documents.folds.redaction import Redactor
from handlers.documents.folds.request_fills import RequestFill, request_fills
from handlers.documents.folds.transcript_lines import Line, heard_order


@dataclass(frozen=True)
class JsonExport:
    history: History
    spell_out: Callable[[str], str]
    head: str

    def as_json(self, incidents: Iterable[Incident]) -> Json:
        county = self.history.county
        return {
            "county": county.plan.name,
            "journal_head": self.head,
            "incidents": [self._incident(incident) for incident in incidents],
            "units": [self._unit(unit) for unit in county.plan.units],
            "rotations": {
                name: rotation_lists.in_order(county, name, rules)
                for name, rules in rotation_lists.lists(county).items()
            },
            "coverage": _coverage(county),
            "deployments": [self._deployment(deployment) for deployment in self.history.deployments.values()],
        }

    def _time(self, moment: datetime | None) -> str | None:
        zone = self.history.county.plan.zone
        return moment.astimezone(zone).isoformat(timespec="seconds") if moment else None

    def _incident(self, incident: Incident) -> Json:
        entries = self.history.entries[incident.number]
        words = Redactor(self.spell_out, "county", entries, for_nobody=self.history.asked_in_private)
        lines = heard_order(entries, words)
        return {
            "number": incident.number,
            "name": incident.name,
            "open": incident.open,
            "exercise": incident.exercise,
            "level": incident.level,
            "commander": incident.commander,
            "reimbursement": next((r.reimbursement for r in reversed(incident.requests)), None),
            "reimbursement_confirmed": self._confirmation(incident.confirmation),
            "outside": incident.destination.model_dump() if incident.destination else None,
            "assignment": incident.assignment,
            "alarm": levels.alarm_level_of(incident) if incident.assignment else None,
            "channels": incident.channels,
            "agency": incident.agency,
            "position": incident.position.model_dump() if incident.position else None,
            "details": {name: self.spell_out(text) for name, text in incident.details.items()},
            "activated_at": self._time(incident.activated_at),
            "closed_at": self._time(incident.closed_at),
            "requests": [self._request(each) for each in request_fills(entries, incident)],
            "assignments": [
                {
                    **named(assignment.resource),
                    "request": assignment.request,
                    "sent": assignment.sending,
                    "presence": assignment.presence,
                    "crew": assignment.crew,
                    "names": self.spell_out(assignment.names) or None,
                    "eta": self._time(assignment.eta),
                    "ended": assignment.ending,
                    "division": assignment.division or None,
                    "members": [
                        m.model_dump() | {"name": self.spell_out(m.name)} for m in assignment.members
                    ],
                    "bottles": assignment.bottles,
                }
                for assignment in incident.assignments.values()
            ],
            "warnings": [self.spell_out(text) for text in incident.warnings],
            **SafetyExport(self._time, words).as_json(self.history.safety[incident.number]),
            **self._scene(incident.scene),
            **self._team(incident.team),
            "debrief": [
                {
                    "by": e.event.by,
                    "at": self._time(e.at),
                    "question": e.event.question,
                    "answer": self.spell_out(e.event.answer),
                }
                for e in entries
                if isinstance(e.event, Debriefed)
            ],
            "periods": [
                {
                    "number": period.number,
                    "begins": self._time(period.begins),
                    "ends": self._time(period.ends),
                }
                for period in periods_of(incident, entries)
            ],
            "grievances": [self._case(case) for case in cases(entries)],
            "transcript": [self._line(line) for line in lines],
        }

    def _scene(self, scene: Scene) -> Json:
        return {
            "unified": list(scene.unified),
            "objectives": [self.spell_out(text) for text in scene.objectives],
            "roles": {role: list(holders) for role, holders in scene.roles.items() if holders},
            "staging_level": scene.staging_level,
            "evacuations": [
                {
                    "area": self.spell_out(each.area),
                    "authority": self.spell_out(each.authority),
                    "recorded_by": each.recorded_by,
                    "at": self._time(each.at),
                }
                for each in scene.evacuations
            ],
            "eoc_since": self._time(scene.eoc_since),
            "safety_messages": [
                {
                    "order": message.order,
                    "text": self.spell_out(message.text),
                    "by": message.by,
                    "sent_at": self._time(message.sent_at),
                    "acknowledged": list(message.acknowledged),
                    "waiting_on": list(message.waiting_on),
                }
                for message in scene.safety_messages
            ],
        }

    def _team(self, team: Team) -> Json:
        return {
            "posts": dict(team.posts),
            "command_coordinator": team.command,
            "duty_officers": dict(team.designators),
            "scene_released_at": self._time(team.scene_released_at),
        }

    def _line(self, line: Line) -> Json:
        return {
            "number": line.number,
            "at": self._time(line.at),
            "how": line.how,
            "speaker": line.speaker,
            "text": line.text,
            "agency": line.agency,
            "platform": line.platform,
            "to": list(line.to),
            "buttons": list(line.buttons),
            "typed_at": self._time(line.typed_at),
            "late": line.late,
            "reply_to": line.reply_to.number if line.reply_to else None,
            "changes": line.original.number if line.original else None,
            "files": [
                {"name": f.name, "media_type": f.media_type, "size": f.size, "not_saved": f.not_saved or None}
                for f in line.files
            ],
        }

    def _case(self, case: Case) -> Json:
        return {
            "number": case.filed.number,
            "kind": case.filed.kind,
            "by": case.filed.by,
            "filed_at": self._time(case.filed_at),
            "text": self.spell_out(case.filed.text),
            "outcome": self.spell_out(case.decided.outcome) if case.decided else None,
            "decided_by": case.decided.by if case.decided else None,
            "decided_at": self._time(case.decided_at),
        }

    def _confirmation(self, confirmed: Confirmation | None) -> Json | None:
        if confirmed is None:
            return None
        return {"with": self.spell_out(confirmed.contact), "by": confirmed.by, "at": self._time(confirmed.at)}

    def _deployment(self, deployment: Deployment) -> Json:
        return {
            "incident": deployment.incident,
            "request": deployment.request,
            "leader": deployment.leader,
            "reports_missed": deployment.missed,
            "demob_at": self._time(deployment.demob_at),
            "returned_at": self._time(deployment.returned_at),
            "evaluations_in": deployment.evaluations_in,
            "summary": {part: self.spell_out(text) for part, text in deployment.summary.items()},
        }

    def _request(self, fill: RequestFill) -> Json:
        request, order = fill.request, fill.request.order
        return {
            "number": request.number,
            "package": order.package,
            "mode": order.mode,
            "status": request.status,
            "unfilled": fill.wanted - len(fill.filled),
            "designator": request.designator or None,
            "request_number": order.number or None,
            "reimbursement": request.reimbursement,
            "approved_by": request.approved_by or None,
            "form_at_scene": order.form_at_scene,
            "by": request.by,
            "placed_at": self._time(request.placed_at),
            "report_at": self._time(order.report_at),
            "report_to": self.spell_out(order.report_to) or None,
            "note": self.spell_out(order.note) or None,
            "slots": [_slot(place) for place in request.live_places or request.places],
            "offers": [self._offer(offer) for offer in request.offers],
        }

    def _offer(self, offer: Offer) -> Json:
        return {
            **named(offer.resource),
            "kind": offer.need.kind,
            "position": offer.need.position,
            "result": offer.result,
            "reason": self.spell_out(offer.reason) or None,
            "why": offer.why,
            "made_at": self._time(offer.made_at),
            "ended_at": self._time(offer.ended_at),
            "answered_by": offer.answered_by,
        }

    def _unit(self, unit: Unit) -> Json:
        county = self.history.county
        commitment = county.commitment_of(unit.resource)
        return {
            "agency": unit.agency,
            "station": unit.station,
            "unit": unit.name,
            "kind": unit.kind,
            "type": unit.type,
            "crew": county.crew_size(unit.resource),
            "status": status_of(county, unit.resource),
            "incident": commitment[0].number if commitment else None,
        }


def _coverage(county: County) -> Json:
    board = county.coverage
    proposal = board.proposal
    return {
        "uncovered": [each.model_dump() for each in dict.fromkeys(hole.at for hole in board.holes)],
        "moves": [named(move.resource) | {"to": move.to.model_dump()} for move in proposal.moves]
        if proposal
        else [],
        "from_outside": [hole.at.model_dump() | {"lacks": hole.lacks} for hole in proposal.from_outside]
        if proposal
        else [],
        "covering": [
            named(c.resource) | {"to": c.to.model_dump()} for c in board.covers.values() if c.standing
        ],
    }


def _slot(place: Place) -> Json:
    filled_by = named(place.filled_by) if place.filled_by and not place.cancelled else None
    need = place.need
    return {"kind": need.kind, "types": list(need.types), "position": need.position, "filled_by": filled_by}
