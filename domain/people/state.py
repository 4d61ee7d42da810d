from collections.abc import Sequence
from dataclasses import dataclass, field

from domain.plan import Person
from domain.resources import Resource


@dataclass
class Directory:
    people: dict[str, Person] = field(default_factory=dict)
    last_platform: dict[str, str] = field(default_factory=dict)
    """Where each person was last heard, which is the phone app that they have open."""

    @property
    def coordinators(self) -> list[str]:
        return [person.name for person in self.people.values() if person.coordinates]

    def officers(self, agency: str) -> list[Person]:
        return [p for p in self.people.values() if p.agency == agency and "officer" in p.roles]

    def answerers(self, resource: Resource) -> list[Person]:
        """An agency's officers answer for its units, and a person for themselves."""
        if resource.outside:
            return []
        if resource.is_person:
            return [self.people[resource.name]] if resource.name in self.people else []
        return self.officers(resource.agency)

    def with_account(self, platform: str, user: str) -> Person | None:
        return next((p for p in self.people.values() if user and p.accounts.get(platform) == user), None)

    def adopt(self, old: Sequence[Person], new: Sequence[Person]) -> None:
        self.people = {person.name: person for person in new}
