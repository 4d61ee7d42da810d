"""Forgets invitations and requests to join once they have expired."""

from collections.abc import Iterator
from datetime import timedelta

from domain.events import people
from domain.events.ledger import Deadline
from domain.model.county import County

EXPIRED_CODES_KEPT = timedelta(days=30)


def people_deadlines(county: County) -> Iterator[Deadline]:
    enrolment = county.directory.enrolment
    for invitation in enrolment.invitations.values():
        ended = people.InvitationEnded(code_hash=invitation.code_hash, how="expired")
        yield Deadline(invitation.expires_at + EXPIRED_CODES_KEPT, ended)
    for join in enrolment.requests.values():
        yield Deadline(join.expires_at, people.JoinForgotten(number=join.number))
