"""Who is due a debrief, and which of its questions is waiting for them."""

from collections import defaultdict
from itertools import chain

from domain.events.units import AssignmentsEnded
from domain.model.assignment import Assignment
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.questions import Question


def _leader_of(county: County, incident: Incident, assignment: Assignment) -> Person | None:
    """Whoever of its own agency last spoke for it, else accepted for it, else that agency's first officer."""
    offers = incident.request(assignment.request).offers if assignment.request else []
    accepted = [
        o.answered_by or "" for o in offers if o.resource == assignment.resource and o.result == "accepted"
    ]
    known = [county.people[n] for n in (*reversed(assignment.spoken_for_by), *accepted) if n in county.people]
    people = county.answerers(assignment.resource)
    people = people if assignment.resource.is_person else [*known, *people]
    return next((person for person in people if person.agency == assignment.resource.agency), None)


def due_a_debrief(county: County, event: AssignmentsEnded) -> list[Person]:
    incident = county.incidents[event.incident]
    if event.ending not in ("released", "closed") or incident.destination or not county.plan.scene.debrief:
        return []
    worked = [a for r in event.resources if (a := incident.assignments[r.key]).checked_in]
    leaders = {leader.name: leader for a in worked if (leader := _leader_of(county, incident, a))}
    return list(leaders.values())


def debrief_question(county: County, person: Person) -> Question | None:
    questions = (waiting.question for waiting in county.conversations.waiting.values())
    return next((q for q in questions if q.person == person.name and is_debrief(q)), None)


def is_debrief(question: Question) -> bool:
    return question.prompt.startswith("debrief:")


class AtWork:
    """Who is at work where. What they type may be urgent, and must not be taken for a debrief answer."""

    def __init__(self, county: County) -> None:
        self._people, self._agencies = defaultdict[str, set[int]](set), defaultdict[str, set[int]](set)
        for incident in county.open_incidents:
            for name in chain(incident.commanders, incident.team.on_scene, *incident.scene.roles.values()):
                self._people[name].add(incident.number)
            for assignment in incident.active_assignments:
                self._agencies[assignment.resource.agency].add(incident.number)

    def incidents_of(self, person: Person) -> set[int]:
        return self._people[person.name] | self._agencies[person.agency]


def debriefed_incident(question: Question) -> int:
    return int(question.prompt.split(":")[1])
