"""Escalates and expires questions, and passes on a line that was not understood and was left."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from domain.events.conversation import MisreadEnded, QuestionEnded, QuestionEscalated
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County

QUESTION_LIFE = timedelta(minutes=30)
PROMPT_LIFE = timedelta(minutes=5)
"""Short, because while it stands, what the person types is taken as the answer."""
MISREAD_LEFT_FOR = timedelta(minutes=1)


def conversation_deadlines(county: County) -> Iterator[Deadline]:
    patience = timedelta(minutes=county.plan.timing.question_minutes)
    for waiting in county.conversations.waiting.values():
        question = waiting.question
        if question.holds_order and not waiting.escalated:
            escalated = QuestionEscalated(incident=question.incident, number=question.number)
            yield Deadline(waiting.asked_at + patience, escalated)
        else:
            life = PROMPT_LIFE if question.prompt else QUESTION_LIFE
            expired = QuestionEnded(incident=question.incident, question=question, how="expired")
            yield Deadline(waiting.asked_at + life, expired)
    for name, misread in county.conversations.misread.items():
        yield Deadline(misread.since + MISREAD_LEFT_FOR, partial(_pass_on, name=name))


def _pass_on(ledger: Ledger, name: str) -> None:
    county, misread = ledger.county, ledger.county.conversations.misread[name]
    incidents = [i for i in county.open_incidents if i.number in misread.incidents]

    def reachable(names: tuple[str, ...] | list[str]) -> tuple[str, ...]:
        others = (county.people.get(each) for each in names if each != name)
        return tuple(person.name for person in others if person and ledger.reachable(person))

    only = incidents[0] if len(incidents) == 1 else None
    command = reachable(only.commanders) if only and name not in only.commanders else ()
    ledger.record(
        MisreadEnded(
            person=name,
            lines=tuple(misread.lines),
            to=command or reachable(county.directory.coordinators),
            about=only.label if only else "",
        )
    )
