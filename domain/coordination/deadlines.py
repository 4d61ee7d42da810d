"""Chases an unanswered poll, hand-over or request for consent, and posts that stay unfilled."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial

from domain.events import coordination
from domain.events.base import Event
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County

POLL_WAIT = timedelta(minutes=30)


def deadlines(county: County) -> Iterator[Deadline]:
    timing = county.plan.timing
    answer_wait = timedelta(minutes=timing.answer_minutes)
    if (poll := county.duty.poll) and not poll.chased:
        yield _recording(coordination.PollChased(), poll.began_at + POLL_WAIT)
    for incident in county.open_incidents:
        number, team = incident.number, incident.team
        if asked := team.hand_over:
            failed = coordination.HandOverFailed(incident=number, to=asked.to, by=asked.by, declined=False)
            yield _recording(failed, asked.asked_at + answer_wait)
        for name, since in team.consent_due.items():
            chased = coordination.ConsentChased(incident=number, person=name)
            yield _recording(chased, since + timedelta(minutes=timing.question_minutes))
        if vacant := {post: at for post, at in team.vacant_since.items() if at}:
            overdue = coordination.VacanciesChased(incident=number, posts=tuple(vacant))
            yield _recording(overdue, min(vacant.values()) + answer_wait)


def _recording(event: Event, at: datetime) -> Deadline:
    return Deadline(at, partial(Ledger.record, event=event))
