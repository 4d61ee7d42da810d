"""After any change: keeps a PAR's roll up to date, and begins and withdraws debriefs."""

from domain.events.ledger import Ledger
from domain.events.safety import ParCompleted, RollChanged
from domain.events.units import AssignmentsEnded
from domain.model.incident import Incident
from domain.model.scene import Roll
from domain.operations.questions import prompt_for, withdraw
from domain.queries.par import open_par
from domain.safety.commands import debrief
from domain.safety.debriefs import at_work_in, debrief_question, debriefed_incident, due_a_debrief


def review_pars(ledger: Ledger) -> None:
    """Keeps a running PAR's roll equal to who is checked in, and ends it only when all have answered."""
    for incident in ledger.county.open_incidents:
        if (par := open_par(incident)) is None:
            continue
        here = {assignment.resource.key: assignment.resource for assignment in incident.checked_in}
        came = tuple(
            resource
            for key, resource in here.items()
            if key not in par.rolls or _has_grown(incident, par.rolls[key])
        )
        left = tuple(
            roll.resource
            for key, roll in par.rolls.items()
            if key not in here and roll.answer == "outstanding"
        )
        if came or left:
            ledger.record(RollChanged(incident=incident.number, checked_in=came, checked_out=left))
        if not (par.unaccounted or par.alarms):
            ledger.record(ParCompleted(incident=incident.number))


def _has_grown(incident: Incident, roll: Roll) -> bool:
    """Someone has joined it since it answered."""
    answered_for = roll.counted or roll.expected
    crew = incident.assignments[roll.resource.key].crew
    return roll.answer == "accounted" and bool(answered_for and crew and crew > answered_for)


def begin_debriefs(ledger: Ledger) -> None:
    county = ledger.county
    for event in [each for each in ledger.events if isinstance(each, AssignmentsEnded)]:
        for leader in filter(ledger.reachable, due_a_debrief(county, event)):
            if not (at_work_in(county, leader) or leader.coordinates or prompt_for(county, leader)):
                debrief.ask(ledger, leader, event.incident, 0, unasked=True)


def withdraw_debriefs(ledger: Ledger) -> None:
    """A debrief gives way once its person is at work again, or it would swallow a call for help."""
    county = ledger.county
    names = {
        waiting.question.person
        for waiting in county.conversations.waiting.values()
        if waiting.question.private
    }
    for person in (county.people[name] for name in sorted(names) if name in county.people):
        if (question := debrief_question(county, person)) is None:
            continue
        at_work = {*at_work_in(county, person)}
        # One that they chose to begin while at work lasts until something happens at another incident.
        elsewhere = (at_work & ledger.concerned(ledger.events)) - {debriefed_incident(question)}
        if at_work if question.unasked else elsewhere:
            withdraw(ledger, question)
