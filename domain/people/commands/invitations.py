"""Makes and redeems the one-time codes that enrol someone."""

import hashlib
from datetime import timedelta

from domain.commands import CountyCommand, OpenCommand, SystemCommand, by_anyone
from domain.events import people
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.directory import Invitation
from domain.model.plan import Person, Role
from domain.model.values import Refused
from domain.queries import access

CODE_LIFE = timedelta(days=3)
LINK_LIFE = timedelta(minutes=15)
MOST_WRONG_CODES = 5
LONGEST_NAME = 40


def hash_of(code: str) -> str:
    return hashlib.sha256(code.encode()).hexdigest()


def require_valid_name(name: str) -> None:
    if not any(letter.isalpha() for letter in name) or len(name) > LONGEST_NAME or name.startswith("#"):
        raise Refused(
            f"“{name[:LONGEST_NAME]}” will not do as a name.",
            f"Give up to {LONGEST_NAME} characters, with a letter.",
            quoting=name,
        )


class InvitePerson(CountyCommand, stored_as="person.invite"):
    """Someone who is listed already keeps their agency and roles."""

    as_typed = ("name",)
    name: str
    agency: str
    roles: tuple[Role, ...]
    code_hash: str = ""
    """The caller fills this in before it executes the command. The code itself is never stored."""

    def permit(self, county: County, person: Person) -> None:
        invitee = self._invitee(county)
        if invitee.name != person.name:
            access.require_managing(person, invitee.agency, invitee.roles)

    def decide(self, ledger: Ledger, person: Person) -> Invitation:
        require_valid_name(self.name)
        invitee = self._invitee(ledger.county)
        withdraw_invitations(ledger, invitee.name)
        return _invite(ledger, invitee, self.code_hash, by=person.name)

    def _invitee(self, county: County) -> Person:
        return county.directory.called(self.name) or Person(
            name=self.name, agency=self.agency, roles=self.roles
        )


class LinkAccount(CountyCommand, stored_as="person.link_account"):
    """A code for the sender's own account on another platform."""

    permit = by_anyone()
    code_hash: str = ""

    def decide(self, ledger: Ledger, person: Person) -> Invitation:
        withdraw_invitations(ledger, person.name)
        return _invite(ledger, person, self.code_hash, by=person.name)


class InviteAdmin(SystemCommand, stored_as="person.invite_admin"):
    """Given at the server's command line, which is how a county gets its first admin."""

    name: str
    agency: str
    code_hash: str

    def decide(self, ledger: Ledger) -> Invitation:
        require_valid_name(self.name)
        listed = ledger.county.directory.called(self.name)
        words = {*self.name.casefold().split()}
        fuller = [each for each in ledger.county.people if words < {*each.casefold().split()}]
        # The command line cannot ask, and a second entry would get none of the first one's offers.
        if listed is None and fuller:
            raise Refused(
                f"“{self.name}” may be {' or '.join(fuller)}, who is listed already.",
                "Give the whole name, in quotes. For someone new, give a fuller name.",
            )
        name, agency = (listed.name, listed.agency) if listed else (self.name, self.agency)
        return _invite(ledger, Person(name=name, agency=agency, roles=("admin",)), self.code_hash, by=None)


def _invite(ledger: Ledger, invitee: Person, code_hash: str, by: str | None) -> Invitation:
    invitation = Invitation(
        code_hash=code_hash,
        name=invitee.name,
        agency=invitee.agency,
        roles=invitee.roles,
        by=by,
        expires_at=ledger.now + (LINK_LIFE if invitee.name == by else CODE_LIFE),
        to_existing=invitee.name in ledger.county.people,
    )
    ledger.record(people.Invited(invitation=invitation))
    return invitation


def withdraw_invitations(ledger: Ledger, name: str) -> None:
    for invitation in list(ledger.county.directory.enrolment.invitations.values()):
        if invitation.name.casefold() == name.casefold():
            ledger.record(people.InvitationEnded(code_hash=invitation.code_hash, how="withdrawn"))


class RedeemCode(OpenCommand, stored_as="person.redeem_code"):
    acts_when_old = True
    platform: str
    user: str
    code_hash: str
    enrolled_as: str | None = None
    """Whose account it is now, unless it is a stranger's."""

    def decide(self, ledger: Ledger) -> Person | None:
        """None for a wrong code. It must be counted, and a refusal would record nothing."""
        directory, account = ledger.county.directory, f"{self.platform}:{self.user}"
        since = ledger.now - people.WRONG_CODES_COUNT_FOR
        if sum(time > since for time in directory.enrolment.wrong_codes.get(account, ())) >= MOST_WRONG_CODES:
            raise Refused(
                "Too many wrong codes, so this one was not checked.", "Wait 15 minutes, then try again."
            )
        invitation = directory.enrolment.invitations.get(self.code_hash)
        if invitation is None:
            ledger.record(people.WrongCode(account=account))
            return None
        if invitation.expires_at <= ledger.now:
            raise Refused("That code has expired.", "Ask whoever invited you for a new one.")
        listed = directory.called(invitation.name)
        if self.enrolled_as and not (listed and listed.name == self.enrolled_as):
            raise Refused(
                f"This account is already enrolled as {self.enrolled_as}, so it cannot also be "
                f"{invitation.name}.",
                "Pass the code to the person it is for. It has not been used.",
            )
        if not _is_still_allowed(ledger.county, invitation, listed, self.platform, self.user):
            raise Refused("That code no longer stands.", "Ask an admin for a new one.")
        person = listed or Person(name=invitation.name, agency=invitation.agency, roles=invitation.roles)
        roles = person.roles if invitation.by else tuple(dict.fromkeys([*person.roles, *invitation.roles]))
        ledger.record(people.InvitationEnded(code_hash=invitation.code_hash, how="used"))
        return enrol(
            ledger, person.model_copy(update={"roles": roles}), self.platform, self.user, invitation.by
        )


def _is_still_allowed(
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


def enrol(ledger: Ledger, person: Person, platform: str, user: str, by: str | None) -> Person:
    person = person.model_copy(update={"accounts": person.accounts | {platform: user}})
    ledger.record(people.Enrolled(person=person, platform=platform, by=by))
    return person
