"""Offers the debrief after a release, and passes on a request for support in private."""

from collections.abc import Iterator

from domain.events.conversation import QuestionEnded
from domain.events.safety import SupportAsked
from domain.events.units import AssignmentsEnded
from domain.safety.debriefs import AtWork, debrief_question, debriefed_incident, due_a_debrief
from handlers.dialogue.registry import announces, button
from handlers.dialogue.turn import Turn
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.recipients import on_call_or_approvers
from handlers.messages.wording import contact_of, present


@announces(AssignmentsEnded)
def _released(turn: Turn, event: AssignmentsEnded) -> Iterator[Notice]:
    incident = turn.county.incidents[event.incident]
    card = Card(
        f"When you have a moment: the debrief on {incident.name}",
        ("It is private, and is a few questions. Support is asked for in private too.",),
        buttons=(
            button("Start debrief", "debrief", incident.number),
            button("Medical check", "support", "medical"),
            button("Stress debriefing", "support", "stress"),
        ),
    )
    due = filter(turn.reachable, due_a_debrief(turn.county, event))
    if leaders := tuple(leader.name for leader in due if not debrief_question(turn.county, leader)):
        yield Notice(card, incident.number, people=leaders, quiet=True)


@announces(SupportAsked)
def _support_asked(turn: Turn, event: SupportAsked) -> Iterator[Notice]:
    told = on_call_or_approvers(turn.county)
    card = Card(
        f"PRIVATE: {contact_of(turn.view, event.by)} asks for a {event.sort} debriefing", present(event.text)
    )
    yield Notice(card, people=told, urgent=True)
    sent = (
        f"Sent in private to {', '.join(told)}. It is in no incident's channel or transcript."
        if told
        else "NOT SENT: the county has no coordinator."
    )
    yield Notice(Card(sent), people=(event.by,))


@announces(QuestionEnded)
def _withdrawn(turn: Turn, event: QuestionEnded) -> Iterator[Notice]:
    question, person = event.question, turn.county.people.get(event.question.person)
    if not (person and event.how == "closed" and question.prompt.startswith("debrief:")):
        return
    if AtWork(turn.county).incidents_of(person) and not debrief_question(turn.county, person):
        card = Card(
            "Your debrief is put aside while you are at an incident",
            (f"To begin it again, type: debrief {debriefed_incident(question)}",),
        )
        yield Notice(card, people=(person.name,), quiet=True)
