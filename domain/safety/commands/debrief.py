"""Asking each unit's leader, in private and one question at a time, how it went."""

from domain.events.conversation import Asked
from domain.events.ledger import Ledger
from domain.events.scene import Debriefed, SupportAsked
from domain.events.units import AssignmentsEnded
from domain.model.assignment import Assignment
from domain.model.county import County
from domain.model.incident import Incident
from domain.model.plan import Person
from domain.model.questions import Choice, Question
from domain.model.values import Text
from domain.operations.questions import drop_prompt, prompt_for

_PRIVATE = "Reply here. It goes in the record, not to the channel, and calls nobody."
_SUPPORT = "For support in private, type: medical check, or: stress debriefing"


def leader_of(county: County, incident: Incident, assignment: Assignment) -> Person | None:
    """Whoever of its own agency last spoke for it, else accepted for it, else that agency's first officer."""
    offers = incident.request(assignment.request).offers if assignment.request else []
    accepted = [
        o.answered_by or "" for o in offers if o.resource == assignment.resource and o.result == "accepted"
    ]
    known = [county.people[n] for n in (*reversed(assignment.spoken_for_by), *accepted) if n in county.people]
    people = county.answerers(assignment.resource)
    people = people if assignment.resource.is_person else [*known, *people]
    return next((person for person in people if person.agency == assignment.resource.agency), None)


def to_debrief(ledger: Ledger, event: AssignmentsEnded) -> list[Person]:
    incident = ledger.county.incidents[event.incident]
    if event.ending not in ("released", "closed") or incident.destination or not ledger.plan.scene.debrief:
        return []
    worked = [a for r in event.resources if (a := incident.assignments[r.key]).checked_in]
    leaders = {leader.name: leader for a in worked if (leader := leader_of(ledger.county, incident, a))}
    return [leader for leader in leaders.values() if ledger.reachable(leader)]


def waiting_for(county: County, person: Person) -> Question | None:
    question = prompt_for(county, person)
    return question if question and question.prompt.startswith("debrief:") else None


def begin(ledger: Ledger) -> None:
    county = ledger.county
    for event in [each for each in ledger.events if isinstance(each, AssignmentsEnded)]:
        for leader in to_debrief(ledger, event):
            # What someone who is still running an incident types must never be taken for an answer.
            busy = any(
                leader.name in i.commanders or i.scene.roles_of(leader.name) for i in county.open_incidents
            )
            working = any(i.has_units_of(leader.agency) for i in county.open_incidents)
            if not (busy or working or leader.coordinates or prompt_for(county, leader)):
                ask(ledger, leader, event.incident, 0, unasked=True)


def ask(ledger: Ledger, person: Person, incident: int, index: int, *, unasked: bool = False) -> None:
    questions, known = ledger.plan.scene.debrief, ledger.county.incidents.get(incident)
    lead = "DRILL · Debrief" if known and known.exercise else "Debrief"
    lead += f" on {known.name}" if known else f" on incident {incident}"
    title = f"{lead}, {index + 1} of {len(questions)}: {questions[index]}"
    drop_prompt(ledger, person)
    question = Question(
        number=ledger.county.conversations.last_question + 1,
        person=person.name,
        incident=None,
        title=title,
        lines=(_PRIVATE, _SUPPORT) if unasked else (_PRIVATE,),
        choices=(Choice(label="Skip", lines=("",)), Choice(label="Stop")),
        about=title,
        prompt=f"debrief:{incident}:{index}",
        private=True,
        unasked=unasked,
    )
    ledger.record(Asked(incident=None, question=question))


def answer(ledger: Ledger, person: Person, incident: int, index: int, text: Text) -> bool:
    """Says whether there is a further question."""
    questions = ledger.plan.scene.debrief
    if text and index < len(questions):
        ledger.record(Debriefed(incident=incident, by=person.name, question=questions[index], answer=text))
    if more := index + 1 < len(questions):
        ask(ledger, person, incident, index + 1)
    return more


def ask_for_support(ledger: Ledger, person: Person, text: Text, *, medical: bool) -> None:
    ledger.record(SupportAsked(sort="medical" if medical else "stress", text=text, by=person.name))
