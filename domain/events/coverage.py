"""Events of uncovered stations and move-ups."""

from datetime import datetime
from typing import Literal

from domain.events.base import Event
from domain.model.county import County
from domain.model.coverage import Cover, Hole, MoveUpBoard, Proposal, Quarters, Until
from domain.model.resources import Need, Resource
from domain.model.values import Text

Outcome = Literal["declined", "no_answer", "undelivered", "not_needed", "called_away", "moved_on"]


class CoverageEvent(Event):
    def apply(self, county: County, at: datetime) -> None:
        self.change(county.coverage, at)

    def change(self, board: MoveUpBoard, at: datetime) -> None:
        raise NotImplementedError


class HolesChanged(CoverageEvent, stored_as="coverage.holes_changed"):
    holes: tuple[Hole, ...]
    """Every uncovered station, not only the new ones."""

    def change(self, board: MoveUpBoard, at: datetime) -> None:
        board.holes = self.holes
        board.told_of = tuple(hole for hole in board.told_of if hole in self.holes)
        if not self.holes:
            board.declined, board.told_at = {}, None


class MovesProposed(CoverageEvent, stored_as="coverage.moves_proposed"):
    proposal: Proposal | None

    def change(self, board: MoveUpBoard, at: datetime) -> None:
        board.proposal = self.proposal
        board.last_proposal = self.proposal.number if self.proposal else board.last_proposal


class CoordinatorsTold(CoverageEvent, stored_as="coverage.coordinators_told"):
    seen: bool = False
    """One of them has acted on the board as it stands, so no message is needed."""

    def change(self, board: MoveUpBoard, at: datetime) -> None:
        board.told_at, board.told_of = at, board.holes


class CoverAsked(CoverageEvent, stored_as="cover.asked"):
    number: int
    resource: Resource
    to: Quarters
    by: str
    until: Until
    recipients: tuple[str, ...]
    by_hand: bool = False
    replace_with: Need | None = None

    def change(self, board: MoveUpBoard, at: datetime) -> None:
        board.last_cover = self.number
        board.covers[self.number] = Cover(
            self.number,
            self.resource,
            self.to,
            self.by,
            at,
            self.until,
            self.recipients,
            self.by_hand,
            self.replace_with,
        )


class CoverDelivered(CoverageEvent, stored_as="cover.delivered"):
    number: int
    recipient: str
    reached: bool

    def change(self, board: MoveUpBoard, at: datetime) -> None:
        cover = board.covers[self.number]
        if self.reached:
            cover.delivered_at = cover.delivered_at or at
        else:
            cover.unreached.append(self.recipient)


class CoverAccepted(CoverageEvent, stored_as="cover.accepted"):
    number: int
    by: str

    def change(self, board: MoveUpBoard, at: datetime) -> None:
        board.covers[self.number].standing, board.covers[self.number].awaits_answer = True, False


class CoverUnconfirmed(CoverageEvent, stored_as="cover.unconfirmed"):
    """A move that was made by hand stands, but the agency has not said that it knows."""

    number: int

    def change(self, board: MoveUpBoard, at: datetime) -> None:
        board.covers[self.number].awaits_answer = False


class CoverEnded(CoverageEvent, stored_as="cover.ended"):
    number: int
    resource: Resource
    to: Quarters
    was_standing: bool
    outcome: Outcome
    reason: Text = ""
    by: str | None = None

    def change(self, board: MoveUpBoard, at: datetime) -> None:
        del board.covers[self.number]
        if self.outcome in ("declined", "no_answer", "undelivered"):
            board.declined[self.resource.key] = at
            board.told_at, board.told_of = None, ()


class DeclineForgotten(CoverageEvent, stored_as="cover.decline_forgotten"):
    key: str

    def change(self, board: MoveUpBoard, at: datetime) -> None:
        del board.declined[self.key]
