"""Takes a stranger's request to join an agency, and an officer's or admin's answer."""

from datetime import timedelta
from itertools import count

from domain.commands import CountyCommand, OpenCommand
from domain.events import people
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.directory import JoinRequest
from domain.model.plan import Person, Role
from domain.model.values import Refused
from domain.people.commands.invitations import enrol, require_valid_name
from domain.queries import access

REQUEST_LIFE = timedelta(days=3)
MOST_WAITING = 50


def approvers(county: County, agency: str) -> list[Person]:
    return [person for person in county.people.values() if access.may_manage(person, agency, ())]


class AskToJoin(OpenCommand, stored_as="join_request.make"):
    acts_when_old = True
    platform: str
    user: str
    name: str
    agency: str

    def decide(self, ledger: Ledger) -> None:
        require_valid_name(self.name)
        enrolment = ledger.county.directory.enrolment
        earlier = enrolment.request_from(self.platform, self.user)
        if earlier and enrolment.was_approved(earlier):
            # They are a stranger again, so they have since been removed.
            ledger.record(people.JoinForgotten(number=earlier.number))
        elif earlier:
            state = "was answered" if earlier.number in enrolment.outcomes else "is waiting for approval"
            raise Refused(f"Your request to join {earlier.agency} {state}.", "Ask your officer for a code.")
        full = len(enrolment.requests) - len(enrolment.outcomes) >= MOST_WAITING
        if full or not any(map(ledger.reachable, approvers(ledger.county, self.agency))):
            raise Refused(
                f"Nobody can take a request to join {self.agency} now.", "Ask your officer for a code."
            )
        join = JoinRequest(
            number=enrolment.last_request + 1,
            platform=self.platform,
            user=self.user,
            name=self.name,
            agency=self.agency,
            expires_at=ledger.now + REQUEST_LIFE,
        )
        ledger.record(people.JoinRequested(join=join))


class _JoinAnswer(CountyCommand):
    number: int

    def permit(self, county: County, person: Person) -> None:
        access.require_managing(person, self.request(county).agency, ())

    def request(self, county: County) -> JoinRequest:
        if (join := county.directory.enrolment.requests.get(self.number)) is None:
            raise Refused("That request has expired.", "They can ask again, or you can type: invite NAME")
        return join

    def require_unanswered(self, county: County) -> None:
        if outcome := county.directory.enrolment.outcomes.get(self.number):
            raise Refused(f"That request is already settled. {outcome}.")


class RefuseJoinRequest(_JoinAnswer, stored_as="join_request.refuse"):
    def decide(self, ledger: Ledger, person: Person) -> None:
        self.require_unanswered(ledger.county)
        ledger.record(people.JoinDecided(number=self.number, approved=False, by=person.name))


class ApproveJoinRequest(_JoinAnswer, stored_as="join_request.approve"):
    role: Role = "member"
    """For a new person."""
    listed_as: str | None = None
    """Someone who is listed but has no account on that platform. They keep their roles."""

    def decide(self, ledger: Ledger, person: Person) -> None:
        self.require_unanswered(ledger.county)
        join = self.request(ledger.county)
        if holder := ledger.county.directory.with_account(join.platform, join.user):
            raise Refused(f"They have since been enrolled, as {holder.name}.")
        joiner = self._joiner(ledger.county, join)
        access.require_managing(person, joiner.agency, joiner.roles)
        ledger.record(people.JoinDecided(number=join.number, approved=True, by=person.name))
        enrol(ledger, joiner, join.platform, join.user, person.name)

    def _joiner(self, county: County, join: JoinRequest) -> Person:
        if self.listed_as:
            listed = county.person_named(self.listed_as)
            if join.platform in listed.accounts:
                raise Refused(f"{listed.name} already has an account there.", "Approve them as someone new.")
            return listed
        names = (f"{join.name} {n}" if n > 1 else join.name for n in count(1))
        name = next(name for name in names if not county.directory.called(name))
        return Person(name=name, agency=join.agency, roles=(self.role,))
