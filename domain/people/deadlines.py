"""Forgets invitations and requests to join once they have expired."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from domain.events import people
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County

EXPIRED_CODES_KEPT = timedelta(days=30)


def deadlines(county: County) -> Iterator[Deadline]:
    enrolment = county.directory.enrolment
    for invitation in enrolment.invitations.values():
        ended = partial(_end_invitation, code_hash=invitation.code_hash)
        yield Deadline(invitation.expires_at + EXPIRED_CODES_KEPT, ended)
    for join in enrolment.requests.values():
        yield Deadline(
            join.expires_at, partial(Ledger.record, event=people.JoinForgotten(number=join.number))
        )


def _end_invitation(ledger: Ledger, code_hash: str) -> None:
    ledger.record(people.InvitationEnded(code_hash=code_hash, how="expired"))
