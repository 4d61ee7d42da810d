"""The commands that ask for a move-up, answer one, or end one."""

from pydantic import SkipValidation

from domain.commands import CountyCommand, SystemCommand, by_coordinator
from domain.coverage import covers, move_ups
from domain.events.coverage import CoordinatorsTold, CoverAccepted, CoverDelivered
from domain.events.ledger import Ledger
from domain.model.county import County
from domain.model.coverage import Cover, Quarters
from domain.model.plan import Person, Station
from domain.model.resources import Need, Resource
from domain.model.values import Refused, Text
from domain.queries import access
from domain.queries.availability import is_free, status_of
from domain.queries.coverage import Problems
from domain.queries.coverage_problem import Solution

_SEE_COVERAGE = "To see how the county stands, type: coverage"


class OfferMoveUps(CountyCommand, stored_as="coverage.offer_move_ups"):
    permit = by_coordinator("offer move-ups")
    proposal: int | None = None
    """The number of the one that they were shown."""

    def decide(self, ledger: Ledger, person: Person) -> None:
        proposal = ledger.county.coverage.proposal
        if proposal is None or not proposal.moves:
            raise Refused("There are no move-ups to offer now.", _SEE_COVERAGE)
        if self.proposal not in (None, proposal.number) or move_ups.unsolved(ledger.county):
            raise Refused(
                "Units have moved since that was proposed, so nothing was offered.",
                "For the new proposal, type: coverage",
            )
        ledger.record(CoordinatorsTold(seen=True))
        for move in proposal.moves:
            covers.ask(ledger, person.name, move.resource, move.to, "covered")


class MoveUpUnit(CountyCommand, stored_as="coverage.move_up"):
    """A move by hand. The unit counts as being there from now, without waiting for an answer."""

    unit: Resource
    to: Quarters

    def permit(self, county: County, person: Person) -> None:
        access.require_answer(county, person, self.unit)

    def decide(self, ledger: Ledger, person: Person) -> None:
        county, unit = ledger.county, self.unit
        station = _station(county, self.to)
        if not is_free(county, unit):
            raise Refused(
                f"{unit.label} is {status_of(county, unit).replace('_', ' ')}, so it cannot move up.",
                "Name another unit.",
            )
        if station == county.station_of(unit):
            raise Refused(f"{unit.label} is already at {self.to.label}.")
        if station == county.plan.home_of(unit):
            SendCoverHome(unit=unit).decide(ledger, person)
            return
        until = covers.ends_when(county, unit.kind, station)
        cover = covers.ask(ledger, person.name, unit, self.to, until, by_hand=True)
        if access.speaks_for(county, person, unit):
            ledger.record(CoverAccepted(number=cover.number, by=person.name))


class RequestBackfill(CountyCommand, stored_as="coverage.request_backfill"):
    need: Need
    to: Quarters

    def permit(self, county: County, person: Person) -> None:
        if not ("officer" in person.roles and person.agency == self.to.agency):
            access.require_coordinator(person, f"ask for cover at {self.to.agency}")

    def decide(self, ledger: Ledger, person: Person) -> None:
        if not covers.ask_closest(ledger, person.name, self.need, _station(ledger.county, self.to)):
            raise Refused(f"No such unit is free to cover {self.to.label}.", _SEE_COVERAGE)


class AnswerCover(CountyCommand, stored_as="coverage.answer"):
    number: int
    accepts: bool
    reason: Text = ""
    """For a decline."""

    def cover(self, county: County) -> Cover:
        if (cover := county.coverage.covers.get(self.number)) is None:
            raise Refused("That move-up is over. Do not respond.", _SEE_COVERAGE)
        return cover

    def permit(self, county: County, person: Person) -> None:
        access.require_answer(county, person, self.cover(county).resource)

    def decide(self, ledger: Ledger, person: Person) -> None:
        cover = self.cover(ledger.county)
        if not self.accepts:
            covers.end(ledger, cover, "declined", self.reason, person.name)
        elif cover.standing and not cover.awaits_answer:
            raise Refused(f"{cover.resource.label} is already covering {cover.to.label}.")
        else:
            ledger.record(CoverAccepted(number=cover.number, by=person.name))


class SendCoverHome(CountyCommand, stored_as="coverage.send_home"):
    unit: Resource

    def permit(self, county: County, person: Person) -> None:
        access.require_answer(county, person, self.unit)

    def decide(self, ledger: Ledger, person: Person) -> None:
        if (cover := ledger.county.coverage.cover_by(self.unit)) is None:
            raise Refused(f"{self.unit.label} is not covering anywhere.")
        covers.end(ledger, cover, "not_needed", by=person.name)


class RecordCoverDelivery(SystemCommand, stored_as="coverage.record_delivery"):
    number: int
    recipient: str
    reached: bool

    def decide(self, ledger: Ledger) -> None:
        cover = ledger.county.coverage.covers.get(self.number)
        if cover and cover.awaits_answer and cover.delivered_at is None:
            ledger.record(CoverDelivered(number=self.number, recipient=self.recipient, reached=self.reached))


class ProposeMoveUps(SystemCommand, stored_as="coverage.propose_move_ups"):
    """What the solver found between inputs. It is dropped if the county has changed since."""

    problems: SkipValidation[Problems]
    solutions: SkipValidation[dict[str, Solution]]

    def decide(self, ledger: Ledger) -> None:
        move_ups.propose(ledger, self.problems, self.solutions)


def _station(county: County, at: Quarters) -> Station:
    """The plan may have changed while a question waited."""
    if (station := county.plan.station(at.agency, at.station)) is None:
        raise Refused(f"{at.label} is no longer in the plan.", _SEE_COVERAGE)
    return station
