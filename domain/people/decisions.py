"""Changes to people who are enrolled, and to the chats that stand for an agency or the county."""

from collections.abc import Sequence

from domain.events import people
from domain.events.ledger import Ledger
from domain.model.plan import Person, Role
from domain.model.values import Refused
from domain.people.enrolling import withdraw_invitations
from domain.queries import access


def with_roles(whom: Person, roles: Sequence[Role]) -> list[Role]:
    """Roles add up, or an agency would lose its officer unawares. But to be made a member is to step down."""
    if [*roles] == ["member"]:
        return ["member"]
    return [*(role for role in whom.roles if role != "member" or "officer" not in roles), *roles]


def set_roles(ledger: Ledger, person: Person, whom: Person, roles: Sequence[Role]) -> None:
    access.require_managing(person, whom.agency, (*whom.roles, *roles))
    if "admin" not in roles:
        _keep_an_admin(ledger, whom)
    changed = whom.model_copy(update={"roles": tuple(dict.fromkeys(roles))})
    ledger.record(people.PersonChanged(person=changed, by=person.name))


def set_qualifications(ledger: Ledger, person: Person, whom: Person, positions: Sequence[str]) -> None:
    access.require_managing(person, whom.agency, ())
    changed = whom.model_copy(update={"qualifications": tuple(dict.fromkeys(positions))})
    ledger.record(people.PersonChanged(person=changed, by=person.name))


def check_removal(ledger: Ledger, person: Person, whom: Person) -> None:
    access.require_managing(person, whom.agency, whom.roles)
    _keep_an_admin(ledger, whom)


def remove(ledger: Ledger, person: Person, whom: Person) -> None:
    check_removal(ledger, person, whom)
    withdraw_invitations(ledger, whom.name)
    ledger.record(people.Removed(person=whom, by=person.name))


def bind_agency_chat(ledger: Ledger, person: Person, agency: str, platform: str, chat: str) -> None:
    access.require_managing(person, agency, ())
    ledger.record(people.AgencyChatBound(agency=agency, platform=platform, chat=chat, by=person.name))


def bind_county_chat(ledger: Ledger, person: Person, setting: str, chat: str) -> None:
    access.require_admin(person, "choose the county's chats")
    ledger.record(people.CountyChatBound(setting=setting, chat=chat, by=person.name))


def _keep_an_admin(ledger: Ledger, leaving: Person) -> None:
    others = [admin for admin in ledger.county.directory.admins if admin.name != leaving.name]
    if "admin" in leaving.roles and not any(map(ledger.reachable, others)):
        raise Refused(f"{leaving.name} is the only admin.", "First make someone else one: make NAME admin")
