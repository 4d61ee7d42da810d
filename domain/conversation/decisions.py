from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from domain.events.conversation import QuestionEnded, QuestionEscalated
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County
from domain.model.plan import Person
from domain.model.questions import Question
from domain.model.values import Refused
from domain.queries import access

QUESTION_LIFE = timedelta(minutes=30)
PROMPT_LIFE = timedelta(minutes=5)
"""Short, because while it stands, what the person types is taken as the answer."""


def answer(ledger: Ledger, person: Person, number: int) -> Question:
    waiting = ledger.county.conversations.waiting.get(number)
    if waiting is None:
        raise Refused(
            "That question is closed, so this tap did nothing.", "To see where things stand, type: board"
        )
    question = waiting.question
    incident = ledger.county.incidents.get(question.incident or 0)
    if person.name != question.person and not (incident and access.may_command(person, incident)):
        access.require_coordinator(person, f"answer a question that was put to {question.person}")
    ledger.record(QuestionEnded(incident=question.incident, question=question, how="answered"))
    return question


def deadlines(county: County) -> Iterator[Deadline]:
    patience = timedelta(minutes=county.plan.timing.question_minutes)
    for waiting in county.conversations.waiting.values():
        question = waiting.question
        if question.holds_order and not waiting.escalated:
            yield Deadline(waiting.asked_at + patience, partial(_escalate, question=question))
        else:
            life = PROMPT_LIFE if question.prompt else QUESTION_LIFE
            yield Deadline(waiting.asked_at + life, partial(_expire, question=question))


def _escalate(ledger: Ledger, question: Question) -> None:
    ledger.record(QuestionEscalated(incident=question.incident, number=question.number))


def _expire(ledger: Ledger, question: Question) -> None:
    ledger.record(QuestionEnded(incident=question.incident, question=question, how="expired"))
