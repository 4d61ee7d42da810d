"""The two ways in: a one-time code, or asking and being approved."""

import hashlib
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from functools import partial
from itertools import count

from domain.events import people
from domain.events.ledger import Deadline, Ledger
from domain.model.county import County
from domain.model.directory import Invitation, JoinRequest
from domain.model.plan import Person, Role
from domain.model.values import Refused
from domain.queries import access

CODE_LIFE = timedelta(days=3)
LINK_LIFE = timedelta(minutes=15)
REQUEST_LIFE = timedelta(days=3)
EXPIRED_CODES_KEPT = timedelta(days=30)
MOST_WRONG_CODES = 5
MOST_WAITING = 50
LONGEST_NAME = 40


def code_hash(code: str) -> str:
    return hashlib.sha256(code.encode()).hexdigest()


def check_name(name: str) -> None:
    if not any(letter.isalpha() for letter in name) or len(name) > LONGEST_NAME or name.startswith("#"):
        raise Refused(
            f"“{name[:LONGEST_NAME]}” will not do as a name.",
            f"Give up to {LONGEST_NAME} characters, with a letter.",
        )


def invitation_for(
    county: County, now: datetime, by: str | None, code: str, name: str, agency: str, roles: Sequence[Role]
) -> Invitation:
    check_name(name)
    listed = county.directory.called(name)
    words = {*name.casefold().split()}
    fuller = [each for each in county.people if words < {*each.casefold().split()}]
    # At the command line there is no asking, and a second entry would get none of the first one's offers.
    if by is None and listed is None and fuller:
        raise Refused(
            f"“{name}” may be {' or '.join(fuller)}, who is listed already.",
            "Give the whole name, in quotes. For someone new, give a fuller name.",
        )
    return Invitation(
        code_hash=code_hash(code),
        name=listed.name if listed else name,
        agency=listed.agency if listed else agency,
        roles=listed.roles if listed and by else tuple(roles),
        by=by,
        expires_at=now + (LINK_LIFE if listed and listed.name == by else CODE_LIFE),
        to_existing=listed is not None,
    )


def invite(
    ledger: Ledger, person: Person, code: str, name: str, agency: str, roles: Sequence[Role]
) -> Invitation:
    invitation = invitation_for(ledger.county, ledger.now, person.name, code, name, agency, roles)
    if invitation.name != person.name:
        access.require_managing(person, invitation.agency, invitation.roles)
    withdraw_invitations(ledger, invitation.name)
    ledger.record(people.Invited(invitation=invitation))
    return invitation


def withdraw_invitations(ledger: Ledger, name: str) -> None:
    for invitation in list(ledger.county.directory.enrolment.invitations.values()):
        if invitation.name.casefold() == name.casefold():
            ledger.record(people.InvitationEnded(code_hash=invitation.code_hash, how="withdrawn"))


def redeem(ledger: Ledger, sender: Person | None, platform: str, user: str, code: str) -> Person | None:
    """None for a wrong code, which is counted and so cannot be a refusal: those record nothing."""
    directory, account = ledger.county.directory, f"{platform}:{user}"
    since = ledger.now - people.WRONG_CODES_COUNT_FOR
    if sum(time > since for time in directory.enrolment.wrong_codes.get(account, ())) >= MOST_WRONG_CODES:
        raise Refused(
            "Too many wrong codes, so this one was not checked.", "Wait 15 minutes, then try again."
        )
    invitation = directory.enrolment.invitations.get(code_hash(code))
    if invitation is None:
        ledger.record(people.WrongCode(account=account))
        return None
    if invitation.expires_at <= ledger.now:
        raise Refused("That code has expired.", "Ask whoever invited you for a new one.")
    listed = directory.called(invitation.name)
    if sender and sender != listed:
        raise Refused(
            f"This account is already enrolled as {sender.name}, so it cannot also be {invitation.name}.",
            "Pass the code to the person it is for. It has not been used.",
        )
    if not _still_stands(ledger.county, invitation, listed, platform, user):
        raise Refused("That code no longer stands.", "Ask an admin for a new one.")
    person = listed or Person(name=invitation.name, agency=invitation.agency, roles=invitation.roles)
    roles = person.roles if invitation.by else tuple(dict.fromkeys([*person.roles, *invitation.roles]))
    ledger.record(people.InvitationEnded(code_hash=invitation.code_hash, how="used"))
    return _enrol(ledger, person.model_copy(update={"roles": roles}), platform, user, invitation.by)


def _still_stands(
    county: County, invitation: Invitation, listed: Person | None, platform: str, user: str
) -> bool:
    """Roles may have changed since the code was made, on either side."""
    inviter = county.people.get(invitation.by or "")
    if invitation.by is None:
        return True
    if inviter is None or invitation.to_existing != (listed is not None):
        return False
    if listed is None:
        return access.may_manage(inviter, invitation.agency, invitation.roles)
    # Otherwise an officer could take over a fellow officer's name with a second account.
    replaces = listed.accounts.get(platform, user) != user
    if inviter.name == listed.name or "admin" in inviter.roles:
        return True
    return not replaces and access.may_manage(inviter, listed.agency, listed.roles)


def _enrol(ledger: Ledger, person: Person, platform: str, user: str, by: str | None) -> Person:
    person = person.model_copy(update={"accounts": person.accounts | {platform: user}})
    ledger.record(people.Enrolled(person=person, platform=platform, by=by))
    return person


def approvers(county: County, agency: str) -> list[Person]:
    return [person for person in county.people.values() if access.may_manage(person, agency, ())]


def ask_to_join(ledger: Ledger, platform: str, user: str, name: str, agency: str) -> None:
    check_name(name)
    enrolment = ledger.county.directory.enrolment
    earlier = enrolment.request_from(platform, user)
    if earlier and enrolment.was_approved(earlier):
        # They are a stranger again, so they have since been removed.
        ledger.record(people.JoinForgotten(number=earlier.number))
    elif earlier:
        state = "was answered" if earlier.number in enrolment.outcomes else "is waiting for approval"
        raise Refused(f"Your request to join {earlier.agency} {state}.", "Ask your officer for a code.")
    full = len(enrolment.requests) - len(enrolment.outcomes) >= MOST_WAITING
    if full or not any(map(ledger.reachable, approvers(ledger.county, agency))):
        raise Refused(f"Nobody can take a request to join {agency} now.", "Ask your officer for a code.")
    join = JoinRequest(
        number=enrolment.last_request + 1,
        platform=platform,
        user=user,
        name=name,
        agency=agency,
        expires_at=ledger.now + REQUEST_LIFE,
    )
    ledger.record(people.JoinRequested(join=join))


def waiting_request(county: County, person: Person, number: int) -> JoinRequest:
    enrolment = county.directory.enrolment
    if number not in enrolment.requests:
        raise Refused("That request has expired.", "They can ask again, or you can type: invite NAME")
    join = enrolment.requests[number]
    access.require_managing(person, join.agency, ())
    if outcome := enrolment.outcomes.get(number):
        raise Refused(f"That request is already settled. {outcome}.")
    return join


def turn_down(ledger: Ledger, person: Person, join: JoinRequest) -> None:
    ledger.record(people.JoinDecided(number=join.number, approved=False, by=person.name))


def approve(ledger: Ledger, person: Person, join: JoinRequest, as_whom: Role | Person) -> None:
    """As a new person with that role, or as someone who is listed but has no account on that platform."""
    if holder := ledger.county.directory.with_account(join.platform, join.user):
        raise Refused(f"They have since been enrolled, as {holder.name}.")
    if isinstance(as_whom, Person):
        if join.platform in as_whom.accounts:
            raise Refused(f"{as_whom.name} already has an account there.", "Approve them as someone new.")
        joiner = as_whom
    else:
        names = (f"{join.name} {n}" if n > 1 else join.name for n in count(1))
        name = next(name for name in names if not ledger.county.directory.called(name))
        joiner = Person(name=name, agency=join.agency, roles=(as_whom,))
    access.require_managing(person, joiner.agency, joiner.roles)
    ledger.record(people.JoinDecided(number=join.number, approved=True, by=person.name))
    _enrol(ledger, joiner, join.platform, join.user, person.name)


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
