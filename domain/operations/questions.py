"""Finds and withdraws the questions that wait for an answer."""

from domain.events.conversation import QuestionEnded
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.plan import Person
from domain.model.questions import Question


def questions_for(county: County, person: Person) -> list[Question]:
    """Oldest first."""
    return [w.question for w in county.conversations.waiting.values() if w.question.person == person.name]


def prompt_for(county: County, person: Person) -> Question | None:
    return next((question for question in questions_for(county, person) if question.prompt), None)


def withdraw(ledger: Ledger, question: Question) -> None:
    ledger.record(QuestionEnded(incident=question.incident, question=question, how="closed"))


def drop_prompt(ledger: Ledger, person: Person) -> None:
    if question := prompt_for(ledger.county, person):
        withdraw(ledger, question)
