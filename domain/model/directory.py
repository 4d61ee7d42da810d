"""The people who are enrolled, and those who are invited or ask to join."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from domain.model.plan import Person, Role
from domain.model.resources import Resource
from domain.model.values import Frozen


class Invitation(Frozen):
    code_hash: str
    name: str
    agency: str
    roles: tuple[Role, ...]
    by: str | None
    """None when it was made at the command line."""
    expires_at: datetime
    to_existing: bool = False
    """It adds an account to someone who is already listed, and changes nothing else about them."""


class JoinRequest(Frozen):
    number: int
    platform: str
    user: str
    name: str
    agency: str
    expires_at: datetime


class JoinOutcome(Frozen):
    approved: bool
    by: str

    def __str__(self) -> str:
        return f"{'Approved' if self.approved else 'Refused'} by {self.by}"


@dataclass
class Enrolment:
    invitations: dict[str, Invitation] = field(default_factory=dict)
    """By the code's hash. An expired one is kept a while, so that it can be told from a wrong one."""
    requests: dict[int, JoinRequest] = field(default_factory=dict)
    outcomes: dict[int, JoinOutcome] = field(default_factory=dict)
    last_request: int = 0
    wrong_codes: dict[str, list[datetime]] = field(default_factory=dict)

    def was_approved(self, join: JoinRequest) -> bool:
        return join.number in self.outcomes and self.outcomes[join.number].approved

    def request_from(self, platform: str, user: str) -> JoinRequest | None:
        return next((r for r in self.requests.values() if (r.platform, r.user) == (platform, user)), None)


@dataclass
class Directory:
    people: dict[str, Person] = field(default_factory=dict)
    """The plan's people, with the changes that have been made from chat."""
    last_platform: dict[str, str] = field(default_factory=dict)
    """Where each person was last heard, which is the phone app that they have open."""
    agency_chats: dict[str, dict[str, str]] = field(default_factory=dict)
    """By agency and platform."""
    county_chats: dict[str, str] = field(default_factory=dict)
    """Bound from chat, by the name of the plan's setting that each stands in for."""
    usernames: dict[str, dict[str, str]] = field(default_factory=dict)
    """By platform and username, the account that last wrote under it."""
    enrolment: Enrolment = field(default_factory=Enrolment)

    @property
    def coordinators(self) -> list[str]:
        return list(self._index.coordinators)

    @property
    def dispatchers(self) -> list[Person]:
        return self._in_role("dispatcher") or self._in_role("coordinator")

    @property
    def approvers(self) -> list[Person]:
        """The coordinators proper. A county that has none leaves it to its dispatchers."""
        return self._in_role("coordinator") or self._in_role("dispatcher")

    def _in_role(self, role: Role) -> list[Person]:
        return [person for person in self.people.values() if role in person.roles]

    @property
    def admins(self) -> list[Person]:
        return self._in_role("admin")

    def officers(self, agency: str) -> list[Person]:
        return list(self._index.officers.get(agency, ()))

    def staff(self, office: str) -> list[Person]:
        """Those who can act for a centre or office that people.csv lists as an agency."""
        wanted = office.casefold()
        here = (p for p in self.people.values() if p.agency.casefold() == wanted) if office else ()
        return [person for person in here if "officer" in person.roles or person.coordinates]

    def chat_for(self, resource: Resource) -> list[Person]:
        """The agency's own chat, if it has bound one, as a recipient that has no role."""
        chats = self.agency_chats.get(resource.agency)
        if not chats or resource.is_person or resource.outside:
            return []
        return [Person(name=f"#{resource.agency}", agency=resource.agency, roles=(), accounts=chats)]

    def recipient(self, name: str) -> Person | None:
        if name.startswith("#") and name not in self.people:
            return next(iter(self.chat_for(Resource.any_of(name[1:]))), None)
        return self.people.get(name)

    def called(self, name: str) -> Person | None:
        return next((p for p in self.people.values() if p.name.casefold() == name.casefold()), None)

    @property
    def accounts(self) -> Mapping[tuple[str, str], Person]:
        """By platform and id. It is replaced, never changed, when someone is."""
        return self._index.accounts

    def with_account(self, platform: str, user: str) -> Person | None:
        return self._index.accounts.get((platform, user)) if user else None

    @cached_property
    def _index(self) -> "_Index":
        return _Index(self.people.values())

    def remove(self, name: str) -> None:
        self.people.pop(name, None)
        vars(self).pop("_index", None)

    def put(self, person: Person) -> None:
        """An account is one person's, so whoever had one of these loses it."""
        for other in list(self.people.values()):
            kept = {p: user for p, user in other.accounts.items() if person.accounts.get(p) != user}
            if other.name != person.name and kept != other.accounts:
                self.people[other.name] = other.model_copy(update={"accounts": kept})
        self.people[person.name] = person
        vars(self).pop("_index", None)

    def adopt(self, old: Sequence[Person], new: Sequence[Person]) -> None:
        """What was changed in the file is taken, and the rest stays as chat left it."""
        before = {person.name: person for person in old}
        for name in before.keys() - {person.name for person in new}:
            self.remove(name)
        for row in new:
            was, now = before.get(row.name), self.people.get(row.name)
            if row != was:
                self.put(_merged(was, row, now) if now else row)


class _Index:
    """What nearly every input looks up. It is made again whenever someone is changed."""

    def __init__(self, people: Collection[Person]) -> None:
        self.coordinators = [person.name for person in people if person.coordinates]
        self.accounts = {account: person for person in people for account in person.accounts.items()}
        self.officers: dict[str, list[Person]] = {}
        for person in people:
            if "officer" in person.roles:
                self.officers.setdefault(person.agency, []).append(person)


def _merged(was: Person | None, row: Person, now: Person) -> Person:
    edits = {name: value for name, value in row if was is None or getattr(was, name) != value}
    earlier = was.accounts if was else {}
    edited = {p for p in {*earlier, *row.accounts} if earlier.get(p) != row.accounts.get(p)}
    accounts = {p: user for p, user in now.accounts.items() if p not in edited}
    accounts |= {p: user for p, user in row.accounts.items() if p in edited}
    return now.model_copy(update=edits | {"accounts": accounts})
