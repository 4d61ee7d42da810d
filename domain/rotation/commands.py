"""The commands that correct a rotation list, set its season, or take a member off it for a while."""

from datetime import datetime

from domain.commands import CountyCommand, by_coordinator
from domain.events.ledger import Ledger
from domain.events.rotation import Corrected, PutBack, SeasonSet, TakenOff
from domain.model.county import County
from domain.model.plan import Person
from domain.model.resources import Resource
from domain.model.rotation import Season
from domain.model.values import Refused, Text
from domain.queries import access, rotation_lists
from domain.rotation import follow_through


class CorrectRotation(CountyCommand, stored_as="rotation.correct"):
    permit = by_coordinator("correct a rotation list")
    name: str
    member: str
    place: int
    why: Text = ""

    def decide(self, ledger: Ledger, person: Person) -> None:
        county, name, member = ledger.county, self.name, self.member
        order = rotation_lists.in_order(county, name, rotation_lists.lists(county)[name])
        _require_member(county, name, member)
        if not 1 <= self.place <= len(order):
            raise Refused(
                f"The {name} list has no place {self.place}.", f"Give 1 to {len(order)}, top or bottom."
            )
        order.remove(member)
        order.insert(self.place - 1, member)
        ledger.record(Corrected(name=name, member=member, order=tuple(order), why=self.why, by=person.name))


class _ForMember(CountyCommand):
    name: str
    member: str

    def permit(self, county: County, person: Person) -> None:
        access.require_answer(county, person, _require_member(county, self.name, self.member, person))


class TakeOffRotation(_ForMember, stored_as="rotation.take_off"):
    until: datetime | None = None

    def decide(self, ledger: Ledger, person: Person) -> None:
        ledger.record(TakenOff(name=self.name, member=self.member, until=self.until, by=person.name))


class PutBackOnRotation(_ForMember, stored_as="rotation.put_back_on"):
    def decide(self, ledger: Ledger, person: Person) -> None:
        if self.member not in rotation_lists.state_of(ledger.county, self.name).off_until:
            raise Refused(
                f"{self.member} is not off the {self.name} list.", "To see the lists, type: rotation"
            )
        ledger.record(PutBack(name=self.name, member=self.member, by=person.name))


class SetRotationSeason(CountyCommand, stored_as="rotation.set_season"):
    permit = by_coordinator("set a list's season")
    name: str
    season: Season

    def decide(self, ledger: Ledger, person: Person) -> None:
        ledger.record(SeasonSet(name=self.name, season=self.season, by=person.name))
        follow_through.review_rotations(ledger)  # at once, so that the reply shows who is now on deck


def _require_member(county: County, name: str, member: str, asker: Person | None = None) -> Resource:
    """Returns a resource that stands for the member, for the check of who may answer for them."""
    rules = rotation_lists.lists(county)[name]
    held = rotation_lists.resources_by_member(county, rules).get(member)
    if not held:
        raise Refused(f"{member} is not on the {name} list.", f"To see who is, type: rotation {name}")
    if rules.by == "person" or (asker and asker.resource in held):
        return asker.resource if asker and asker.resource in held else held[0]
    return Resource(agency=member, name=f"on the {name} list", kind="")
