"""Changes an enrolled person's roles or qualifications, or removes them."""

from collections.abc import Callable

from domain.commands import CountyCommand
from domain.events import people
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.plan import Person, Role
from domain.model.values import Refused
from domain.people.commands.invitations import withdraw_invitations
from domain.queries import access


class SetRoles(CountyCommand, stored_as="person.set_roles"):
    whom: str
    roles: tuple[Role, ...]

    def permit(self, county: County, person: Person) -> None:
        whom = county.person_named(self.whom)
        access.require_managing(person, whom.agency, (*whom.roles, *self.roles))

    def decide(self, ledger: Ledger, person: Person) -> None:
        whom = ledger.county.person_named(self.whom)
        if "admin" not in self.roles:
            require_another_admin(ledger.county, whom, ledger.reachable)
        changed = whom.model_copy(update={"roles": tuple(dict.fromkeys(self.roles))})
        ledger.record(people.PersonChanged(person=changed, by=person.name))


class SetQualifications(CountyCommand, stored_as="person.set_qualifications"):
    whom: str
    positions: tuple[str, ...]

    def permit(self, county: County, person: Person) -> None:
        access.require_managing(person, county.person_named(self.whom).agency, ())

    def decide(self, ledger: Ledger, person: Person) -> None:
        whom = ledger.county.person_named(self.whom)
        changed = whom.model_copy(update={"qualifications": tuple(dict.fromkeys(self.positions))})
        ledger.record(people.PersonChanged(person=changed, by=person.name))


class RemovePerson(CountyCommand, stored_as="person.remove"):
    whom: str

    def permit(self, county: County, person: Person) -> None:
        whom = county.person_named(self.whom)
        access.require_managing(person, whom.agency, whom.roles)

    def decide(self, ledger: Ledger, person: Person) -> None:
        whom = ledger.county.person_named(self.whom)
        require_another_admin(ledger.county, whom, ledger.reachable)
        withdraw_invitations(ledger, whom.name)
        ledger.record(people.Removed(person=whom, by=person.name))


def require_another_admin(county: County, leaving: Person, reachable: Callable[[Person], bool]) -> None:
    others = [admin for admin in county.directory.admins if admin.name != leaving.name]
    if "admin" in leaving.roles and not any(map(reachable, others)):
        raise Refused(f"{leaving.name} is the only admin.", "First make someone else one: make NAME admin")
