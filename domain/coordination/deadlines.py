"""Chases an unanswered poll, hand-over or request for consent, and posts that stay unfilled."""

from collections.abc import Iterator
from datetime import timedelta

from domain.events import coordination
from domain.events.ledger import Deadline
from domain.model.county import County

POLL_WAIT = timedelta(minutes=30)


def coordination_deadlines(county: County) -> Iterator[Deadline]:
    timing = county.plan.timing
    answer_wait = timedelta(minutes=timing.answer_minutes)
    if (poll := county.duty.poll) and not poll.chased:
        yield Deadline(poll.began_at + POLL_WAIT, coordination.PollChased())
    for incident in county.open_incidents:
        number, team = incident.number, incident.team
        if asked := team.hand_over:
            failed = coordination.HandOverFailed(incident=number, to=asked.to, by=asked.by, declined=False)
            yield Deadline(asked.asked_at + answer_wait, failed)
        for name, since in team.consent_due.items():
            chased = coordination.ConsentChased(incident=number, person=name)
            yield Deadline(since + timedelta(minutes=timing.question_minutes), chased)
        if vacant := {post: at for post, at in team.vacant_since.items() if at}:
            overdue = coordination.VacanciesChased(incident=number, posts=tuple(vacant))
            yield Deadline(min(vacant.values()) + answer_wait, overdue)
