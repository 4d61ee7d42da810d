"""After any change: keeps a PAR's roll up to date, and begins and withdraws debriefs."""

from domain.events.ledger import Ledger
from domain.events.safety import ParCompleted, RollChanged
from domain.events.units import AssignmentsEnded
from domain.model.incident import Incident
from domain.model.scene import Roll
from domain.operations.questions import prompt_for, withdraw
from domain.queries.par import open_par
from domain.safety.commands import debrief
from domain.safety.debriefs import (
    AtWork,
    debriefed_incident,
    due_a_debrief,
    is_debrief,
)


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
        working = AtWork(county)
        for leader in filter(ledger.reachable, due_a_debrief(county, event)):
            if not (working.incidents_of(leader) or leader.coordinates or prompt_for(county, leader)):
                debrief.ask(ledger, leader, event.incident, 0, unasked=True)


def withdraw_debriefs(ledger: Ledger) -> None:
    """A debrief gives way once its person is at work again, or it would swallow a call for help."""
    county = ledger.county
    debriefs = [w.question for w in county.conversations.waiting.values() if is_debrief(w.question)]
    if not debriefs:
        return
    working = AtWork(county)
    for question in sorted(debriefs, key=lambda question: question.person):
        person = county.people.get(question.person)
        if person is None or not (at_work := working.incidents_of(person)):
            continue
        # One that they chose to begin while at work lasts until something happens at another incident.
        elsewhere = (at_work & ledger.concerned(ledger.events)) - {debriefed_incident(question)}
        if question.unasked or elsewhere:
            withdraw(ledger, question)
